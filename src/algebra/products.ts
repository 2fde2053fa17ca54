// Recognises a group as a direct product or a wreath product, whatever its generators.
import { UnionFind } from '../base/union-find.js';
import {
  actionOnBlocks,
  actionOnPoints,
  type Blocks,
  blockNumbers,
  blocksJoining,
  separateSupports,
} from './action.js';
import { factorial, fromCycles, identity, type Permutation } from './permutation.js';
import { groupOf, PermutationGroup } from './permutation-group.js';

export function restrictedTo(group: PermutationGroup, points: readonly number[]): PermutationGroup {
  return groupOf(actionOnPoints(group, points));
}

/** The sets of two or more points that the group permutes freely, while it fixes all others. */
export function swapClasses(group: PermutationGroup): number[][] {
  const swaps = group.orbits().flatMap(([first, ...others]) => {
    const pairs = others.map((other) => [first, other]);
    return pairs.filter((pair) => group.contains(fromCycles(group.degree, [pair])));
  });
  return blocksJoining(group, swaps).filter(({ length }) => length > 1);
}

/** The factors of a direct product, each on its own points. Fixed points are left out. */
export function directFactors(group: PermutationGroup): PermutationGroup[] {
  return separateSupports(group).flatMap((points) => independentParts(restrictedTo(group, points)));
}

/** Joins the orbits that constrain each other in pairs; sets that are tied only in threes or more become one part. */
function independentParts(group: PermutationGroup): PermutationGroup[] {
  const orbits = group.orbits();
  if (orbits.length === 1) return [group];
  const orders = orbits.map((orbit) => restrictedTo(group, orbit).order);
  const tied = new UnionFind(orbits.length);
  for (let a = 0; a < orbits.length; a++) {
    for (let b = a + 1; b < orbits.length; b++) {
      if (tied.find(a) === tied.find(b)) continue;
      if (restrictedTo(group, [...orbits[a], ...orbits[b]]).order < orders[a] * orders[b]) tied.union(a, b);
    }
  }
  const parts = tied.sets().map((set) => set.flatMap((orbit) => orbits[orbit]));
  const free = parts.filter((points) => movesAlone(group, points));
  const rest = parts.filter((points) => !free.includes(points)).flat();
  return [...free, rest].filter(({ length }) => length > 0).map((points) => restrictedTo(group, points));
}

function movesAlone(group: PermutationGroup, points: readonly number[]): boolean {
  const inside = new Set(points);
  return group.generators.every((p) => group.contains(p.map((image, point) => (inside.has(point) ? image : point))));
}

/** Blocks that cannot be made larger without one of them swallowing the orbit of point 0. */
function maximalBlocks(group: PermutationGroup): Blocks {
  let blocks: Blocks = identity(group.degree).map((point) => [point]);
  for (let top = group, other = 1; other < top.degree && top.order !== factorial(top.degree); other++) {
    const joined = blocksJoining(top, [[0, other]]);
    const first = new Set(joined[0]);
    if (top.generators.every((p) => first.has(p[0]))) continue;
    blocks = joined.map((set) => set.flatMap((block) => blocks[block]));
    top = groupOf(actionOnBlocks(top, joined));
    other = 0;
  }
  return blocks;
}

/** What the elements that keep the first block in place do within it, from Schreier's generators. */
function withinFirstBlock(group: PermutationGroup, blocks: Blocks): PermutationGroup {
  const numbers = blockNumbers(group.degree, blocks);
  // Each block is lined up with the first by one element; `places` holds each point's position in that line.
  const places = new Int32Array(group.degree);
  const lines = new Map<number, readonly number[]>();
  const lineUp = (line: readonly number[]): void => {
    lines.set(numbers[line[0]], line);
    for (const [place, point] of line.entries()) places[point] = place;
  };
  lineUp(blocks[0]);
  const generators = new Map<string, Permutation>();
  for (const line of lines.values()) {
    for (const p of group.generators) {
      const moved = line.map((point) => p[point]);
      if (!lines.has(numbers[moved[0]])) lineUp(moved);
      const local = moved.map((point) => places[point]);
      generators.set(local.join(), local);
    }
  }
  return new PermutationGroup(blocks[0].length, [...generators.values()]);
}

/** `inner` acts within each block independently, and `outer` permutes the blocks. */
interface Wreath {
  readonly inner: PermutationGroup;
  readonly outer: PermutationGroup;
}

/** Splits a group without fixed points as a wreath product, if it is one over its largest blocks. */
export function asWreath(group: PermutationGroup): Wreath | undefined {
  const blocks = maximalBlocks(group);
  const outer = groupOf(actionOnBlocks(group, blocks));
  if (blocks.length === group.degree || outer.orbits().length > 1) return undefined;
  const inner = withinFirstBlock(group, blocks);
  return inner.order ** BigInt(blocks.length) * outer.order === group.order ? { inner, outer } : undefined;
}
