import { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import type { Aig, Literal } from '../aig.js';
import type { Engine } from './engine.js';
import { ENGINES } from './engines/list.js';
import { Goals } from './goals.js';
import type { Miter } from './miter.js';
import { PROOF_DEFAULTS, type ProofParameters } from './parameters.js';
import type { Proof } from './proof.js';

export interface ProofOptions {
  readonly budget?: Budget;
  readonly seed?: number;
  /** Decide every root, rather than stop at the first that is refuted. Default false. */
  readonly each?: boolean;
  /** The engines, in the order of their turns. Default `ENGINES`. */
  readonly engines?: readonly Engine[];
  readonly parameters?: Partial<ProofParameters>;
  /** Hears how many of the roots are decided. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Engines that cannot decide a miter may also do no work, so the rounds end although the budget never would. */
const MAX_ROUNDS = 24;

/**
 * Proves each root of a miter false on every pattern, or finds a pattern on which it is true. The engines take turns,
 * with an allowance of work that grows from round to round, so the same seed always takes the same route.
 */
export async function proveMiter(miter: Miter, options: ProofOptions = {}): Promise<Proof> {
  const { budget = new Budget(), engines = ENGINES, onProgress } = options;
  const parameters = { ...PROOF_DEFAULTS, ...options.parameters };
  const random = new Random(options.seed);
  const goals = new Goals(miter, budget, options.each);
  const firstAllowance = parameters.firstWork + parameters.firstWorkPerNode * miter.aig.size;
  const firstWork = budget.stats.work;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (const engine of engines) {
      if (goals.settled || budget.spent) return goals.proof();
      const paced = parameters.pace * (budget.stats.work - firstWork);
      const work = engine.share(round) * Math.max(paced, firstAllowance * parameters.growth ** round);
      if (work === 0) continue;
      const { proved, refuted } = goals;
      const stop = budget.stats.start(engine.name);
      await engine.run(goals, { round, budget: budget.part(work), random, parameters });
      stop();
      budget.stats.of(engine.name).proved += goals.proved - proved;
      budget.stats.of(engine.name).refuted += goals.refuted - refuted;
      onProgress?.(goals.proved + goals.refuted, miter.roots.length);
    }
  }
  return goals.proof();
}

/** `proveMiter` for some literals of a graph. */
export function proveFalse(aig: Aig, roots: readonly Literal[], options: ProofOptions = {}): Promise<Proof> {
  return proveMiter({ aig, roots }, options);
}
