import type { PairType } from './types.js';

/** The number of pairs of each type that was asked for. */
export type PairCounts = Partial<Record<PairType, number>>;

/** Some types that concern inputs `a` and `b`, where `a` is declared first. */
export interface PairTypes {
  readonly a: string;
  readonly b: string;
  readonly types: PairType[];
}

/** A maximal set of inputs that can be permuted freely once some of them are inverted. */
export interface PhasedGroup {
  readonly inputs: string[];
  /** The members to invert; never the first. */
  readonly inverted: string[];
  /** Every pair is symmetric in either phase: the output sees only the group's parity. */
  readonly multiform: boolean;
  /** Every pair is single-variable symmetric: the output sees only an AND of the group's literals. */
  readonly singleVariable: boolean;
}

export interface OutputSymmetries {
  readonly name: string;
  /** The inputs on which the output is proved to depend. */
  readonly support: string[];
  /** Disjoint sets of two or more inputs that can be permuted freely, all at once. */
  readonly classes: string[][];
  /** Present when N, E and the four S types are all asked for. */
  readonly groups?: PhasedGroup[];
  readonly counts: PairCounts;
  /** The pairs, inputs and classes about which time ran out. At 0 the answer is complete. */
  readonly undecided: number;
  /** Inputs that may or may not belong to the support; present when there are any. */
  readonly undecidedSupport?: string[];
  /** With the `pairs` option: every pair that has a proved type. */
  readonly pairs?: PairTypes[];
  /** With the `pairs` option: the types neither proved nor refuted; present when there are any. */
  readonly undecidedPairs?: PairTypes[];
}

export interface Symmetries {
  readonly outputs: OutputSymmetries[];
  readonly totals: PairCounts;
  readonly undecided: number;
}

/** Of two answers for one output, the one that leaves less undecided. */
export function betterOf(earlier: OutputSymmetries | undefined, later: OutputSymmetries): OutputSymmetries {
  return earlier && earlier.undecided <= later.undecided ? earlier : later;
}

/** Adds up the outputs of one circuit. */
export function summarise(outputs: OutputSymmetries[], types: readonly PairType[]): Symmetries {
  const total = (count: (output: OutputSymmetries) => number): number =>
    outputs.reduce((sum, output) => sum + count(output), 0);
  return {
    outputs,
    totals: Object.fromEntries(types.map((type) => [type, total(({ counts }) => counts[type] ?? 0)])),
    undecided: total(({ undecided }) => undecided),
  };
}
