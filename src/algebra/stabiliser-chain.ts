import { GatefoldError } from '../base/errors.js';
import type { Action } from './action.js';
import type { Permutation } from './permutation.js';

/** The images that one chain may compute, a matter of some seconds, and the images that it may store. */
const MAX_WORK: number = 2 ** 31;
const MAX_STORED: number = 2 ** 26;

export class GroupTooIntricate extends GatefoldError {}

/** A permutation in as few bytes as will do, since a large chain waits on memory. */
type Images = Uint16Array | Uint32Array;

function newImages(degree: number): Images {
  return degree <= 2 ** 16 ? new Uint16Array(degree) : new Uint32Array(degree);
}

interface Level {
  readonly base: number;
  readonly generators: Images[];
  /** For each point in the orbit of `base`, an element that takes it back to `base`. */
  readonly backs: Map<number, Images>;
}

/** A step from a point of the orbit at `depth`, by a generator of that level, that has yet to be followed. */
interface Pending {
  readonly depth: number;
  readonly point: number;
  readonly generator: Images;
}

function firstMoved(p: Images): number {
  for (let point = 0; point < p.length; point++) if (p[point] !== point) return point;
  return -1;
}

/** Makes `first` the product that does it and then `second`. */
function multiplyInto(first: Images, second: Images): void {
  for (let point = 0; point < first.length; point++) first[point] = second[first[point]];
}

/** Makes `result` the product that undoes `first` and then does `second`. */
function divideInto(result: Images, first: Images, second: Images): Images {
  for (let point = 0; point < first.length; point++) result[first[point]] = second[point];
  return result;
}

/** Deterministic Schreier–Sims, in the form of Knuth's "Efficient Representation of Perm Groups". */
export class StabiliserChain {
  private readonly levels: Level[] = [];
  private readonly pending: Pending[] = [];
  /** Scratch space, since nearly every product is sifted to the identity and dropped. */
  private readonly product: Images;
  private readonly rest: Images;
  private work = 0;
  private stored = 0;

  constructor({ degree, generators }: Action) {
    this.product = newImages(degree);
    this.rest = newImages(degree);
    for (const generator of generators) {
      this.product.set(generator);
      this.addGenerator(0, this.product);
      // Last in, first out: a level is complete before anything from above is sifted through it.
      for (let next = this.pending.pop(); next; next = this.pending.pop()) this.follow(next);
    }
  }

  get order(): bigint {
    return this.levels.reduce((order, { backs }) => order * BigInt(backs.size), 1n);
  }

  contains(p: Permutation | Images, from: number = 0): boolean {
    const { rest, levels } = this;
    rest.set(p);
    for (let depth = from; depth < levels.length; depth++) {
      const { base, backs } = levels[depth];
      if (rest[base] === base) continue;
      const back = backs.get(rest[base]);
      if (!back) return false;
      multiplyInto(rest, back);
      this.work += rest.length;
    }
    return firstMoved(rest) < 0;
  }

  private addGenerator(depth: number, element: Images): void {
    if (this.contains(element, depth)) return;
    const generator = element.slice();
    if (depth === this.levels.length) {
      const base = firstMoved(generator);
      const stay = element.map((_, point) => point);
      this.levels.push({ base, generators: [], backs: new Map([[base, stay]]) });
    }
    const level = this.levels[depth];
    level.generators.push(generator);
    for (const point of level.backs.keys()) this.pending.push({ depth, point, generator });
  }

  /** A step either reaches a new point, or closes a loop that fixes the base and so belongs to the next level. */
  private follow({ depth, point, generator }: Pending): void {
    const degree = generator.length;
    if (this.work > MAX_WORK || this.stored > MAX_STORED) {
      throw new GroupTooIntricate(`this group on ${degree} points is too intricate for its order to be found`);
    }
    this.work += 2 * degree;
    const { backs, generators } = this.levels[depth];
    const back = backs.get(point) as Images;
    const image = generator[point];
    const known = backs.get(image);
    if (known) {
      multiplyInto(divideInto(this.product, back, generator), known);
      this.addGenerator(depth + 1, this.product);
      return;
    }
    this.stored += degree;
    backs.set(image, divideInto(newImages(degree), generator, back));
    for (const next of generators) this.pending.push({ depth, point: image, generator: next });
  }
}
