import { type Action, distinctGenerators, orbitsOf } from './action.js';
import { type Membership, membershipOf } from './membership.js';
import { checkPermutation, isPermutation, type Permutation } from './permutation.js';

/** The group that some permutations of the points below `degree` generate. */
export class PermutationGroup implements Action {
  readonly degree: number;
  /** As given, less the identity and repeats. */
  readonly generators: readonly Permutation[];
  #membership: Membership | undefined;

  constructor(degree: number, generators: readonly Permutation[] = []) {
    for (const generator of generators) checkPermutation(generator, degree);
    this.degree = degree;
    this.generators = distinctGenerators(generators);
  }

  get order(): bigint {
    this.#membership ??= membershipOf(this);
    return this.#membership.order;
  }

  contains(p: Permutation): boolean {
    this.#membership ??= membershipOf(this);
    return isPermutation(p, this.degree) && this.#membership.contains(p);
  }

  /** Every orbit, with the fixed points, ascending. */
  orbits(): number[][] {
    return orbitsOf(this);
  }
}

export function groupOf({ degree, generators }: Action): PermutationGroup {
  return new PermutationGroup(degree, generators);
}
