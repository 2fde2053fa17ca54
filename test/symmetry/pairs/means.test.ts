// Each means of the search must be right by itself, whatever the others would have caught first.
import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { batchesOf } from '../../../src/symmetry/pairs/batches.js';
import { describeOutput } from '../../../src/symmetry/pairs/describe.js';
import { FlipSimulator } from '../../../src/symmetry/pairs/flip-simulator.js';
import { Search } from '../../../src/symmetry/pairs/search.js';
import { ALL_TYPES } from '../../../src/symmetry/pairs/types.js';
import { createMemory } from '../../../src/wasm/module.js';
import { bruteForce, randomCircuit, tableOf } from './reference.js';

const budget = new Budget();
const memory = createMemory(0);
const patience = Number.POSITIVE_INFINITY;
const diagrams = (options) => ({ budget, options: () => options, exhaustive: true });

const EXACT = {
  tables: (search) => search.useTables(() => patience),
  'the circuit solver': (search) => search.useCircuitSolver(1e6, { budget, patience, bundled: false }),
  'the circuit solver, in bundles': (search) => search.useCircuitSolver(1e6, { budget, patience }),
  CaDiCaL: (search) => search.useCadical(1e6, { budget, patience }),
  'a diagram each': (search) =>
    search.useBdds(
      search.open.map((subject) => [subject]),
      diagrams({}),
    ),
  'one shared diagram': (search) => search.useBdds([search.open], diagrams({ method: 'placed' })),
  'a diagram by cases': (search) => search.useBdds([search.open], diagrams({ method: 'cases' })),
};

async function analyse(circuit, random, means) {
  const [batch] = batchesOf(circuit, [...circuit.outputs.keys()]);
  const simulator = new FlipSimulator(batch.aig, batch.cones, ALL_TYPES, memory);
  await means(new Search(batch.aig, simulator, { budget, random, onProgress: () => undefined }));
  return simulator.subjects.map(({ ledger, inputs }) => {
    ledger.restoreFollowers();
    const names = Array.from(inputs, (node) => batch.inputs[node - 1]);
    return describeOutput('f', names, ledger, { types: ALL_TYPES, pairs: true });
  });
}

const claims = (pairs = []) => pairs.flatMap(({ a, b, types }) => types.map((type) => `${a} ${b} ${type}`));

describe.each([false, true])("with don't-cares: %s", (dontCares) => {
  const random = new Random(11);
  const cases = Array.from({ length: 40 }, () => {
    const circuit = randomCircuit(random, 2 + random.below(9), dontCares);
    return { circuit, expected: circuit.outputs.map((output) => bruteForce(tableOf(circuit, output), circuit.inputs)) };
  });

  test.each(Object.keys(EXACT))('%s alone equals brute force', async (name) => {
    for (const { circuit, expected } of cases) {
      const outputs = await analyse(circuit, random, EXACT[name]);
      expect(outputs.map(({ support, pairs }) => ({ support, pairs }))).toEqual(expected);
      expect(outputs.map(({ undecided }) => undecided)).toEqual([0, 0, 0, 0]);
    }
  });

  test('simulation refutes nothing true, and the wiring proves nothing false', async () => {
    let proved = 0;
    for (const { circuit, expected } of cases) {
      const outputs = await analyse(circuit, random, (search) => {
        search.survey();
        search.useStructure();
        search.roam(Budget.ofSeconds(0.002));
      });
      for (const [i, { pairs, undecidedPairs }] of outputs.entries()) {
        const truth = claims(expected[i].pairs);
        const standing = [...claims(pairs), ...claims(undecidedPairs)];
        expect(claims(pairs).filter((claim) => !truth.includes(claim))).toEqual([]);
        expect(truth.filter((claim) => !standing.includes(claim))).toEqual([]);
        proved += pairs.length;
      }
    }
    expect(proved).toBeGreaterThan(50);
  });
});
