import type { Aig, Literal } from './aig.js';

/** The value of every node on 32 patterns, given one word for each input. */
export function evaluateWords(aig: Aig, inputWords: ArrayLike<number>): Int32Array {
  const { fanin0, fanin1 } = aig;
  const values = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++) {
    const a = fanin0[node];
    const b = fanin1[node];
    values[node] = a < 0 ? inputWords[b] : (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
  }
  return values;
}

/** The values, 0 or 1, of some literals on one pattern of 0s and 1s. */
export function evaluate(aig: Aig, literals: readonly Literal[], pattern: ArrayLike<number>): number[] {
  const values = evaluateWords(aig, pattern);
  return literals.map((literal) => (values[literal >> 1] ^ literal) & 1);
}
