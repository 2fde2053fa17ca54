import { withCommas } from '../base/text.js';
import type { RunStatistics } from '../dataflow/runtime/result.js';
import { ACCENT, drawing, FAINT, label, MUTED, tag } from './drawing.js';

const PLOT = { left: 34, top: 8, width: 240, height: 44 } as const;
/** A short run does not stretch to fill the picture, so that its bars keep still while it is stepped. */
const LEAST_CYCLES = 64;

/** Instructions a cycle, from the start of a run to where it now stands. */
export function profileSvg({ profile: { cyclesPerStep, instructions }, cycles }: RunStatistics): string {
  const { left, top, width, height } = PLOT;
  const span = Math.max(LEAST_CYCLES, cycles);
  const ends = instructions.map((_, step) => Math.min(cycles, (step + 1) * cyclesPerStep));
  const rates = instructions.map((count, step) => count / Math.max(1, ends[step] - step * cyclesPerStep));
  const most = Math.ceil(Math.max(1, ...rates));
  const outline = rates.map(
    (rate, step) => `V${(height * (1 - rate / most)).toFixed(1)}H${((width * ends[step]) / span).toFixed(1)}`,
  );
  const area = { d: `M0 ${height}${outline.join('')}V${height}z`, fill: ACCENT, 'fill-opacity': 0.3, stroke: ACCENT };
  const grid = tag('path', { d: `M0 0H${width}M0 ${height}H${width}`, stroke: FAINT });
  const small = { 'font-size': 10, fill: MUTED, 'text-anchor': 'end' };
  return drawing('Instructions a cycle', left + width + 2, top + height + 18, [
    tag('g', { transform: `translate(${left} ${top})` }, grid + tag('path', area)),
    label(left - 5, top, withCommas(most), small),
    label(left - 5, top + height, '0', small),
    label(left, top + height + 11, 'instructions a cycle', { ...small, 'text-anchor': 'start' }),
    label(left + width, top + height + 11, `cycle ${withCommas(span)}`, small),
  ]);
}
