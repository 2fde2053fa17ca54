import { withCommas } from '../../base/text.js';
import { FALSE, TRUE } from '../aig.js';
import type { Cube } from '../cover.js';
import type { Bdd } from './bdd.js';
import { BddOverflow, type Edge } from './node-store.js';

/** A cover with its shared parts kept shared: the cubes that need a variable at 0, at 1, and at neither. */
interface SharedCover {
  readonly covered: Edge;
  readonly cubes: number;
  readonly split?: { variable: number; low: SharedCover; high: SharedCover; either: SharedCover };
}

const NOTHING: SharedCover = { covered: FALSE, cubes: 0 };
const EVERYTHING: SharedCover = { covered: TRUE, cubes: 1 };

/**
 * An irredundant sum of primes that covers `lower` and stays within `upper` (Minato and Morreale).
 * Throws `BddOverflow` if it would have more than `maxCubes` cubes.
 */
export function coverFromBdd(bdd: Bdd, lower: Edge, upper: Edge = lower, maxCubes = 1_000_000): Cube[] {
  const known = new Map<string, SharedCover>();

  function* solve(must: Edge, may: Edge): Generator<[must: Edge, may: Edge], SharedCover, SharedCover> {
    const variable = bdd.variableAt[Math.min(bdd.level(must), bdd.level(may))];
    const [must0, must1] = [bdd.branch(must, variable, 0), bdd.branch(must, variable, 1)];
    const [may0, may1] = [bdd.branch(may, variable, 0), bdd.branch(may, variable, 1)];
    const low = yield [bdd.and(must0, may1 ^ 1), may0];
    const high = yield [bdd.and(must1, may0 ^ 1), may1];
    const left = bdd.or(bdd.and(must0, low.covered ^ 1), bdd.and(must1, high.covered ^ 1));
    const either = yield [left, left === FALSE ? TRUE : bdd.and(may0, may1)];
    const cubes = low.cubes + high.cubes + either.cubes;
    if (cubes > maxCubes) throw new BddOverflow('size', `the cover outgrew ${withCommas(maxCubes)} cubes`);
    const covered = bdd.or(bdd.node(variable, low.covered, high.covered), either.covered);
    const cover = { covered, cubes, split: { variable, low, high, either } };
    known.set(`${must} ${may}`, cover);
    return cover;
  }

  // The calls are generators on a stack of our own, since they nest as deeply as there are variables.
  const calls: ReturnType<typeof solve>[] = [];
  const call = (must: Edge, may: Edge): SharedCover => {
    const cover = must === FALSE ? NOTHING : may === TRUE ? EVERYTHING : known.get(`${must} ${may}`);
    if (!cover) calls.push(solve(must, may));
    return cover ?? NOTHING;
  };
  let answer = call(lower, upper);
  while (calls.length > 0) {
    const step = calls[calls.length - 1].next(answer);
    if (step.done) calls.pop();
    answer = step.done ? step.value : call(...step.value);
  }
  return listCubes(answer);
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
