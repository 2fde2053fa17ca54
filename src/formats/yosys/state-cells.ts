import { NO_NET } from '../../netlist/model.js';
import { and, type Bit, mux, not, ONE, or, ZERO } from '../rtl/bits.js';
import type { Cell } from './cell.js';

/** What acts on one bit of a storage cell. Every control is active high. */
interface Controls {
  clock?: Bit;
  enable: Bit;
  synchronousReset: Bit;
  asynchronousReset: Bit;
  resetValue: Bit;
  set: Bit;
  clear: Bit;
}

const IDLE: Controls = {
  enable: ONE,
  synchronousReset: ZERO,
  asynchronousReset: ZERO,
  resetValue: ZERO,
  set: ZERO,
  clear: ZERO,
};

/**
 * The one-bit cells spell their polarities in their names, as in `$_DFFE_PN0P_`. For each family and number of
 * letters, this gives the pin that each letter stands for; `v` is the value of the reset.
 */
const LETTERS: Readonly<Record<string, string | undefined>> = {
  FF0: '',
  DFF1: 'C',
  DFF3: 'CRv',
  DFFE2: 'CE',
  DFFE4: 'CRvE',
  SDFF3: 'CRv',
  SDFFE4: 'CRvE',
  SDFFCE4: 'CRvE',
  DFFSR3: 'CSR',
  DFFSRE4: 'CSRE',
  ALDFF2: 'CL',
  ALDFFE3: 'CLE',
  DLATCH1: 'E',
  DLATCH3: 'ERv',
  DLATCHSR3: 'ESR',
  SR2: 'SR',
};
const WORD_CELL = /^\$(?:ff|(?:a|al|s)?dffe?|sdffce|dffsre?|a?dlatch|dlatchsr|sr)$/;

function spelling(type: string): { family: string; letters: string; pins: string | undefined } {
  const [, family, letters = ''] = /^\$_([A-Z]+)_(?:([NP01]+)_)?$/.exec(type) ?? [];
  return { family, letters, pins: LETTERS[`${family}${letters.length}`] };
}

/** The input pins of a one-bit flip-flop or latch; undefined for any other cell. */
export function stateGateInputs(type: string): string[] | undefined {
  const { family, pins } = spelling(type);
  if (pins === undefined) return undefined;
  return [...(family === 'SR' ? [] : ['D']), ...(pins.includes('L') ? ['AD'] : []), ...pins.replace('v', '')];
}

function gateControls(cell: Cell): Controls | undefined {
  const { family, letters, pins } = spelling(cell.type);
  if (pins === undefined) return undefined;
  const active = (pin: string): Bit | undefined => {
    if (!pins.includes(pin)) return undefined;
    return letters[pins.indexOf(pin)] === 'P' ? cell.bit(pin) : not(cell.bit(pin));
  };
  const controls: Controls = { ...IDLE, clock: active('C'), enable: active('E') ?? ONE, set: active('S') ?? ZERO };
  if (pins.includes('L')) return { ...controls, asynchronousReset: active('L') ?? ZERO, resetValue: cell.bit('AD') };
  controls.resetValue = letters.includes('1') ? ONE : ZERO;
  controls[family.startsWith('SD') ? 'synchronousReset' : 'asynchronousReset'] = active('R') ?? ZERO;
  return controls;
}

function wordControls(cell: Cell, width: number): Controls[] {
  const { parameters } = cell;
  const active = (pin: string): Bit | undefined => (cell.has(pin) ? cell.control(pin) : undefined);
  const [set, clear, loaded] = ['SET', 'CLR', 'AD'].map((pin) => (cell.has(pin) ? cell.sized(pin, width) : undefined));
  const polarised = (pin: string, bit?: Bit): Bit =>
    bit === undefined ? ZERO : parameters.flag(`${pin}_POLARITY`) ? bit : not(bit);
  const value = parameters.digits(cell.has('SRST') ? 'SRST_VALUE' : 'ARST_VALUE');
  const shared = {
    clock: active('CLK'),
    enable: active('EN') ?? ONE,
    synchronousReset: active('SRST') ?? ZERO,
    asynchronousReset: active('ARST') ?? active('ALOAD') ?? ZERO,
  };
  return Array.from({ length: width }, (_, i) => ({
    ...shared,
    resetValue: loaded?.[i] ?? (value.at(-1 - i) === '1' ? ONE : ZERO),
    set: polarised('SET', set?.[i]),
    clear: polarised('CLR', clear?.[i]),
  }));
}

/** Adds the registers of a flip-flop or latch cell, and says whether it was one. */
export function addState(cell: Cell): boolean {
  const single = gateControls(cell);
  if (!single && !WORD_CELL.test(cell.type)) return false;
  const outputs = cell.nets('Q');
  const all = single ? [single] : wordControls(cell, outputs.length);
  const data = cell.has('D') ? cell.sized('D', outputs.length) : undefined;
  const isLatch = /latch|^\$_?sr/i.test(cell.type);
  for (const [i, controls] of all.entries()) {
    const q = outputs[i] ?? NO_NET;
    if (q === NO_NET) continue;
    const { enable, synchronousReset, asynchronousReset, resetValue } = controls;
    let d = data?.[i] ?? ZERO;
    if (/sdffce/i.test(cell.type)) d = mux(enable, mux(synchronousReset, resetValue, d), q);
    else if (!isLatch) d = mux(synchronousReset, resetValue, mux(enable, d, q));
    cell.wiring.emitter.register({
      kind: isLatch ? 'latch' : 'flipFlop',
      q,
      d,
      clock: isLatch ? and(enable, data ? ONE : ZERO) : controls.clock,
      set: or(controls.set, and(asynchronousReset, resetValue)),
      reset: or(controls.clear, and(asynchronousReset, not(resetValue))),
      initial: cell.wiring.initial.get(q),
    });
  }
  return true;
}
