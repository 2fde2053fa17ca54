import type { Random } from '../../src/base/random.js';
import { range } from '../logic/support.js';

export function allPermutations(degree: number): number[][] {
  if (degree === 0) return [[]];
  return allPermutations(degree - 1).flatMap((p) => range(degree).map((at) => p.toSpliced(at, 0, degree - 1)));
}

/** Every element of a group, by multiplying until nothing new appears. */
export function closure(degree: number, generators: readonly (readonly number[])[]) {
  const elements = new Map([[range(degree).join(), range(degree)]]);
  for (const element of elements.values()) {
    for (const product of generators.map((p) => element.map((x) => p[x]))) elements.set(product.join(), product);
  }
  return elements;
}

/** Shuffles a random subset of the points, so that a few of these rarely generate everything. */
export function sparsePermutation(random: Random, degree: number) {
  const points = random.shuffle(range(degree));
  const p = range(degree);
  const length = 2 + random.below(random.below(4) ? 2 : Math.max(1, degree - 1));
  for (let cycles = 1 + random.below(3); cycles > 0 && points.length >= length; cycles--) {
    const cycle = points.splice(0, length);
    for (const [i, point] of cycle.entries()) p[point] = cycle[(i + 1) % length];
  }
  return p;
}

export const randomGenerators = (random: Random, degree: number) =>
  range(random.below(4)).map(() => sparsePermutation(random, degree));
