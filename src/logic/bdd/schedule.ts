// In what order to build a graph's gates, and in what order to put its inputs.
import { type Aig, FALSE, type Literal, TRUE } from '../aig.js';

/** Each gate is its node of the graph, and then the three literals of which it is the if-then-else. */
export const GATE_WORDS = 4;

export interface Schedule {
  readonly gates: readonly number[];
  /** The inputs as a depth-first walk meets them, which keeps related inputs together. */
  readonly walkOrder: readonly number[];
}

/** The gates under some literals, depth first and deepest fanin first. */
export function schedule(aig: Aig, literals: readonly Literal[]): Schedule {
  const { fanin0, fanin1 } = aig;
  const depths = aig.depths();
  const gates: number[] = [];
  const met: number[] = [];
  const seen = new Uint8Array(aig.size).fill(1, 0, 1);
  // A node stands for its visit, and its negative for the end of the visit.
  const stack = literals.map((literal) => literal >> 1).sort((a, b) => depths[a] - depths[b]);
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node < 0) gates.push(-node, ...operandsOf(aig, -node));
    if (node < 0 || seen[node]) continue;
    seen[node] = 1;
    if (fanin0[node] < 0) {
      met.push(fanin1[node]);
      continue;
    }
    const [select, first, second] = operandsOf(aig, node);
    if (second !== FALSE) stack.push(-node, second >> 1, first >> 1, select >> 1);
    else if (depths[first >> 1] > depths[select >> 1]) stack.push(-node, select >> 1, first >> 1);
    else stack.push(-node, first >> 1, select >> 1);
  }
  const unused = aig.inputs.filter((input) => !seen[input >> 1]).map((input) => fanin1[input >> 1]);
  return { gates, walkOrder: met.concat(unused) };
}

/** The inputs by their share of a weight that each gate halves between its fanins, which puts control inputs first. */
export function influenceOrder(aig: Aig, literals: readonly Literal[], ties: readonly number[]): number[] {
  const { fanin0, fanin1, inputs } = aig;
  const weights = new Float64Array(aig.size);
  for (const literal of literals) weights[literal >> 1] = 1;
  for (let node = aig.size - 1; node > 0; node--) {
    if (fanin0[node] < 0) continue;
    weights[fanin0[node] >> 1] += weights[node] / 2;
    weights[fanin1[node] >> 1] += weights[node] / 2;
  }
  return ties.toSorted((a, b) => weights[inputs[b] >> 1] - weights[inputs[a] >> 1]);
}

/** Reads AND(¬(s·t), ¬(¬s·e)), which is how a graph spells multiplexers and XORs, as one operation. */
function operandsOf({ fanin0, fanin1 }: Aig, node: number): Literal[] {
  const a = fanin0[node];
  const b = fanin1[node];
  if (a & b & 1 && fanin0[a >> 1] >= 0 && fanin0[b >> 1] >= 0) {
    const first = [fanin0[a >> 1], fanin1[a >> 1]];
    const second = [fanin0[b >> 1], fanin1[b >> 1]];
    for (let i = 0; i < 2; i++) {
      const j = second.indexOf(first[i] ^ 1);
      if (j >= 0) return [first[i], first[1 - i] ^ TRUE, second[1 - j] ^ TRUE];
    }
  }
  return [a, b, FALSE];
}
