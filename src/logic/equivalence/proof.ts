import { lowestBit } from '../../base/bits.js';
import type { Aig, Literal } from '../aig.js';
import type { SimdEvaluator } from '../simd-evaluator.js';

/** Some literals of a graph, each of which is claimed to be false on every pattern. */
export interface Miter {
  readonly aig: Aig;
  readonly roots: readonly Literal[];
}

/** `pattern` holds a 0 or 1 for each input, on which at least one of the literals is true. */
export interface Refuted {
  readonly status: 'refuted';
  readonly pattern: Uint8Array;
}

export type Proof = { readonly status: 'proved' } | Refuted | { readonly status: 'undecided' };

export const PROVED: Proof = { status: 'proved' };
export const UNDECIDED: Proof = { status: 'undecided' };

/** A pattern among those just evaluated that makes a root true. */
export function refutationIn(simd: SimdEvaluator, { aig, roots }: Miter): Refuted | undefined {
  for (const root of roots) {
    for (let index = 0; index < simd.words; index++) {
      const word = simd.word(root, index);
      if (word === 0) continue;
      const pattern = Uint8Array.from(aig.inputs, (input) => (simd.word(input, index) >>> lowestBit(word)) & 1);
      return { status: 'refuted', pattern };
    }
  }
  return undefined;
}
