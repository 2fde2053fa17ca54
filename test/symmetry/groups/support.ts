import type { Random } from '../../../src/base/random.js';
import { UnionFind } from '../../../src/base/union-find.js';
import { type TruthTable, tableFromRows, valueAt } from '../../../src/logic/truth-table.js';
import { allPermutations } from '../../algebra/support.js';
import { range } from '../../logic/support.js';

export const movedRow = (row: number, p: readonly number[]) =>
  p.reduce((moved, image, input) => moved | (((row >> input) & 1) << image), 0);

/** A random function that these permutations leave unchanged. */
export function invariantTable(
  random: Random,
  inputs: number,
  generators: readonly (readonly number[])[],
  density = 0.5,
) {
  const orbits = new UnionFind(1 << inputs);
  for (const p of generators) for (let row = 0; row < 1 << inputs; row++) orbits.union(row, movedRow(row, p));
  const values = range(1 << inputs).map(() => random.fraction() < density);
  return tableFromRows(inputs, (row) => values[orbits.find(row)]);
}

const everyPermutation = new Map<number, number[][]>();

/** Tries every permutation on every row. */
export function bruteGroup(inputs: number, tables: readonly TruthTable[]) {
  const all = everyPermutation.get(inputs) ?? allPermutations(inputs);
  everyPermutation.set(inputs, all);
  const rows = range(1 << inputs);
  return all.filter((p) => tables.every((t) => rows.every((row) => valueAt(t, row) === valueAt(t, movedRow(row, p)))));
}
