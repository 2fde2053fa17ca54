import { factorial } from '../../algebra/permutation.js';
import type { Progress } from '../../base/budget.js';
import { UnionFind } from '../../base/union-find.js';
import type { Attempt } from '../search/attempt.js';
import type { Mapping } from '../search/subject.js';

export interface Generated {
  readonly generators: readonly Mapping[];
  readonly order: bigint;
}

/**
 * Climbs an attempt's path, from the stabiliser of all its vertices to the whole group. At each step it looks for a
 * symmetry that takes the base to each vertex of its cell, but only to one of each orbit known so far. The generators
 * are then strong, and the order is the product of the bases' orbits.
 */
export async function climb(attempt: Attempt, vertices: number, onProgress?: Progress): Promise<Generated | undefined> {
  const { path } = attempt;
  const generators: Mapping[] = [];
  const orbits = new UnionFind(vertices);
  const add = (symmetry: Mapping): void => {
    generators.push(symmetry);
    for (let vertex = 0; vertex < vertices; vertex++) orbits.union(vertex, symmetry[vertex]);
  };
  let order = 1n;
  for (let depth = path.length - 1; depth >= 0; depth--) {
    onProgress?.(path.length - 1 - depth, path.length);
    const { before, base, free } = path[depth];
    path[depth].generators.toReversed().forEach(add);
    for (const colour of free) order *= factorial(before.sizes[colour]);
    if (base === undefined) continue;
    const cell = before.members(before.colours[base]);
    const tried = [base];
    for (const image of cell) {
      if (tried.some((other) => orbits.find(other) === orbits.find(image))) continue;
      const symmetry = await attempt.mappingThrough(before, depth, [image]);
      if (symmetry) add(symmetry);
      else tried.push(image);
    }
    order *= BigInt(cell.filter((vertex) => orbits.find(vertex) === orbits.find(base)).length);
  }
  return attempt.doubts === 0 ? { generators: generators.reverse(), order } : undefined;
}
