// What follows from a group's generators without knowing its order: orbits, blocks and induced actions.
import { UnionFind } from '../base/union-find.js';
import { isIdentity, type Permutation } from './permutation.js';

/** Generators that permute the points below `degree`. */
export interface Action {
  readonly degree: number;
  readonly generators: readonly Permutation[];
}

/** Disjoint sets of points. */
export type Blocks = readonly (readonly number[])[];

/** Every orbit, ascending, in the order of least points. */
export function orbitsOf({ degree, generators }: Action): number[][] {
  const orbits = new UnionFind(degree);
  for (const p of generators) for (let point = 0; point < degree; point++) orbits.union(point, p[point]);
  return orbits.sets();
}

/** For each point, the position of its block, or -1. */
export function blockNumbers(degree: number, blocks: Blocks): Int32Array {
  const numbers = new Int32Array(degree).fill(-1);
  for (const [position, block] of blocks.entries()) for (const point of block) numbers[point] = position;
  return numbers;
}

/** Drops the identity and repeats. */
export function distinctGenerators(generators: readonly Permutation[]): Permutation[] {
  return [...new Map(generators.filter((p) => !isIdentity(p)).map((p) => [p.join(), p])).values()];
}

/** How the generators permute some blocks, which they must map onto one another. */
export function actionOnBlocks({ degree, generators }: Action, blocks: Blocks): Action {
  const numbers = blockNumbers(degree, blocks);
  const induced = generators.map((p) => blocks.map((block) => numbers[p[block[0]]]));
  return { degree: blocks.length, generators: distinctGenerators(induced) };
}

/** The action on a union of orbits, whose points are renumbered in the order given. */
export function actionOnPoints(action: Action, points: readonly number[]): Action {
  return actionOnBlocks(
    action,
    points.map((point) => [point]),
  );
}

/** The finest partition that the generators preserve and that keeps each of these pairs together (Atkinson). */
export function blocksJoining({ degree, generators }: Action, pairs: Blocks): number[][] {
  const blocks = new UnionFind(degree);
  const joined = pairs.filter(([a, b]) => blocks.union(a, b));
  for (const [a, b] of joined) {
    for (const p of generators) if (blocks.union(p[a], p[b])) joined.push([p[a], p[b]]);
  }
  return blocks.sets();
}

/** The map that sends `from` to `to` and commutes with every generator, over the orbit of `from`, if there is one. */
function commutingMap({ generators }: Action, from: number, to: number): Map<number, number> | undefined {
  const map = new Map([[from, to]]);
  for (const [point, twin] of map) {
    for (const p of generators) {
      const known = map.get(p[point]);
      if (known === undefined) map.set(p[point], p[twin]);
      else if (known !== p[twin]) return undefined;
    }
  }
  return map;
}

/** Orbits that move in step with an earlier one. `originals` maps each of their points to the point that it follows. */
export function copiedOrbits(action: Action): { readonly kept: number[]; readonly originals: Map<number, number> } {
  const kept: number[][] = [];
  const originals = new Map<number, number>();
  for (const orbit of orbitsOf(action)) {
    let map: Map<number, number> | undefined;
    for (const point of kept.filter(({ length }) => length === orbit.length).flat()) {
      map ??= commutingMap(action, orbit[0], point);
    }
    if (!map) kept.push(orbit);
    for (const [point, original] of map ?? []) originals.set(point, original);
  }
  return { kept: kept.flat(), originals };
}

/** The moved points, in the smallest sets such that no generator moves points of two. */
export function separateSupports({ degree, generators }: Action): number[][] {
  const supports = new UnionFind(degree);
  for (const p of generators) {
    const first = p.findIndex((image, point) => image !== point);
    for (let point = first + 1; point < degree; point++) if (p[point] !== point) supports.union(first, point);
  }
  return supports.sets().filter(({ length }) => length > 1);
}
