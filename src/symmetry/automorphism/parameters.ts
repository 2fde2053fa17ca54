/** The tuning constants of the search. None of them can change an exact answer, only how soon it comes. */
export interface AutomorphismParameters {
  /** The work for the proof of one mapping at first: this much, and so much more for each node of the two circuits. */
  readonly proofWork: number;
  readonly proofWorkPerNode: number;
  /** Whenever an attempt ends with mappings undecided, the work for a proof is multiplied by this. */
  readonly proofGrowth: number;
  /** An attempt is given up once it has more undecided mappings than this. */
  readonly maxDoubts: number;
  /** The part of a proof's work after which a swap or a cycle is also put to arithmetic, for all such at once. */
  readonly quickProofShare: number;
  /** The dead ends allowed at effort 0, where every step counts as one, and their growth with each rise in effort. */
  readonly patience: number;
  readonly patienceGrowth: number;
  /** The number of cells that compete to have a member singled out. */
  readonly rivalCells: number;
  /** The limit on one output's BDD at effort 1, and at any effort. */
  readonly bddNodes: number;
  readonly maxBddNodes: number;
  /** The work for the pair search at effort 1. */
  readonly pairWork: number;
  /** Each rise in effort multiplies `bddNodes` and `pairWork` by this. */
  readonly effortGrowth: number;
}

export const AUTOMORPHISM_PARAMETERS: AutomorphismParameters = {
  proofWork: 1_000_000,
  proofWorkPerNode: 40,
  proofGrowth: 6,
  maxDoubts: 8,
  quickProofShare: 1 / 25,
  patience: 12,
  patienceGrowth: 4,
  rivalCells: 2,
  bddNodes: 8000,
  maxBddNodes: 2 ** 22,
  pairWork: 500_000,
  effortGrowth: 8,
};
