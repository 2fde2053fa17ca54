// Vectors over GF(2) are the bits of an integer, with coordinate 0 the lowest bit.
import { popcount } from '../../base/bits.js';

/** The inner product, 0 or 1. */
export function dot(a: number, b: number): number {
  return popcount(a & b) & 1;
}

/** The standard basis. */
export function unitVectors(size: number): number[] {
  const vectors: number[] = [];
  for (let i = 0; i < size; i++) vectors.push((1 << i) >>> 0);
  return vectors;
}

/** The coordinates that are 1, ascending. */
export function onesOf(vector: number): number[] {
  const ones: number[] = [];
  for (let rest = vector, i = 0; rest !== 0; rest >>>= 1, i++) if (rest & 1) ones.push(i);
  return ones;
}

/** The vector that is 1 at these coordinates. */
export function vectorOf(ones: readonly number[]): number {
  return ones.reduce((vector, i) => (vector | (1 << i)) >>> 0, 0);
}

/** Cuts a basis down, in place, to the vectors orthogonal to `normal`. Returns the vector that had to go, or 0. */
export function keepOrthogonal(basis: number[], normal: number): number {
  let pivot = 0;
  let kept = 0;
  for (let i = 0; i < basis.length; i++) {
    const vector = basis[i];
    if (!dot(vector, normal)) basis[kept++] = vector;
    else if (pivot === 0) pivot = vector;
    else basis[kept++] = (vector ^ pivot) >>> 0;
  }
  if (pivot !== 0) basis.pop();
  return pivot;
}

/** A basis of the vectors of `size` coordinates that are orthogonal to all of `normals`. */
export function orthogonalTo(normals: readonly number[], size: number): number[] {
  const basis = unitVectors(size);
  for (const normal of normals) keepOrthogonal(basis, normal);
  return basis;
}

/** Every sum of `base` and some of `basis`, starting with `base`. */
export function* cosetOf(base: number, basis: readonly number[]): Generator<number> {
  let vector = base;
  yield vector;
  // A Gray code: each step adds one basis vector.
  for (let step = 1; step < 2 ** basis.length; step++) {
    vector ^= basis[31 - Math.clz32(step & -step)];
    yield vector >>> 0;
  }
}

/** A growing subspace, kept in reduced echelon form: the lowest bit of a basis vector is in no other. */
export class Span {
  readonly basis: number[] = [];

  constructor(vectors: readonly number[] = []) {
    for (const vector of vectors) this.add(vector);
  }

  get rank(): number {
    return this.basis.length;
  }

  has(vector: number): boolean {
    return this.remainder(vector) === 0;
  }

  /** Says whether the space grew. */
  add(vector: number): boolean {
    const rest = this.remainder(vector);
    if (rest === 0) return false;
    const { basis } = this;
    for (let i = 0; i < basis.length; i++) if (basis[i] & rest & -rest) basis[i] = (basis[i] ^ rest) >>> 0;
    basis.push(rest);
    return true;
  }

  private remainder(vector: number): number {
    let rest = vector;
    const { basis } = this;
    for (let i = 0; i < basis.length; i++) if (rest & basis[i] & -basis[i]) rest ^= basis[i];
    return rest >>> 0;
  }
}
