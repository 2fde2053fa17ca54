import type { Random } from '../../src/base/random.js';
import { Aig } from '../../src/logic/aig.js';
import type { Circuit } from '../../src/logic/circuit.js';
import { tableFromRows } from '../../src/logic/truth-table.js';

export const range = (count: number) => Array.from({ length: count }, (_, i) => i);
export const patternOf = (row: number, inputs: number) => range(inputs).map((input) => (row >> input) & 1);
export const rowOf = (pattern: ArrayLike<number>) => Array.from(pattern).reduce((row, bit, i) => row | (bit << i), 0);

export const randomTable = (random: Random, inputs: number, density = 0.5) =>
  tableFromRows(inputs, () => random.fraction() < density);

export function graphWith(inputs: number) {
  const aig = new Aig();
  for (let i = 0; i < inputs; i++) aig.addInput();
  return aig;
}

/** Random ANDs, XORs and multiplexers over a graph's inputs; the last of the list tend to be the deepest. */
export function randomLiterals(random: Random, aig: Aig, gates: number) {
  const literals = [...aig.inputs];
  const pick = () => random.pick(random.below(2) ? literals : literals.slice(-4)) ^ random.below(2);
  for (let i = 0; i < gates; i++) {
    const kind = random.below(4);
    literals.push(
      kind === 0 ? aig.xor(pick(), pick()) : kind === 1 ? aig.mux(pick(), pick(), pick()) : aig.and(pick(), pick()),
    );
  }
  return literals;
}

export function circuitOf(aig: Aig, literals: readonly number[], cares: readonly number[] = []): Circuit {
  const outputs = literals.map((literal, k) => ({ name: `f${k}`, literal, care: cares[k] ?? 1 }));
  return { name: 'test', aig, inputs: aig.inputs.map((_, i) => `x${i}`), outputs };
}

export const coverToTable = (cover: readonly (readonly number[])[], inputs: number) =>
  tableFromRows(inputs, (row) => cover.some((cube) => cube.every((entry) => ((row >> (entry >> 1)) ^ entry) & 1)));

type Adder = (aig: Aig, a: number, b: number, c: number) => number[];
export const byXors: Adder = (g, a, b, c) => [g.xor(g.xor(a, b), c), g.or(g.and(a, b), g.and(c, g.xor(a, b)))];
export const byMuxes: Adder = (g, a, b, c) => [g.xor(a, g.xor(b, c)), g.mux(a, g.or(b, c), g.and(b, c))];

export function multiplier(width: number, adder: Adder, commuted = false) {
  const aig = graphWith(2 * width);
  const halves = [aig.inputs.slice(0, width), aig.inputs.slice(width)];
  const [a, b] = commuted ? halves.reverse() : halves;
  const sum = range(2 * width).map(() => 0);
  for (const i of range(width)) {
    let carry = 0;
    for (const j of range(width)) [sum[i + j], carry] = adder(aig, sum[i + j], aig.and(a[i], b[j]), carry);
    sum[i + width] = carry;
  }
  return circuitOf(aig, sum);
}
