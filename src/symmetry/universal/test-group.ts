import type { Permutation } from '../../algebra/permutation.js';
import type { PermutationGroup } from '../../algebra/permutation-group.js';
import { Budget, type SearchOptions } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { Aig } from '../../logic/aig.js';
import type { Circuit } from '../../logic/circuit.js';
import { addCircuit, buildMiter } from '../../logic/prove/miter.js';
import { proveMiter } from '../../logic/prove/portfolio.js';
import type { TruthTable } from '../../logic/truth-table.js';
import { shareWork } from '../automorphism/share-work.js';
import { firstStray, type Leaders } from './boolean-orbits.js';

/** A counterexample is two patterns, of a 0 or 1 for each input, that the group relates but the function tells apart. */
export type GroupTest =
  | { readonly verdict: 'proved' | 'undecided' }
  | { readonly verdict: 'refuted'; readonly counterexample: readonly [number[], number[]] };

/** Whether these tables are all constant on each Boolean orbit. */
export function testOrbits(leaders: Leaders, tables: readonly TruthTable[]): GroupTest {
  const stray = firstStray(leaders, tables);
  if (stray < 0) return { verdict: 'proved' };
  const pattern = (row: number): number[] =>
    Array.from({ length: Math.log2(leaders.length) }, (_, i) => (row >> i) & 1);
  return { verdict: 'refuted', counterexample: [pattern(leaders[stray]), pattern(stray)] };
}

async function testGenerator(circuit: Circuit, p: Permutation, budget: Budget, seed?: number): Promise<GroupTest> {
  if (budget.spent) return { verdict: 'undecided' };
  const aig = new Aig();
  const inputs = circuit.inputs.map(() => aig.addInput());
  const plain = addCircuit(aig, circuit, inputs);
  const moved = addCircuit(
    aig,
    circuit,
    p.map((image) => inputs[image]),
  );
  const comparisons = plain.map((left, k) => ({ left, right: moved[k] }));
  const proof = await proveMiter(buildMiter(aig, comparisons, 'same'), { budget, seed });
  if (proof.status !== 'refuted') return { verdict: proof.status };
  return { verdict: 'refuted', counterexample: [Array.from(proof.pattern), p.map((image) => proof.pattern[image])] };
}

/** Proves that a group leaves every output, with its don't-cares, unchanged, or refutes it. Any width will do. */
export async function testGroup(
  circuit: Circuit,
  group: PermutationGroup,
  options: SearchOptions = {},
): Promise<GroupTest> {
  const { degree, generators } = group;
  if (degree !== circuit.inputs.length) {
    throw new GatefoldError(
      `the group permutes ${counted(degree, 'point')}, but the circuit has ${counted(circuit.inputs.length, 'input')}`,
    );
  }
  const tests: GroupTest[] = [];
  let refuted: GroupTest | undefined;
  const jobs = generators.map((generator, i) => async (budget: Budget) => {
    tests[i] = refuted ?? (await testGenerator(circuit, generator, budget, options.seed));
    if (tests[i].verdict === 'refuted') refuted = tests[i];
    return tests[i].verdict !== 'undecided';
  });
  await shareWork(jobs, Budget.of(options));
  return refuted ?? { verdict: tests.every(({ verdict }) => verdict === 'proved') ? 'proved' : 'undecided' };
}
