// The families of symmetry that need no library. Each moves the given points, by default all, and fixes the others.
import { GatefoldError } from '../base/errors.js';
import type { Blocks } from './action.js';
import { fromCycles, identity } from './permutation.js';
import { PermutationGroup } from './permutation-group.js';

function checkPoints(degree: number, points: readonly number[]): void {
  const seen = new Uint8Array(degree);
  const bad = points.find((point) => seen[point]++ !== 0);
  if (bad !== undefined) throw new GatefoldError(`point ${bad} is given twice, or is not from 0 to ${degree - 1}`);
}

/** Every permutation within each of some disjoint classes. */
export function partialGroup(degree: number, classes: Blocks): PermutationGroup {
  checkPoints(degree, classes.flat());
  const generators = classes.flatMap((points) => [points.slice(0, 2), points].map((c) => fromCycles(degree, [c])));
  return new PermutationGroup(degree, generators);
}

/** Every permutation of the points. */
export function totalGroup(degree: number, points: readonly number[] = identity(degree)): PermutationGroup {
  return partialGroup(degree, [points]);
}

/** The rotations of a ring of points. */
export function rotationalGroup(degree: number, ring: readonly number[] = identity(degree)): PermutationGroup {
  checkPoints(degree, ring);
  return new PermutationGroup(degree, [fromCycles(degree, [ring])]);
}

/** The rotations and reflections of a ring of points. */
export function dihedralGroup(degree: number, ring: readonly number[] = identity(degree)): PermutationGroup {
  const mirror = ring.slice(0, ring.length >> 1).map((point, i) => [point, ring[ring.length - 1 - i]]);
  return new PermutationGroup(degree, [...rotationalGroup(degree, ring).generators, fromCycles(degree, mirror)]);
}
