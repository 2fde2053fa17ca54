import { GatefoldError } from '../base/errors.js';
import type { Action } from './action.js';
import { compose, identity, inverse, isIdentity, type Permutation } from './permutation.js';

/** The images that one chain may compute, a matter of some seconds, and the images that it may store. */
const MAX_WORK: number = 2 ** 31;
const MAX_STORED: number = 2 ** 26;

export class GroupTooIntricate extends GatefoldError {}

interface Level {
  readonly base: number;
  readonly generators: Permutation[];
  /** For each point in the orbit of `base`, an element that takes `base` there, and its inverse. */
  readonly cosets: Map<number, { readonly there: Permutation; readonly back: Permutation }>;
}

/** A product that is known to lie in the stabiliser at `depth`, and has yet to be placed. */
interface Pending {
  readonly depth: number;
  readonly coset: Permutation;
  readonly generator: Permutation;
}

/** Deterministic Schreier–Sims, in the form of Knuth's "Efficient Representation of Perm Groups". */
export class StabiliserChain {
  private readonly levels: Level[] = [];
  private readonly pending: Pending[] = [];
  private work = 0;
  private stored = 0;

  constructor({ generators }: Action) {
    for (const generator of generators) {
      this.addGenerator(0, generator);
      // Last in, first out: a level is complete before anything from above is sifted through it.
      for (let next = this.pending.pop(); next; next = this.pending.pop()) this.place(next);
    }
  }

  get order(): bigint {
    return this.levels.reduce((order, { cosets }) => order * BigInt(cosets.size), 1n);
  }

  contains(p: Permutation, from: number = 0): boolean {
    let rest = p;
    for (let depth = from; depth < this.levels.length; depth++) {
      const { base, cosets } = this.levels[depth];
      if (rest[base] === base) continue;
      const coset = cosets.get(rest[base]);
      if (!coset) return false;
      rest = this.product(rest, coset.back);
    }
    return isIdentity(rest);
  }

  private product(first: Permutation, second: Permutation): Permutation {
    this.work += first.length;
    return compose(first, second);
  }

  private addGenerator(depth: number, generator: Permutation): void {
    if (this.contains(generator, depth)) return;
    if (depth === this.levels.length) {
      const base = generator.findIndex((image, point) => image !== point);
      const stay = identity(generator.length);
      this.levels.push({ base, generators: [], cosets: new Map([[base, { there: stay, back: stay }]]) });
    }
    const level = this.levels[depth];
    level.generators.push(generator);
    for (const { there } of level.cosets.values()) this.pending.push({ depth, coset: there, generator });
  }

  private place({ depth, coset, generator }: Pending): void {
    if (this.work > MAX_WORK || this.stored > MAX_STORED) {
      throw new GroupTooIntricate(`this group on ${coset.length} points is too intricate for its order to be found`);
    }
    const level = this.levels[depth];
    const element = this.product(coset, generator);
    const known = level.cosets.get(element[level.base]);
    if (known) {
      this.addGenerator(depth + 1, this.product(element, known.back));
      return;
    }
    this.stored += 2 * element.length;
    level.cosets.set(element[level.base], { there: element, back: inverse(element) });
    for (const next of level.generators) this.pending.push({ depth, coset: element, generator: next });
  }
}
