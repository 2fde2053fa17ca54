/**
 * The tuning constants of the pair search. None of them can change an answer, other than to or from undecided.
 * Work is in the units of `Budget`, of about a microsecond.
 */
export interface PairParameters {
  /** The most outputs that are simulated together, and the most memory that their ledgers take. */
  readonly batchOutputs: number;
  readonly batchMegabytes: number;
  /** The most memory for what is known of the outputs that wait for a later round. */
  readonly snapshotMegabytes: number;
  /** The conflicts that a SAT query may take in the first round. */
  readonly quickConflicts: number;
  /** The work that SAT gets in the first round before small BDDs are tried: this much, and more for each gate and output. */
  readonly quickWork: number;
  readonly quickWorkPerGate: number;
  readonly quickWorkPerOutput: number;
  /** The work for sweeping the open outputs' logic after the first round, for each of its nodes. */
  readonly sweepWorkPerNode: number;
  /** The fruitless work that a batch may do in the second round. Each later round allows `roundGrowth` times more. */
  readonly roundWork: number;
  readonly roundGrowth: number;
  /** An engine's first slice of a round's work. Its slices double for as long as they achieve nothing. */
  readonly firstSlice: number;
  /** A slice counts as an achievement if it settles an output, or this share of what is open. */
  readonly achievement: number;
  /** The most nodes in a BDD. With the room that queries may take, each needs about 100 bytes. */
  readonly bddNodes: number;
  /** The most inputs of an output that is decided from its truth table. */
  readonly tableInputs: number;
}

export const PAIR_DEFAULTS: PairParameters = {
  batchOutputs: 256,
  batchMegabytes: 128,
  snapshotMegabytes: 256,
  quickConflicts: 200,
  quickWork: 100_000,
  quickWorkPerGate: 3,
  quickWorkPerOutput: 4000,
  sweepWorkPerNode: 20,
  roundWork: 1e6,
  roundGrowth: 4,
  firstSlice: 1 / 16,
  achievement: 0.01,
  bddNodes: 6e6,
  tableInputs: 28,
};
