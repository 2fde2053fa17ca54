import { counted } from '../../../base/text.js';
import type { Net } from '../../../netlist/model.js';
import { addressBits } from '../../../rom/bits.js';
import { and, type Bit, ONE, ZERO } from '../../rtl/bits.js';
import { anyOf, choose, chooseByIndex, equal, filled, type Word, wordOf } from '../../rtl/words.js';
import { type GateType, ownWidth, type Site } from './site.js';

/** The input that picks one of `count` things. */
export function selectAt(site: Site, position: number, count: number): Word {
  const needed = addressBits(count);
  return site.input(position, Math.max(needed, ownWidth(site.gate.inputs[position]) ?? needed));
}

/** The word that `select` picks, or zeros past the last. */
export function pick(select: Word, words: readonly Word[]): Word {
  const zeros = filled(words[0].length, ZERO);
  return chooseByIndex({ bits: select, signed: false }, { least: -1, most: words.length }, (i) => words[i] ?? zeros);
}

export function isNumber(word: Word, number: number): Bit {
  return equal(word, wordOf(BigInt(number), word.length));
}

/**
 * The numbered words on one side of a gate. They are its pins in order; or the items of its only pin, if that is a
 * list; or the slices of its only pin, from the lowest up, if that is a bus.
 */
function numbered<T>(
  site: Site,
  side: 'inputs' | 'outputs',
  count: number,
  width: number,
  read: (position: number, width?: number) => readonly T[],
): (readonly T[])[] {
  const [pin] = site.gate[side];
  const total = ownWidth(pin) ?? width;
  if (count > 1 || total <= width) return Array.from({ length: count }, (_, position) => read(position, width));
  if (total % width !== 0)
    throw site.error(`width mismatch: ${counted(total, 'bit')} do not divide into words of ${width}`);
  const bits = read(0);
  const words = Array.from({ length: total / width }, (_, index) => bits.slice(index * width, (index + 1) * width));
  return pin.kind === 'list' ? words.reverse() : words;
}

function numberedInputs(site: Site, count: number, width: number): Word[] {
  return numbered(site, 'inputs', count, width, (position, bits) => site.input(position, bits));
}

function numberedOutputs(site: Site, width: number): (readonly Net[])[] {
  return numbered(site, 'outputs', site.gate.outputs.length, width, (position, bits) => site.output(position, bits));
}

function multiplexer(site: Site): void {
  const { inputs, outputs } = site.gate;
  const last = inputs.length - 1;
  const words = numberedInputs(
    site,
    last,
    site.widthOf(...(last > 1 ? inputs.slice(0, Math.min(last, 64)) : []), outputs[0]),
  );
  site.drive(0, pick(selectAt(site, last, words.length), words));
}

/** Sends `data` to the output that the input at `position` picks, and zeros to the others. */
function route(site: Site, data: Word, position: number): void {
  const outputs = numberedOutputs(site, data.length);
  const select = selectAt(site, position, outputs.length);
  for (const [number, nets] of outputs.entries()) {
    const chosen = isNumber(select, number);
    site.emitter.drive(
      nets,
      data.map((bit) => and(chosen, bit)),
    );
  }
}

function encoder(site: Site): void {
  const requests = numberedInputs(site, site.gate.inputs.length, 1).flat();
  const needed = addressBits(requests.length);
  const width = Math.max(needed, ownWidth(site.gate.outputs[0]) ?? needed);
  const highest = (code: Word, request: Bit, number: number): Word =>
    choose(request, wordOf(BigInt(number), width), code);
  site.drive(0, requests.reduce(highest, filled(width, ZERO)));
  site.drive(1, [anyOf(requests)]);
}

const MUX: GateType = { inputs: ['d…', 'select'], outputs: ['y'], build: multiplexer };
const DEMUX: GateType = { inputs: ['data', 'select'], outputs: ['y…'], build: (site) => route(site, site.input(0), 1) };

export const SELECTION_TYPES: Readonly<Record<string, GateType>> = {
  mux: MUX,
  multiplexer: MUX,
  demux: DEMUX,
  demultiplexer: DEMUX,
  decoder: { inputs: ['select', 'enable?'], outputs: ['y…'], build: (site) => route(site, [site.control(1, ONE)], 0) },
  encoder: { inputs: ['x…'], outputs: ['code', 'valid?'], build: encoder },
};
