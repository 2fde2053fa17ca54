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
