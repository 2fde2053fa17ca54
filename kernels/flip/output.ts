/** Values of `dependence`. */
export const UNKNOWN: u8 = 0;
export const ESSENTIAL: u8 = 1;

/** One output: how it answers each flip, and the arrays of its ledger, which `src/symmetry/pairs/ledger.ts` explains. */
@unmanaged
export class Output {
  inputCount: i32 = 0;
  /** The node of each input. */
  inputs: usize = 0;
  dependence: usize = 0;
  openInRow: usize = 0;
  openWith: usize = 0;
  /** 0 when N is the only type. */
  masks: usize = 0;
  openPairs: i32 = 0;
  /** The rows of the value and of the care set. The latter is 0 for an output without don't-cares. */
  value: usize = 0;
  care: usize = 0;
  invertCare: i32 = 0;
  /** Two rows: the value and the care set before any flip. */
  base: usize = 0;
  /** For each input, the row on which flipping it changes the value. */
  changes: usize = 0;
  /** For each input, the row on which the output is specified once that is flipped. */
  specified: usize = 0;
}
