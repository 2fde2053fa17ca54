/** The tuning constants of the arithmetic engine. None of them can change an answer, only whether one is found. */
export interface ArithmeticParameters {
  /** The widest word, in bits. Coefficients are kept modulo two to this power. */
  readonly maxWidth: number;
  /** A graph with fewer full adders than this is left to the other engines. */
  readonly leastAdders: number;
  /** The most three-input cuts that a node keeps. */
  readonly cutsPerNode: number;
  /** The 32-pattern words of simulation from which carries and equal bits are guessed. */
  readonly signatureWords: number;
  /** The most nodes that are tried as the carry of one adder. */
  readonly carryCandidates: number;
  /** The work for the proof of one carry or sum of a final adder, besides a little for each of its operands. */
  readonly carryWork: number;
  /** The BDD nodes that those proofs keep for one another. */
  readonly carryBddNodes: number;
  /** How many adders below a final adder's operands its proof may reach, where resynthesis has blurred the boundary. */
  readonly carryWindowDepth: number;
  /** A polynomial is given up once it has this many terms, and `termsPerStep` more for each gate substituted. */
  readonly spareTerms: number;
  readonly termsPerStep: number;
  /** Or once it has taken this much work, and `workPerNode` more for each gate under it. */
  readonly spareWork: number;
  readonly workPerNode: number;
  /** A variable in more terms than this has the cost of its substitution estimated, not tried. */
  readonly pricedTerms: number;
  /** A table over counts may have this many values, and half the cube of its number of inputs more. */
  readonly spareCountValues: number;
  /** The most values in one table over counts, and the most bytes in all of a graph's. */
  readonly countValues: number;
  readonly countBytes: number;
  /** A node whose table is too large is regrouped if it lies at most so many gates above at most so many that have one. */
  readonly regroupGates: number;
  readonly regroupLeaves: number;
  /** A search for words ends after this many tries in a row have failed. */
  readonly patience: number;
}

export const ARITHMETIC_PARAMETERS: ArithmeticParameters = {
  maxWidth: 520,
  leastAdders: 2,
  cutsPerNode: 12,
  signatureWords: 16,
  carryCandidates: 12,
  carryWork: 1000,
  carryBddNodes: 200_000,
  carryWindowDepth: 2,
  spareTerms: 2000,
  termsPerStep: 8,
  spareWork: 10_000,
  workPerNode: 60,
  pricedTerms: 24,
  spareCountValues: 64,
  countValues: 2 ** 22,
  countBytes: 2 ** 28,
  regroupGates: 64,
  regroupLeaves: 12,
  patience: 12,
};
