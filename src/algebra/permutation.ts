import { GatefoldError } from '../base/errors.js';

/** The image of each point, counted from 0. Products read left to right: `compose(p, q)` does p first. */
export type Permutation = readonly number[];

export function identity(degree: number): number[] {
  const images: number[] = [];
  for (let point = 0; point < degree; point++) images.push(point);
  return images;
}

export function isIdentity(p: Permutation): boolean {
  return p.every((image, point) => image === point);
}

/** The permutation that does `first`, then `second`. */
export function compose(first: Permutation, second: Permutation): number[] {
  return first.map((image) => second[image]);
}

export function inverse(p: Permutation): number[] {
  const result = p.slice();
  for (let point = 0; point < p.length; point++) result[p[point]] = point;
  return result;
}

/** The product of some disjoint cycles. */
export function fromCycles(degree: number, cycles: readonly (readonly number[])[]): number[] {
  const images = identity(degree);
  for (const cycle of cycles) {
    for (let i = 0; i < cycle.length; i++) images[cycle[i]] = cycle[(i + 1) % cycle.length];
  }
  return images;
}

/** The cycles of two or more points, each from its least point, in the order of those. */
export function cyclesOf(p: Permutation): number[][] {
  const seen = new Uint8Array(p.length);
  const cycles: number[][] = [];
  for (let start = 0; start < p.length; start++) {
    if (seen[start] || p[start] === start) continue;
    const cycle: number[] = [];
    for (let point = start; !seen[point]; point = p[point]) {
      seen[point] = 1;
      cycle.push(point);
    }
    cycles.push(cycle);
  }
  return cycles;
}

export function movedPoints(p: Permutation): number[] {
  const moved: number[] = [];
  for (let point = 0; point < p.length; point++) if (p[point] !== point) moved.push(point);
  return moved;
}

export function isEven(p: Permutation): boolean {
  return cyclesOf(p).filter((cycle) => cycle.length % 2 === 0).length % 2 === 0;
}

export function isPermutation(images: readonly number[], degree: number): boolean {
  const seen = new Uint8Array(degree);
  return images.length === degree && images.every((image) => Number.isInteger(image) && seen[image]++ === 0);
}

export function checkPermutation(images: readonly number[], degree: number): void {
  if (isPermutation(images, degree)) return;
  const shown = images.length > 20 ? `${images.slice(0, 20).join(', ')}, …` : images.join(', ');
  throw new GatefoldError(`[${shown}] is not a permutation of ${degree} points`, {
    hint: `list the image of each point, so that each number from 0 to ${degree - 1} appears once`,
  });
}

export function factorial(n: number): bigint {
  let product = 1n;
  for (let factor = 2n; factor <= n; factor++) product *= factor;
  return product;
}
