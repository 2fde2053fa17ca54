import type { Literal } from '../../logic/aig.js';
import type { Ledger } from './ledger.js';

/** One output within the graph of its batch, whose input at position p is node p + 1. */
export interface OutputCone {
  readonly value: Literal;
  readonly care: Literal;
  /** The nodes of the inputs under the output, ascending. The ledger and the seeds number inputs by their place here. */
  readonly inputs: Int32Array;
  /** The AND nodes under the output, ascending. */
  readonly gates: Int32Array;
}

/** An output under analysis. */
export interface Subject extends OutputCone {
  readonly ledger: Ledger;
}
