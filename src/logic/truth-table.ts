import { popcount, projectionWord } from '../base/bits.js';
import { GatefoldError } from '../base/errors.js';

/**
 * A Boolean function, one bit for each row. Input 0 is the lowest bit of the row number. Under five inputs,
 * the unused bits of the one word are zero. The functions here leave their arguments unchanged.
 */
export interface TruthTable {
  readonly inputs: number;
  readonly words: Int32Array;
}

/** A function with don't-cares. `value` is zero wherever `care` is. */
export interface PartialTable {
  readonly value: TruthTable;
  readonly care: TruthTable;
}

/** A table of this many inputs takes 32 MiB. */
export const MAX_TABLE_INPUTS = 28;

/** The bits of a word that are rows of a table with so many inputs. */
export function rowMask(inputs: number): number {
  return inputs >= 5 ? -1 : (1 << (1 << inputs)) - 1;
}

export function wordCount(inputs: number): number {
  if (inputs > MAX_TABLE_INPUTS) {
    throw new GatefoldError(`a truth table of ${inputs} inputs is too large; the limit is ${MAX_TABLE_INPUTS}`);
  }
  return inputs <= 5 ? 1 : 1 << (inputs - 5);
}

export function tableFromWords(inputs: number, wordAt: (index: number) => number): TruthTable {
  const words = new Int32Array(wordCount(inputs));
  for (let i = 0; i < words.length; i++) words[i] = wordAt(i);
  words[0] &= rowMask(inputs);
  return { inputs, words };
}

export function tableFromRows(inputs: number, valueAt: (row: number) => boolean | number): TruthTable {
  const words = new Int32Array(wordCount(inputs));
  for (let row = 0; row < 1 << inputs; row++) if (valueAt(row)) words[row >>> 5] |= 1 << row;
  return { inputs, words };
}

/** Reads hexadecimal digits, last row first. The size follows from their number unless `inputs` gives it. */
export function tableFromHex(hex: string, inputs?: number): TruthTable {
  const digits = hex.trim().replace(/^0x/i, '');
  const stray = /[^0-9a-f]/i.exec(digits);
  if (stray) throw new GatefoldError(`'${stray[0]}' is not a hexadecimal digit`);
  const size = inputs ?? Math.log2(digits.length) + 2;
  if (!Number.isInteger(size) || digits.length !== Math.max(1, 2 ** (size - 2))) {
    throw new GatefoldError(`a truth table cannot have ${digits.length} hexadecimal digits`, {
      hint: 'a function of n inputs has 2^(n-2) digits',
    });
  }
  if (size < 2 && Number.parseInt(digits, 16) > rowMask(size)) {
    throw new GatefoldError(`'${digits}' has more than the ${2 ** size} bits of this truth table`);
  }
  return tableFromWords(size, (index) => {
    const end = digits.length - 8 * index;
    return Number.parseInt(digits.slice(Math.max(0, end - 8), end), 16);
  });
}

/** Lower-case hexadecimal digits, last row first. */
export function tableToHex({ inputs, words }: TruthTable): string {
  const width = inputs >= 5 ? 8 : Math.max(1, (1 << inputs) >> 2);
  return Array.from(words, (word) => (word >>> 0).toString(16).padStart(width, '0'))
    .reverse()
    .join('');
}

/** The value, 0 or 1, on one row. */
export function valueAt(table: TruthTable, row: number): number {
  return (table.words[row >>> 5] >>> row) & 1;
}

export function tablesEqual(a: TruthTable, b: TruthTable): boolean {
  if (a.inputs !== b.inputs) return false;
  for (let i = 0; i < a.words.length; i++) if (a.words[i] !== b.words[i]) return false;
  return true;
}

export function countOnes({ words }: TruthTable): number {
  let count = 0;
  for (let i = 0; i < words.length; i++) count += popcount(words[i]);
  return count;
}

export function complement(table: TruthTable): TruthTable {
  return tableFromWords(table.inputs, (i) => ~table.words[i]);
}

/** Applies a bitwise operation to two tables of one size. */
export function combine(a: TruthTable, b: TruthTable, operation: (a: number, b: number) => number): TruthTable {
  return tableFromWords(a.inputs, (i) => operation(a.words[i], b.words[i]));
}

/** The function with one input fixed at 0 or 1, still over all the inputs. */
export function cofactor({ inputs, words }: TruthTable, input: number, value: number): TruthTable {
  if (input >= 5) {
    const step = 1 << (input - 5);
    return tableFromWords(inputs, (i) => words[value ? i | step : i & ~step]);
  }
  const shift = 1 << input;
  const low = ~projectionWord(input, 0);
  return tableFromWords(inputs, (i) => {
    const half = (value ? words[i] >>> shift : words[i]) & low;
    return half | (half << shift);
  });
}

/** The function with one input inverted. */
export function flipInput({ inputs, words }: TruthTable, input: number): TruthTable {
  if (input >= 5) return tableFromWords(inputs, (i) => words[i ^ (1 << (input - 5))]);
  const shift = 1 << input;
  const low = ~projectionWord(input, 0);
  return tableFromWords(inputs, (i) => ((words[i] >>> shift) & low) | ((words[i] & low) << shift));
}

/** The function with two inputs exchanged. */
export function swapInputs(table: TruthTable, a: number, b: number): TruthTable {
  const words = table.words.slice();
  if (a !== b) swapInPlace(words, Math.min(a, b), Math.max(a, b));
  return { inputs: table.inputs, words };
}

/** Exchanges the rows where `lower` is 1 and `upper` is 0 with those where it is the other way round. */
function swapInPlace(words: Int32Array, lower: number, upper: number): void {
  if (upper < 5) {
    const moving = projectionWord(lower, 0) & ~projectionWord(upper, 0);
    const shift = (1 << upper) - (1 << lower);
    for (let i = 0; i < words.length; i++) {
      const difference = (words[i] ^ (words[i] >>> shift)) & moving;
      words[i] ^= difference | (difference << shift);
    }
    return;
  }
  const step = 1 << (upper - 5);
  const shift = lower < 5 ? 1 << lower : 0;
  const lowerStep = lower < 5 ? 0 : 1 << (lower - 5);
  const moving = lower < 5 ? ~projectionWord(lower, 0) : -1;
  for (let i = 0; i < words.length; i++) {
    if (i & (step | lowerStep)) continue;
    const difference = ((words[i | lowerStep] >>> shift) ^ words[i | step]) & moving;
    words[i | lowerStep] ^= difference << shift;
    words[i | step] ^= difference;
  }
}

/** Moves each input i to position `image[i]`. */
export function permuteInputs(table: TruthTable, image: ArrayLike<number>): TruthTable {
  const words = table.words.slice();
  const bound = Array.from(image);
  for (let i = 0; i < bound.length; i++) {
    for (let to = bound[i]; to !== i; to = bound[i]) {
      if (!(to > i && to < table.inputs) || bound[to] === to) throw new GatefoldError('that is not a permutation');
      swapInPlace(words, i, to);
      bound[i] = bound[to];
      bound[to] = to;
    }
  }
  return { inputs: table.inputs, words };
}

export function dependsOn({ words }: TruthTable, input: number): boolean {
  const shift = input < 5 ? 1 << input : 0;
  const step = input < 5 ? 0 : 1 << (input - 5);
  const low = input < 5 ? ~projectionWord(input, 0) : -1;
  for (let i = 0; i < words.length; i++) if ((words[i] ^ (words[i | step] >>> shift)) & low) return true;
  return false;
}

/** The inputs on which any of these tables depends, ascending. */
export function supportOf(...tables: readonly TruthTable[]): number[] {
  const all = Array.from({ length: tables[0].inputs }, (_, input) => input);
  return all.filter((input) => tables.some((table) => dependsOn(table, input)));
}

/** The function over the `kept` inputs alone, which ascend; the others are fixed at 0. */
export function shrinkTo(table: TruthTable, kept: ArrayLike<number>): TruthTable {
  if (kept.length === table.inputs) return table;
  const words = table.words.slice();
  for (let i = 0; i < kept.length; i++) if (kept[i] !== i) swapInPlace(words, i, kept[i]);
  return tableFromWords(kept.length, (i) => words[i]);
}
