// The orbits of a group on the rows of a truth table (Maurer, "A Universal Symmetry Detection Algorithm").
// A function is symmetric under the group exactly when it is constant on each of them.
import type { Action } from '../../algebra/action.js';
import type { Permutation } from '../../algebra/permutation.js';
import { GatefoldError } from '../../base/errors.js';
import { UnionFind } from '../../base/union-find.js';
import { type TruthTable, valueAt } from '../../logic/truth-table.js';

/** Sixteen bits hold a row's number. */
export const MAX_ORBIT_INPUTS = 16;

/** For each row, the least row of its orbit. Input 0 is the lowest bit of a row's number. */
export type Leaders = Uint16Array;

/** The row in which bit `places[i]` is bit i of `row`, and all others are 0. */
function movedRow(row: number, places: Permutation): number {
  let moved = 0;
  for (let input = 0; row >> input !== 0; input++) moved |= ((row >> input) & 1) << places[input];
  return moved;
}

function rowSets({ degree, generators }: Action): UnionFind {
  if (degree > MAX_ORBIT_INPUTS) {
    throw new GatefoldError(`Boolean orbits are listed for at most ${MAX_ORBIT_INPUTS} inputs, not ${degree}`);
  }
  const sets = new UnionFind(1 << degree);
  for (const p of generators) for (let row = 0; row < 1 << degree; row++) sets.union(row, movedRow(row, p));
  return sets;
}

/** The sets of rows that the group takes to one another. Input 0 is the lowest bit of a row's number. */
export function booleanOrbits(group: Action): number[][] {
  return rowSets(group).sets();
}

export function leadersOf(group: Action): Leaders {
  const sets = rowSets(group);
  return new Uint16Array(1 << group.degree).map((_, row) => sets.find(row));
}

export function orbitCount(leaders: Leaders): number {
  return leaders.reduce((count, leader, row) => count + Number(leader === row), 0);
}

/** A row on which some table differs from the row's leader, or -1. Input i of the orbits is input `places[i]`. */
export function firstStray(leaders: Leaders, tables: readonly TruthTable[], places?: Permutation): number {
  for (let row = 2; row < leaders.length; row++) {
    if (leaders[row] === row) continue;
    const own = places ? movedRow(row, places) : row;
    const leader = places ? movedRow(leaders[row], places) : leaders[row];
    for (const table of tables) if (valueAt(table, own) !== valueAt(table, leader)) return row;
  }
  return -1;
}
