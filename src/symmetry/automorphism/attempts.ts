import { Attempt, type AttemptSetup } from './attempt.js';
import type { Mismatch } from './evidence.js';
import { Abandoned } from './refiner.js';

export type Outcome<Result> =
  | { readonly status: 'finished'; readonly result: Result }
  | ({ readonly status: 'mismatch' } & Mismatch)
  | { readonly status: 'undecided' };

/**
 * Makes attempts, each with more evidence or longer proofs than the one before, until `search` returns a result or the
 * budget is spent. `search` is given an attempt whose path is ready, and returns nothing if doubts spoil its answer.
 */
export async function makeAttempts<Result>(
  setup: Omit<AttemptSetup, 'proofWork'>,
  search: (attempt: Attempt) => Promise<Result | undefined>,
): Promise<Outcome<Result>> {
  const { evidence, budget } = setup;
  const [{ root }] = evidence.sides;
  const { parameters, sides } = evidence;
  const nodes = sides[0].ports.aig.size + sides[sides.length - 1].ports.aig.size;
  let proofWork = parameters.proofWork + parameters.proofWorkPerNode * nodes;
  // The number of cells with which an attempt last ran into too many dead ends.
  let stuckAt: number | undefined;
  if (evidence.needsBddsFirst) await evidence.gatherMore();
  while (!budget.spent) {
    let attempt: Attempt | undefined;
    try {
      let mismatch = evidence.refineRoots();
      // Counterexamples that split no cell have not helped.
      if (!mismatch && stuckAt !== undefined && (stuckAt === root.cells || evidence.effort === 0)) {
        await evidence.gatherMore();
        mismatch = evidence.refineRoots() ?? evidence.splitByTrials();
      }
      if (mismatch) return { status: 'mismatch', ...mismatch };
      attempt = new Attempt({ ...setup, proofWork });
      await attempt.findPath();
      const result = await search(attempt);
      if (result !== undefined) return { status: 'finished', result };
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
    }
    stuckAt = attempt?.stuck ? root.cells : undefined;
    if (attempt?.doubts) proofWork *= parameters.proofGrowth;
  }
  return { status: 'undecided' };
}
