import { SOLVER_DEFAULTS, type SolverParameters } from '../sat/solver.js';
import { FRAIG_DEFAULTS, type FraigParameters } from './fraig.js';

/** Every tuning constant of the portfolio. None of them can change a verdict, other than to or from undecided. */
export interface ProofParameters extends FraigParameters, SolverParameters {
  /** The allowance of the first round: this much work, and so much more for each node of the miter. */
  readonly firstWork: number;
  readonly firstWorkPerNode: number;
  /** Each round multiplies the allowance, and the fraig's limit on conflicts, by this. */
  readonly growth: number;
  /** Exhaustive simulation takes roots of at most this many inputs; at most 36. */
  readonly exhaustiveInputs: number;
  /** The most nodes in a BDD; each takes about 30 bytes. */
  readonly bddNodes: number;
}

export const PROOF_DEFAULTS: ProofParameters = {
  ...SOLVER_DEFAULTS,
  ...FRAIG_DEFAULTS,
  firstWork: 4000,
  firstWorkPerNode: 1,
  growth: 4,
  exhaustiveInputs: 36,
  bddNodes: 2 ** 23,
};
