import { inverse, type Matrix, transpose } from '../../algebra/gf2/matrix.js';
import { vectorOf } from '../../algebra/gf2/span.js';
import { lowestBit } from '../../base/bits.js';
import { valueAt } from '../../logic/truth-table.js';
import { CONSTANT, type Planes } from './transvection.js';

/** A function of v written as f(y), where y = v·`matrix` ⊕ `invert` and f depends only on the weight of each class. */
export interface Factorisation {
  /** Invertible. Row i holds the positions of y that change when input i does. */
  readonly matrix: Matrix;
  /** Bit j is set if position j of y is inverted. */
  readonly invert: number;
  /** A partition of the positions of y, single positions included. */
  readonly classes: readonly (readonly number[])[];
  /**
   * f for each combination of class weights: 0, 1, or 2 for a don't-care. The weight of the first class counts
   * fastest, so a class steps the index by the product of (size + 1) over the classes before it.
   */
  readonly states: Uint8Array;
}

const DONT_CARE = 2;

function cellAt([value, care]: Planes, row: number): number {
  return care && !valueAt(care, row) ? DONT_CARE : valueAt(value, row);
}

/** The size of the table over the weights of classes of these sizes. The fewer states, the more symmetric. */
export function stateCount(sizes: readonly number[]): number {
  return sizes.reduce((states, size) => states * (size + 1), 1);
}

/** For each position of y, how far a 1 there moves the index into `states`. */
export function stateSteps(classes: Factorisation['classes']): number[] {
  const steps: number[] = [];
  let step = 1;
  for (const members of classes) {
    for (const position of members) steps[position] = step;
    step *= members.length + 1;
  }
  return steps;
}

/** Reads f at one vector of each combination of weights. */
function readStates(planes: Planes, { matrix, invert, classes }: Omit<Factorisation, 'states'>): Uint8Array {
  const directions = inverse(matrix).rows;
  const rows = new Int32Array(stateCount(classes.map(({ length }) => length)));
  rows[0] = directions.reduce((row, direction, j) => ((invert >> j) & 1 ? row ^ direction : row), 0);
  let filled = 1;
  for (const members of classes) {
    const step = filled;
    for (const position of members) {
      for (const end = filled + step; filled < end; filled++) rows[filled] = rows[filled - step] ^ directions[position];
    }
  }
  const states = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) states[i] = cellAt(planes, rows[i]);
  return states;
}

/** Checks every row of the function, using nothing that the searches use. */
function verify(planes: Planes, { matrix, invert, classes, states }: Factorisation): void {
  const rows = 2 ** matrix.columns;
  const steps = stateSteps(classes);
  const stateOf = new Int32Array(rows);
  for (let y = 1; y < rows; y++) stateOf[y] = stateOf[y & (y - 1)] + steps[lowestBit(y)];
  for (let count = 1, v = 0, y = invert; ; count++) {
    if (states[stateOf[y]] !== cellAt(planes, v)) throw new Error(`a factorisation is wrong on row ${v}`);
    if (count === rows) return;
    v ^= count & -count;
    y ^= matrix.rows[lowestBit(count)];
  }
}

/** The verified factorisation whose position j is the affine form `forms[j]`. */
export function factorisationOf(planes: Planes, forms: readonly number[], classes: readonly number[][]): Factorisation {
  const map = {
    matrix: transpose({ rows: forms.map((form) => form & ~CONSTANT), columns: forms.length }),
    invert: vectorOf(forms.flatMap((form, j) => (form & CONSTANT ? [j] : []))),
    classes: classes.map((members) => members.toSorted((a, b) => a - b)).sort((a, b) => a[0] - b[0]),
  };
  const factorisation = { ...map, states: readStates(planes, map) };
  verify(planes, factorisation);
  return factorisation;
}
