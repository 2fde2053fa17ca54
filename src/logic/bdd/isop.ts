import { withCommas } from '../../base/text.js';
import { FALSE, TRUE } from '../aig.js';
import type { Cube } from '../cover.js';
import type { Bdd } from './bdd.js';
import { BddOverflow, type Edge } from './node-store.js';
import { TupleSet } from './tuple-set.js';

/** A cover with its shared parts kept shared: the cubes that need a variable at 0, at 1, and at neither. */
export interface SharedCover {
  readonly covered: Edge;
  readonly cubes: number;
  readonly literals: number;
  readonly split?: { variable: number; low: SharedCover; high: SharedCover; either: SharedCover };
}

/** A cover being worked out. `parts` gathers those of its split, in order. */
interface Call {
  readonly number: number;
  readonly lower: Edge;
  readonly upper: Edge;
  readonly variable: number;
  readonly parts: SharedCover[];
}

const NOTHING: SharedCover = { covered: FALSE, cubes: 0, literals: 0, split: undefined };
const EVERYTHING: SharedCover = { covered: TRUE, cubes: 1, literals: 0, split: undefined };

/**
 * An irredundant sum of primes that covers `lower` and stays within `upper` (Minato and Morreale).
 * Throws `BddOverflow` if it would have more than `maxCubes` cubes.
 */
export function coverFromBdd(bdd: Bdd, lower: Edge, upper: Edge = lower, maxCubes = 1_000_000): Cube[] {
  return listCubes(new Isop(bdd, maxCubes).cover(lower, upper));
}

/** Makes such covers without listing their cubes, and remembers them. It is out of date once garbage is collected. */
export class Isop {
  private readonly bounds: TupleSet = new TupleSet();
  private readonly covers: (SharedCover | undefined)[] = [];

  constructor(
    private readonly bdd: Bdd,
    private readonly maxCubes: number = Number.POSITIVE_INFINITY,
  ) {}

  /** The number of covers remembered. */
  get size(): number {
    return this.covers.length;
  }

  cover(lower: Edge, upper: Edge): SharedCover {
    // The calls nest as deeply as there are variables, so they have a stack of their own.
    const calls: Call[] = [];
    let answer = this.call(lower, upper, calls);
    while (!answer || calls.length > 0) {
      if (answer) calls[calls.length - 1].parts.push(answer);
      answer = this.resume(calls[calls.length - 1], calls);
    }
    return answer;
  }

  /** The cover if it is known; otherwise a call for it goes on the stack. */
  private call(lower: Edge, upper: Edge, calls: Call[]): SharedCover | undefined {
    if (lower === FALSE || upper === TRUE) return lower === FALSE ? NOTHING : EVERYTHING;
    const { bdd, covers } = this;
    const number = this.bounds.add(lower, upper, 0, 0);
    if (number === covers.length) covers.push(undefined);
    if (covers[number]) return covers[number];
    bdd.checkStep(number);
    const variable = bdd.variableAt[Math.min(bdd.level(lower), bdd.level(upper))];
    calls.push({ number, lower, upper, variable, parts: [] });
    return undefined;
  }

  private resume({ number, lower, upper, variable, parts }: Call, calls: Call[]): SharedCover | undefined {
    const { bdd } = this;
    const lower0 = bdd.branch(lower, variable, 0);
    const lower1 = bdd.branch(lower, variable, 1);
    const upper0 = bdd.branch(upper, variable, 0);
    const upper1 = bdd.branch(upper, variable, 1);
    if (parts.length === 0) return this.call(bdd.and(lower0, upper1 ^ 1), upper0, calls);
    if (parts.length === 1) return this.call(bdd.and(lower1, upper0 ^ 1), upper1, calls);
    const [low, high, either] = parts;
    if (!either) {
      const left = bdd.or(bdd.and(lower0, low.covered ^ 1), bdd.and(lower1, high.covered ^ 1));
      return left === FALSE ? NOTHING : this.call(left, bdd.and(upper0, upper1), calls);
    }
    const cubes = low.cubes + high.cubes + either.cubes;
    if (cubes > this.maxCubes) throw new BddOverflow('size', `the cover outgrew ${withCommas(this.maxCubes)} cubes`);
    const literals = low.literals + low.cubes + high.literals + high.cubes + either.literals;
    const covered = lower === upper ? lower : bdd.or(bdd.node(variable, low.covered, high.covered), either.covered);
    calls.pop();
    this.covers[number] = { covered, cubes, literals, split: { variable, low, high, either } };
    return this.covers[number];
  }
}

function listCubes(root: SharedCover): Cube[] {
  const cubes: Cube[] = [];
  const path: number[] = [];
  const pending: { cover: SharedCover; depth: number; entry?: number }[] = [{ cover: root, depth: 0 }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    if (item.cover.cubes === 0) continue;
    path.length = item.depth;
    if (item.entry !== undefined) path.push(item.entry);
    const { split } = item.cover;
    const depth = path.length;
    if (split) {
      pending.push(
        { cover: split.either, depth },
        { cover: split.high, depth, entry: 2 * split.variable },
        { cover: split.low, depth, entry: 2 * split.variable + 1 },
      );
    } else cubes.push(path.toSorted((a, b) => a - b));
  }
  return cubes;
}
