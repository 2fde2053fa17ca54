import { SOLVER_DEFAULTS, type SolverParameters } from '../sat/solver.js';
import { FRAIG_DEFAULTS, type FraigParameters } from './fraig.js';
import { SWEEP_PATIENCE } from './sweep.js';

/** Every tuning constant of the portfolio. None of them can change a verdict, other than to or from undecided. */
export interface ProofParameters extends FraigParameters, SolverParameters {
  /** The allowance of the first round: this much work, and so much more for each node of the miter. */
  readonly firstWork: number;
  readonly firstWorkPerNode: number;
  /** Each round multiplies the allowance, and the fraig's conflicts and patience, by this. */
  readonly growth: number;
  /** The allowance is never less than this part of the work done so far, so that the engines keep pace with the fraig. */
  readonly pace: number;
  /** Exhaustive simulation takes roots of at most this many inputs; at most 36. */
  readonly exhaustiveInputs: number;
  /** The most nodes in a BDD; each takes about 30 bytes. */
  readonly bddNodes: number;
  /** A miter is split into cases on at most this many inputs, each of whose two values remove this share of it in all. */
  readonly caseDepth: number;
  readonly caseGain: number;
}

export const PROOF_DEFAULTS: ProofParameters = {
  ...SOLVER_DEFAULTS,
  ...FRAIG_DEFAULTS,
  conflicts: 1000,
  patience: SWEEP_PATIENCE,
  firstWork: 4000,
  firstWorkPerNode: 1,
  growth: 4,
  pace: 0.05,
  exhaustiveInputs: 36,
  bddNodes: 2 ** 23,
  caseDepth: 6,
  caseGain: 0.15,
};
