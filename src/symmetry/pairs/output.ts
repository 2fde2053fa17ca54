import type { Literal } from '../../logic/aig.js';
import type { Ledger } from './ledger.js';

/** One output within the graph of its batch, whose input at position p is node p + 1. */
export interface OutputCone {
  /** Its place in the batch. */
  readonly index: number;
  readonly value: Literal;
  readonly care: Literal;
  /** The nodes of the inputs under the output, ascending. The ledger and the seeds number inputs by their place here. */
  readonly inputs: Int32Array;
  /** The number of gates under the output. */
  readonly size: number;
}

/** An output under analysis. */
export interface Output extends OutputCone {
  readonly ledger: Ledger;
}

/** The place of an input node among an output's inputs, or -1. */
export function placeOf({ inputs }: OutputCone, node: number): number {
  let low = 0;
  let high = inputs.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (inputs[middle] < node) low = middle + 1;
    else high = middle;
  }
  return inputs[low] === node ? low : -1;
}
