import { toHex } from '../rom/bits.js';
import type { SignalInfo } from '../sim/simulator.js';
import { ACCENT, CHARACTER, drawing, FAINT, label, MUTED, shortened, tag, tooltip, widthOfLongest } from './drawing.js';

export interface Wave extends SignalInfo {
  /** One for each cycle from the first that is shown, read before the clock's edge. */
  readonly values: readonly bigint[];
}

export interface WaveWindow {
  readonly first: number;
  /** The cycles for which there is room. */
  readonly cycles: number;
  readonly cursor: number;
  /** Of the whole picture, in pixels. */
  readonly width: number;
}

const ROW = 22;
const RULER = 22;
const SWING = 7;
const NAME_LENGTH = 22;
const VALUE_LENGTH = 10;
/** The width of a character in the values on a bus. */
const SMALL_CHARACTER = 6.1;

const COLOURS: Readonly<Record<SignalInfo['role'], string>> = {
  clock: MUTED,
  input: '#c2570c',
  output: '#0f8a55',
  internal: '#2563eb',
};

interface Run {
  readonly from: number;
  readonly value: bigint;
  length: number;
}

function runsOf(values: readonly bigint[]): Run[] {
  const runs: Run[] = [];
  for (const [from, value] of values.entries()) {
    if (runs.at(-1)?.value === value) runs[runs.length - 1].length++;
    else runs.push({ from, value, length: 1 });
  }
  return runs;
}

function wire(values: readonly bigint[], step: number, stroke: string): string {
  const level = (value: bigint): number => (value ? -SWING : SWING);
  const steps = runsOf(values).map(
    ({ from, value, length }) => `V${level(value)}H${((from + length) * step).toFixed(1)}`,
  );
  const d = `M0 ${level(values[0])}${steps.join('')}`;
  return (
    tag('path', { d: `${d}V${SWING}H0z`, fill: stroke, 'fill-opacity': 0.13 }) +
    tag('path', { d, fill: 'none', stroke, 'stroke-width': 1.4 })
  );
}

function bus({ values, width }: Wave, step: number, stroke: string): string {
  const slope = Math.min(3, step / 3);
  const shapes = runsOf(values).map(({ from, value, length }) => {
    const [left, span] = [from * step, length * step];
    const flat = (span - 2 * slope).toFixed(1);
    const d = `M${left.toFixed(1)} 0l${slope} -${SWING}h${flat}l${slope} ${SWING}l-${slope} ${SWING}h-${flat}z`;
    const text = toHex(value, width).replace(/^0+(?=.)/, '');
    const fits = text.length * SMALL_CHARACTER <= span - slope;
    const shown = fits ? label(left + span / 2, 0, text, { 'text-anchor': 'middle', 'font-size': 10 }) : '';
    return tag('path', { d, fill: stroke, 'fill-opacity': 0.08, stroke }) + shown;
  });
  return shapes.join('');
}

/** A clock rises between cycles and falls halfway through each, as in a value change dump. */
function trace(wave: Wave, step: number): string {
  const colour = COLOURS[wave.role];
  if (wave.role === 'clock')
    return wire(
      wave.values.flatMap(() => [1n, 0n]),
      step / 2,
      colour,
    );
  return wave.width === 1 ? wire(wave.values, step, colour) : bus(wave, step, colour);
}

function ruler({ first, cycles }: WaveWindow, left: number, step: number, height: number): string[] {
  const room = SMALL_CHARACTER * (String(first + cycles).length + 1);
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(room / step)));
  return Array.from({ length: cycles }, (_, i) => {
    if ((first + i) % every !== 0) return '';
    const x = left + i * step;
    const number = label(x + step / 2, RULER / 2, String(first + i), {
      'text-anchor': 'middle',
      'font-size': 10,
      fill: MUTED,
    });
    return tag('path', { d: `M${x.toFixed(1)} ${RULER}V${height}`, stroke: FAINT }) + number;
  });
}

/** One row for each signal: its name, its value at the cursor, and its trace. Buses are in hexadecimal. */
export function waveformSvg(waves: readonly Wave[], window: WaveWindow): string {
  const { first, cycles, cursor, width } = window;
  const names = waves.map(({ name }) => shortened(name, NAME_LENGTH));
  const readings = waves.map((wave) => (wave.role === 'clock' ? '' : toHex(wave.values[cursor - first], wave.width)));
  const shownReadings = readings.map((text) => shortened(text, VALUE_LENGTH));
  const left = widthOfLongest(names) + widthOfLongest(shownReadings) + 3 * CHARACTER;
  const step = Math.max(2, (width - left - 2) / cycles);
  const height = RULER + waves.length * ROW + 2;
  const column = (cycle: number): Record<string, number> => ({ x: left + (cycle - first) * step, width: step, height });
  const rows = waves.map((wave, i) => {
    const y = RULER + (i + 0.5) * ROW;
    const about = tooltip(readings[i] ? `${wave.name} = 0x${readings[i]} = ${wave.values[cursor - first]}` : wave.name);
    const reading = label(left - CHARACTER, y, shownReadings[i], {
      'text-anchor': 'end',
      'font-weight': 'bold',
      fill: COLOURS[wave.role],
    });
    const heading = tag('g', { 'data-signal': wave.name }, about + label(0, y, names[i]) + reading);
    return heading + tag('g', { transform: `translate(${left} ${y})` }, trace(wave, step));
  });
  const targets = (waves[0]?.values ?? []).map((_, i) =>
    tag('rect', { ...column(first + i), 'fill-opacity': 0, 'data-cycle': first + i }),
  );
  return drawing('Waveforms', Math.floor(left + step * cycles + 2), height, [
    tag('rect', { ...column(cursor), rx: 4, fill: ACCENT, 'fill-opacity': 0.14 }),
    ...ruler(window, left, step, height),
    ...rows,
    ...targets,
  ]);
}
