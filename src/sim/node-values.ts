import type { Aig } from '../logic/aig.js';

/** The value of every node of a graph, given that of each input node. */
export function nodeValues({ size, fanin0, fanin1 }: Aig, inputValue: (node: number) => number): Uint8Array {
  const values = new Uint8Array(size);
  for (let node = 1; node < size; node++) {
    const a = fanin0[node];
    const b = fanin1[node];
    values[node] = (a < 0 ? inputValue(node) : (values[a >> 1] ^ a) & (values[b >> 1] ^ b)) & 1;
  }
  return values;
}

export function literalValue(values: Uint8Array, literal: number): number {
  return values[literal >> 1] ^ (literal & 1);
}
