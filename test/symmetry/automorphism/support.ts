import { Random } from '../../../src/base/random.js';
import { UnionFind } from '../../../src/base/union-find.js';
import type { Aig } from '../../../src/logic/aig.js';
import type { Circuit } from '../../../src/logic/circuit.js';
import { evaluate } from '../../../src/logic/evaluate.js';
import { tableToAig } from '../../../src/logic/tabulate.js';
import { type TruthTable, tableFromRows, valueAt } from '../../../src/logic/truth-table.js';
import { type PortMapping, parseImage } from '../../../src/symmetry/automorphism/port-names.js';
import type { Freedom } from '../../../src/symmetry/automorphism/ports.js';
import { allPermutations, randomGenerators, sparsePermutation } from '../../algebra/support.js';
import { circuitOf, graphWith, patternOf, range } from '../../logic/support.js';

export const movedRow = (row: number, p: readonly number[]) =>
  p.reduce((moved, image, input) => moved | (((row >> input) & 1) << image), 0);

/** A random function that these permutations leave unchanged. */
export function invariantTable(
  random: Random,
  inputs: number,
  generators: readonly (readonly number[])[],
  density = 0.5,
) {
  const orbits = new UnionFind(1 << inputs);
  for (const p of generators) for (let row = 0; row < 1 << inputs; row++) orbits.union(row, movedRow(row, p));
  const values = range(1 << inputs).map(() => random.fraction() < density);
  return tableFromRows(inputs, (row) => values[orbits.find(row)]);
}

const everyPermutation = new Map<number, number[][]>();

/** Tries every permutation on every row. */
export function bruteGroup(inputs: number, tables: readonly TruthTable[]) {
  const all = everyPermutation.get(inputs) ?? allPermutations(inputs);
  everyPermutation.set(inputs, all);
  const rows = range(1 << inputs);
  return all.filter((p) => tables.every((t) => rows.every((row) => valueAt(t, row) === valueAt(t, movedRow(row, p)))));
}

/** A three-valued table for each output: 0, 1, or 2 where it is unspecified. */
export type Rows = number[][];

export function circuitOfRows(inputs: number, outputs: Rows) {
  const aig = graphWith(inputs);
  const where = (rows: number[], test: (value: number) => boolean) =>
    tableToAig(
      tableFromRows(inputs, (row) => test(rows[row])),
      aig,
      aig.inputs,
    );
  // An unspecified row holds a value that no symmetry should have to respect.
  const noisy = (rows: number[]) => rows.map((value, row) => (value === 2 ? (row % 3) & 1 : value));
  return circuitOf(
    aig,
    outputs.map((rows) => where(noisy(rows), (value) => value === 1)),
    outputs.map((rows) => where(rows, (value) => value !== 2)),
  );
}

export const invertedRows = (rows: number[]) => rows.map((value) => (value === 2 ? 2 : 1 - value));

/** Small functions that tend to have symmetries of every sort: some outputs are images of others. */
export function randomRows(random: Random, inputs: number): Rows {
  const generators = randomGenerators(random, inputs);
  const [value, care] = [random.fraction(), 0.8].map((density) => invariantTable(random, inputs, generators, density));
  const partial = random.below(3) === 0;
  const first = range(1 << inputs).map((row) => (partial && !valueAt(care, row) ? 2 : valueAt(value, row)));
  return range(1 + random.below(3)).map((k) => {
    const p = k > 0 && random.below(3) ? sparsePermutation(random, inputs) : range(inputs);
    const flips = random.below(2) ? random.below(1 << inputs) : 0;
    const rows = first.map((_, row) => first[movedRow(row, p) ^ flips]);
    return random.below(4) ? rows : invertedRows(rows);
  });
}

/** The number of ways to pair the ports so that `a` becomes `b`, by trying them all. */
export function countMappings(inputs: number, a: Rows, b: Rows, freedom: Freedom) {
  const pairings = freedom.permuteOutputs ? allPermutations(a.length) : [range(a.length)];
  const forms = a.map((rows) => (freedom.invertOutputs ? [rows, invertedRows(rows)] : [rows]).map(String));
  let count = 0;
  for (const p of allPermutations(inputs)) {
    for (const flips of range(freedom.invertInputs ? 1 << inputs : 1)) {
      const moved = b.map((rows) => String(rows.map((_, row) => rows[movedRow(row, p) ^ flips])));
      const ways = (k: number, image: number) => forms[k].filter((form) => form === moved[image]).length;
      for (const pairing of pairings) count += pairing.reduce((product, image, k) => product * ways(k, image), 1);
    }
  }
  return count;
}

/** Whether a mapping by name turns one circuit into the other on these patterns. Unlisted ports keep their names. */
export function mappingHolds(a: Circuit, b: Circuit, mapping: PortMapping, patterns: readonly number[][]) {
  const imageOf = (moves: Record<string, string>, name: string) => {
    const image = Object.hasOwn(moves, name) ? parseImage(moves[name]) : { name, inverted: false };
    return { name: image.name, inverted: Number(image.inverted) };
  };
  const valuesOf = ({ aig, outputs }: Circuit, pattern: number[]) => {
    const values = evaluate(
      aig,
      outputs.flatMap(({ literal, care }) => [literal, care]),
      pattern,
    );
    return new Map(outputs.map(({ name }, k) => [name, values[2 * k + 1] ? values[2 * k] : 2]));
  };
  return patterns.every((pattern) => {
    const moved: number[] = [];
    for (const [i, input] of a.inputs.entries()) {
      const { name, inverted } = imageOf(mapping.inputs, input);
      moved[b.inputs.indexOf(name)] = pattern[i] ^ inverted;
    }
    const others = valuesOf(b, moved);
    return [...valuesOf(a, pattern)].every(([output, value]) => {
      const { name, inverted } = imageOf(mapping.outputs, output);
      return others.get(name) === (value === 2 ? 2 : value ^ inverted);
    });
  });
}

export const allPatterns = (inputs: number) => range(1 << inputs).map((row) => patternOf(row, inputs));

export const randomPatterns = (random: Random, inputs: number, count = 200) =>
  range(count).map(() => range(inputs).map(() => random.below(2)));

/** True where both ends of some edge are: a function whose group is the graph's. */
export function circuitOfGraph(vertices: number, edges: readonly (readonly number[])[]) {
  const aig = graphWith(vertices);
  return circuitOf(aig, [aig.orAll(edges.map(([u, v]) => aig.and(aig.inputs[u], aig.inputs[v])))]);
}

/** One bit that mixes all of `word` so thoroughly that it has no small decision diagram. */
export function scrambled(aig: Aig, word: readonly number[], seed: number) {
  const random = new Random(seed);
  let state = [...word];
  for (let round = 0; round < 4; round++) {
    const before = state;
    state = before.map((bit) => aig.xor(bit, aig.and(random.pick(before), random.pick(before) ^ 1)));
  }
  return aig.xorAll(state);
}

/** True on the words that pass every one of these parity checks. */
export function circuitOfCode(length: number, checks: readonly (readonly number[])[]) {
  const aig = graphWith(length);
  return circuitOf(aig, [aig.andAll(checks.map((check) => aig.xorAll(check.map((i) => aig.inputs[i])) ^ 1))]);
}

/** Pairs of neighbours taken two at a time, and one bit of each pair: the extended Hamming code, for four pairs. */
const pairedChecks = (pairs: number, first: number) => [
  ...range(pairs - 1).map((i) => range(4).map((k) => first + 2 * i + k)),
  range(pairs).map((i) => first + 2 * i),
];
export const TWO_HAMMING_CODES = [...pairedChecks(4, 0), ...pairedChecks(4, 8)];
export const PAIRED_CODE = pairedChecks(8, 0);
