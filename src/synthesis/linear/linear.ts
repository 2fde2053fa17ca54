// After Maurer, "Using GF(2) Matrices in Simulation and Logic Synthesis", sections 5 and 6.
import type { Circuit } from '../../logic/circuit.js';
import type { Minimization, TwoLevel } from '../minimize/result.js';
import type { Context } from '../minimize/single.js';
import { twoLevel } from '../minimize/two-level.js';
import { type Basis, BasisSpace } from './basis-space.js';
import { basisKey, promisingBases } from './search.js';
import { xorNetwork } from './xor-network.js';

/** The search tries every pair of inputs. */
export const MAX_LINEAR_SEARCH_INPUTS = 512;
/** Beyond the first, bases are minimised in full while they have taken fewer steps than this. */
const JUDGING_STEPS = 60_000_000;
/** What minimising an output costs apart from the steps that it counts. */
const STEPS_PER_OUTPUT = 30_000;

interface Judged {
  readonly basis: Basis;
  readonly cover: TwoLevel;
}

/** The best cover found behind a layer of XOR gates, which is `plain` itself unless some layer does better. */
export function minimizeLinear(circuit: Circuit, plain: TwoLevel, context: Context, separate: boolean): Minimization {
  const space =
    plain.cubes > 1 || plain.undecided > 0
      ? context.effort.attempt(Number.POSITIVE_INFINITY, () => new BasisSpace(circuit, context))
      : undefined;
  const cover = space ? bestCover(circuit, space, plain, context, separate) : plain;
  const matrix = circuit.inputs.map((name) => cover.inputs.map((sum) => Number(sum.includes(name))).join(''));
  return { ...cover, matrix, plain };
}

/** The estimate misses what outputs can share, so the finalists, and then the winner's neighbours, are minimised. */
function bestCover(
  circuit: Circuit,
  space: BasisSpace,
  plain: TwoLevel,
  context: Context,
  separate: boolean,
): TwoLevel {
  const { effort } = context;
  const finalists = promisingBases(circuit, space, context);
  let best: Judged = { basis: space.identity, cover: plain };
  const tried = new Set([basisKey(space.identity)]);
  const limit = effort.used + JUDGING_STEPS * effort.scale;
  const judge = (basis: Basis): void => {
    if (tried.has(basisKey(basis)) || effort.used > limit || effort.budget.spent) return;
    tried.add(basisKey(basis));
    effort.spend(STEPS_PER_OUTPUT * circuit.outputs.length);
    const cover = behindXors(twoLevel(space.circuitOf(basis), context, { separate }), basis, circuit.inputs);
    if (isBetter(cover, best.cover)) best = { basis, cover };
  };
  finalists.forEach(judge);
  for (let centre: Basis | undefined; centre !== best.basis && effort.used <= limit; ) {
    const from = best.basis;
    centre = from;
    const neighbours = effort.attempt(JUDGING_STEPS / 4, () =>
      space.moves(from).map((move) => space.moved(from, move)),
    );
    neighbours?.sort((a, b) => a.cost - b.cost).forEach(judge);
  }
  return best.cover;
}

/** A cover of more outputs wins, then one with fewer cubes, then one with fewer gate inputs. */
function isBetter(a: TwoLevel, b: TwoLevel): boolean {
  return (a.undecided - b.undecided || a.cubes - b.cubes || a.literals + 2 * a.xors - b.literals - 2 * b.xors) < 0;
}

/** A cover of a basis's new inputs, told in terms of the old ones. The inputs that it does not use are dropped. */
function behindXors(cover: TwoLevel, basis: Basis, names: readonly string[]): TwoLevel {
  const used = basis.sums.map((_, column) => cover.rows.some((row) => row.inputs[column] !== '-'));
  const sums = basis.sums.filter((_, column) => used[column]);
  return {
    ...cover,
    xors: xorNetwork(sums, names.length).gates.length,
    inputs: sums.map((sum) => sum.map((input) => names[input])),
    rows: cover.rows.map(({ inputs, outputs }) => ({
      inputs: [...inputs].filter((_, i) => used[i]).join(''),
      outputs,
    })),
  };
}
