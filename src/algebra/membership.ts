// The order of a group and its membership test. A stabiliser chain for S1000 would take gigabytes, so whatever is
// large for a plain reason is peeled off first, and Schreier–Sims gets the rest.
import { Random } from '../base/random.js';
import {
  type Action,
  actionOnBlocks,
  actionOnPoints,
  type Blocks,
  blockNumbers,
  blocksJoining,
  copiedOrbits,
  orbitsOf,
  separateSupports,
} from './action.js';
import { compose, cyclesOf, factorial, isEven, isPermutation, movedPoints, type Permutation } from './permutation.js';
import { StabiliserChain } from './stabiliser-chain.js';

export interface Membership {
  readonly order: bigint;
  contains(p: Permutation): boolean;
}

/** Below this degree a chain is as quick as looking for a witness to Jordan's theorem. */
const LEAST_GIANT_DEGREE = 16;
const GIANT_TRIES = 300;

export function membershipOf(action: Action): Membership {
  const supports = separateSupports(action);
  if (supports[0]?.length !== action.degree || action.degree === 0) return directProduct(action, supports);
  return overSwaps(action) ?? withoutCopies(action) ?? giant(action) ?? new StabiliserChain(action);
}

/** The group induced on some blocks. Its test also fails a permutation that breaks up a block. */
function onBlocks(degree: number, blocks: Blocks, induced: Action): Membership {
  const numbers = blockNumbers(degree, blocks);
  const inner = membershipOf(induced);
  return {
    order: inner.order,
    contains(p: Permutation): boolean {
      const images = blocks.map((block) => numbers[p[block[0]]]);
      const whole = blocks.every((block, i) => block.every((point) => numbers[p[point]] === images[i]));
      return whole && isPermutation(images, blocks.length) && inner.contains(images);
    },
  };
}

function onPoints(action: Action, points: readonly number[]): Membership {
  const singletons = points.map((point) => [point]);
  return onBlocks(action.degree, singletons, actionOnPoints(action, points));
}

function directProduct(action: Action, supports: Blocks): Membership {
  const numbers = blockNumbers(action.degree, supports);
  const factors = supports.map((points) => {
    const generators = action.generators.filter((p) => points.some((point) => p[point] !== point));
    return onPoints({ degree: action.degree, generators }, points);
  });
  return {
    order: factors.reduce((order, factor) => order * factor.order, 1n),
    contains: (p) => movedPoints(p).every((point) => numbers[point] >= 0) && factors.every((f) => f.contains(p)),
  };
}

/** The conjugates of a swap generate a full symmetric group on each of some blocks; the quotient permutes those. */
function overSwaps(action: Action): Membership | undefined {
  const swaps = action.generators.map(movedPoints).filter(({ length }) => length === 2);
  if (swaps.length === 0) return undefined;
  const blocks = blocksJoining(action, swaps);
  const quotient = onBlocks(action.degree, blocks, actionOnBlocks(action, blocks));
  return { ...quotient, order: blocks.reduce((order, { length }) => order * factorial(length), quotient.order) };
}

/** An orbit that moves in step with another adds nothing to the order. */
function withoutCopies(action: Action): Membership | undefined {
  const { kept, originals } = copiedOrbits(action);
  if (originals.size === 0) return undefined;
  const core = onPoints(action, kept);
  const orbit = blockNumbers(action.degree, orbitsOf(action));
  const follows = (p: Permutation, point: number, original: number): boolean =>
    orbit[p[point]] === orbit[point] && originals.get(p[point]) === p[original];
  return {
    order: core.order,
    contains: (p) => [...originals].every(([point, original]) => follows(p, point, original)) && core.contains(p),
  };
}

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return n > 1;
}

/** By Jordan, a transitive group with a cycle of prime length between n/2 and n - 2 holds every even permutation. */
function giant(action: Action): Membership | undefined {
  const { degree, generators } = action;
  if (degree < LEAST_GIANT_DEGREE || orbitsOf(action).length > 1) return undefined;
  const random = new Random();
  const pool = [...generators, ...generators, ...generators];
  let element = pool[0];
  for (let i = 0; i < GIANT_TRIES + 10 * pool.length; i++) {
    const at = random.below(pool.length);
    pool[at] = compose(pool[at], element);
    element = compose(element, random.pick(pool));
    if (!cyclesOf(element).some(({ length }) => 2 * length > degree && length < degree - 2 && isPrime(length)))
      continue;
    if (generators.every(isEven)) return { order: factorial(degree) / 2n, contains: isEven };
    return { order: factorial(degree), contains: () => true };
  }
  return undefined;
}
