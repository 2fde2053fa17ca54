import { GatefoldError } from '../base/errors.js';
import { cyclesOf, identity, inverse, type Permutation } from './permutation.js';

/** Three bits hold a point, and sixteen hold an element's number. */
export const MAX_LISTED_DEGREE = 8;

/** An element of a `SymmetricGroup`: its place in dictionary order, so that the identity is 0. */
export type Element = number;

export interface Subgroup {
  readonly generators: readonly Element[];
  readonly elements: Uint16Array;
}

export const TRIVIAL: Subgroup = { generators: [], elements: Uint16Array.of(0) };

function dictionaryOrder(points: readonly number[]): number[][] {
  if (points.length === 0) return [[]];
  return points.flatMap((first, i) => dictionaryOrder(points.toSpliced(i, 1)).map((rest) => [first, ...rest]));
}

/** The number of values that four packed images can take. */
const HALF: number = 2 ** 12;

function pack(p: Permutation): number {
  let bits = 0;
  for (let point = 0; point < MAX_LISTED_DEGREE; point++) bits |= (point < p.length ? p[point] : point) << (3 * point);
  return bits;
}

/** The field at `shift` of the product of two packed permutations. */
function through(first: number, second: number, shift: number): number {
  return ((second >> (3 * ((first >> shift) & 7))) & 7) << shift;
}

/** All the permutations of a few points, numbered, for work that multiplies millions of them. */
export class SymmetricGroup {
  readonly order: number;
  readonly permutations: readonly Permutation[];
  readonly inverses: Uint16Array;
  /** For each element, the lengths of its cycles, longest first, without the fixed points. */
  readonly cycleTypes: readonly (readonly number[])[];
  /** Each element's images, three bits each, with point 0 lowest. Points beyond the degree stay in place. */
  private readonly packed: Int32Array;
  /** An element's number is the sum of a part that its first four images decide and a part that its last four do. */
  private readonly fronts: Uint16Array = new Uint16Array(HALF);
  private readonly backs: Uint16Array = new Uint16Array(HALF);
  /** For an element whose order is a power of a prime p, its p-th power; otherwise -1. */
  private readonly primePowers: Int32Array;
  private readonly whole: Uint16Array;
  private readonly even: Uint16Array;
  /** Scratch space for `extend`, which would otherwise spend most of its time on allocating. */
  private readonly found: Uint16Array;
  private readonly isFound: Uint8Array;

  constructor(readonly degree: number) {
    if (!Number.isInteger(degree) || degree < 1 || degree > MAX_LISTED_DEGREE) {
      throw new GatefoldError(`subgroups are listed for 1 to ${MAX_LISTED_DEGREE} inputs, not ${degree}`);
    }
    this.permutations = dictionaryOrder(identity(degree));
    this.order = this.permutations.length;
    this.whole = new Uint16Array(this.order).map((_, element) => element);
    this.found = new Uint16Array(this.order);
    this.isFound = new Uint8Array(this.order);
    this.packed = Int32Array.from(this.permutations, pack);
    for (const [element, bits] of this.packed.entries()) {
      const front = bits % HALF;
      if (element > 0 && front !== this.packed[element - 1] % HALF) this.fronts[front] = element;
      this.backs[bits >> 12] = element - this.fronts[front];
    }
    this.inverses = this.whole.map((element) => {
      const bits = pack(inverse(this.permutations[element]));
      return this.fronts[bits % HALF] + this.backs[bits >> 12];
    });
    this.cycleTypes = this.permutations.map((p) =>
      cyclesOf(p)
        .map(({ length }) => length)
        .sort((a, b) => b - a),
    );
    this.even = this.whole.filter((element) => this.isEven(element));
    this.primePowers = Int32Array.from(this.whole, (element) => this.primePower(element));
  }

  multiply(first: Element, second: Element): Element {
    const a = this.packed[first];
    const b = this.packed[second];
    const front = through(a, b, 0) | through(a, b, 3) | through(a, b, 6) | through(a, b, 9);
    const back = through(a, b, 12) | through(a, b, 15) | through(a, b, 18) | through(a, b, 21);
    return this.fronts[front] + this.backs[back >> 12];
  }

  /** What `element` becomes when the points are renamed by `by`. */
  conjugate(element: Element, by: Element): Element {
    return this.multiply(this.multiply(this.inverses[by], element), by);
  }

  /** A 1 for each of these elements, and a 0 for every other. */
  flags(elements: Uint16Array, flags: Uint8Array = new Uint8Array(this.order)): Uint8Array {
    flags.fill(0);
    for (let i = 0; i < elements.length; i++) flags[elements[i]] = 1;
    return flags;
  }

  /**
   * Whether `element` lies just outside a subgroup: its order is a power of a prime p, and its p-th power is inside.
   * Every larger subgroup holds such an element.
   */
  borders(members: Uint8Array, element: Element): boolean {
    return !members[element] && this.primePowers[element] >= 0 && members[this.primePowers[element]] === 1;
  }

  /** The subgroup that `inner` and one more element generate, built a coset at a time (Dimino). */
  extend(inner: Subgroup, element: Element): Subgroup {
    const generators = [...inner.generators, element];
    const members = this.flags(inner.elements, this.isFound);
    const size = inner.elements.length;
    // Above four points, only the alternating group and the whole are larger than a point's stabiliser.
    const most = this.degree > 4 ? this.order / this.degree : this.order;
    const elements = this.found;
    elements.set(inner.elements);
    let count = size;
    for (let coset = 0; coset < count; coset += size) {
      for (const generator of generators) {
        const next = this.multiply(elements[coset], generator);
        if (members[next]) continue;
        if (count + size > most) {
          return { generators, elements: generators.every((g) => this.isEven(g)) ? this.even : this.whole };
        }
        for (let i = 0; i < size; i++) {
          elements[count] = this.multiply(elements[i], next);
          members[elements[count++]] = 1;
        }
      }
    }
    return { generators, elements: elements.slice(0, count) };
  }

  private isEven(element: Element): boolean {
    return this.cycleTypes[element].reduce((swaps, length) => swaps + length - 1, 0) % 2 === 0;
  }

  private primePower(element: Element): number {
    const lengths = this.cycleTypes[element];
    const prime = [2, 3, 5, 7].find((p) => lengths.every((length) => p ** 3 % length === 0));
    if (prime === undefined) return -1;
    let power = element;
    for (let i = 1; i < prime; i++) power = this.multiply(power, element);
    return power;
  }
}
