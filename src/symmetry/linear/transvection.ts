// Every kind of pair symmetry in this folder is invariance under one transvection, tested 32 rows at a time.
import { dot } from '../../algebra/gf2/span.js';
import { projectionWord } from '../../base/bits.js';
import { countOnes, type PartialTable, rowMask, type TruthTable } from '../../logic/truth-table.js';

/** A function. With don't-cares it has three values, and a symmetry must preserve all three. */
export type Table = TruthTable | PartialTable;

/** The tables that a symmetry must preserve. They have one size, and there is at least one. */
export type Planes = readonly TruthTable[];

export function planesOf(table: Table): Planes {
  if (!('care' in table)) return [table];
  return countOnes(table.care) === 2 ** table.care.inputs ? [table.value] : [table.value, table.care];
}

/** An affine form is the XOR of the inputs whose bits it has, and of 1 if it has this bit. */
export const CONSTANT: number = 1 << 29;

/**
 * The map that adds `direction` to the vectors on which the affine form `form` is 1. The form must not change along
 * the direction, so the map is its own inverse. Swapping inputs a and b has both bits in the direction and the form.
 */
export interface Transvection {
  readonly direction: number;
  readonly form: number;
}

/** One word of the table of each XOR of the five lowest inputs. */
const LOW_FORMS: Int32Array = Int32Array.from({ length: 32 }, (_, form) =>
  [0, 1, 2, 3, 4].reduce((word, input) => ((form >> input) & 1 ? word ^ projectionWord(input, 0) : word), 0),
);

/** Word `index` of the table of an affine form. */
export function formWord(form: number, index: number): number {
  return LOW_FORMS[form & 31] ^ -dot(form, (index << 5) | CONSTANT);
}

/** Word `index` of the table of f(v ⊕ `direction`). */
export function translatedWord(words: Int32Array, direction: number, index: number): number {
  let word = words[index ^ (direction >>> 5)];
  if (direction & 1) word = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  if (direction & 2) word = ((word >>> 2) & 0x33333333) | ((word & 0x33333333) << 2);
  if (direction & 4) word = ((word >>> 4) & 0x0f0f0f0f) | ((word & 0x0f0f0f0f) << 4);
  if (direction & 8) word = ((word >>> 8) & 0x00ff00ff) | ((word & 0x00ff00ff) << 8);
  return direction & 16 ? (word >>> 16) | (word << 16) : word;
}

export function isInvariant(planes: Planes, { direction, form }: Transvection): boolean {
  for (const { words } of planes) {
    for (let index = 0; index < words.length; index++) {
      const changed = words[index] ^ translatedWord(words, direction, index);
      if (changed !== 0 && changed & formWord(form, index)) return false;
    }
  }
  return true;
}

/** The table of f(t(v)). */
export function transvected({ inputs, words }: TruthTable, { direction, form }: Transvection): TruthTable {
  const moved = new Int32Array(words.length);
  const rows = rowMask(inputs);
  for (let index = 0; index < words.length; index++) {
    const changed = words[index] ^ translatedWord(words, direction, index);
    moved[index] = words[index] ^ (changed & formWord(form, index) & rows);
  }
  return { inputs, words: moved };
}
