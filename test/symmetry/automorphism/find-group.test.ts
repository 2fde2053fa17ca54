import { describe, expect, test } from 'vitest';
import { factorial } from '../../../src/algebra/permutation.js';
import { Random } from '../../../src/base/random.js';
import { Statistics } from '../../../src/base/statistics.js';
import { tableToAig } from '../../../src/logic/tabulate.js';
import { findGroup } from '../../../src/symmetry/automorphism/find-group.js';
import { randomGenerators } from '../../algebra/support.js';
import { circuitOf, graphWith, range } from '../../logic/support.js';
import { gatefold, gatefoldJson } from '../../support/cli.js';
import {
  allPatterns,
  bruteGroup,
  circuitOfCode,
  circuitOfGraph,
  circuitOfRows,
  countMappings,
  invariantTable,
  mappingHolds,
  PAIRED_CODE,
  randomRows,
  scrambled,
  TWO_HAMMING_CODES,
} from './support.js';

test('the order equals brute force on up to 7 inputs', async () => {
  const random = new Random(1);
  for (let trial = 0; trial < 160; trial++) {
    const inputs = trial % 8;
    const table = invariantTable(random, inputs, randomGenerators(random, inputs), random.fraction());
    const aig = graphWith(inputs);
    const group = await findGroup(circuitOf(aig, [tableToAig(table, aig, aig.inputs)]));
    expect(group).toMatchObject({ exact: true, order: String(bruteGroup(inputs, [table]).length) });
  }
});

test("so it does with output permutations, inversions and don't-cares, and each generator holds", async () => {
  const random = new Random(2);
  for (let trial = 0; trial < 300; trial++) {
    const inputs = 1 + random.below(4);
    const rows = randomRows(random, inputs);
    const circuit = circuitOfRows(inputs, rows);
    const permuteOutputs = trial % 2 === 0;
    const negations = ([false, true, 'inputs'] as const)[trial % 3];
    const freedom = { permuteOutputs, invertInputs: negations !== false, invertOutputs: negations === true };
    const group = await findGroup(circuit, { permuteOutputs, negations });
    expect(group).toMatchObject({ exact: true, order: String(countMappings(inputs, rows, rows, freedom)) });
    for (const generator of group.generators) {
      expect(mappingHolds(circuit, circuit, generator, allPatterns(inputs))).toBe(true);
    }
  }
});

describe('wide circuits', () => {
  test('the Petersen graph', async () => {
    const edges = range(5).flatMap((i) => [
      [i, (i + 1) % 5],
      [i, i + 5],
      [i + 5, ((i + 2) % 5) + 5],
    ]);
    expect((await findGroup(circuitOfGraph(10, edges))).order).toBe('120');
  });

  test('the self-dual codes of length 16, to which inversions add a translation by each codeword', async () => {
    const [first, second] = [TWO_HAMMING_CODES, PAIRED_CODE].map((checks) => circuitOfCode(16, checks));
    expect((await findGroup(first)).order).toBe(String(2 * 1344 ** 2));
    expect((await findGroup(second)).order).toBe(String(2 ** 7 * 40_320));
    expect((await findGroup(first, { negations: true })).order).toBe(String(256 * 2 * 1344 ** 2));
  });

  test('the bits of a comparator, which differ only by their rank, are all fixed', async () => {
    const aig = graphWith(96);
    const [a, b] = [0, 48].map((first) => aig.inputs.slice(first, first + 48));
    const greater = a.reduce((below, bit, i) => aig.mux(aig.xor(bit, b[i]), bit, below), 0);
    expect((await findGroup(circuitOf(aig, [greater]))).order).toBe('1');
    expect((await findGroup(circuitOf(aig, [greater]), { negations: 'inputs' })).order).toBe(String(2 ** 48));
  });

  test('a ring of 101', async () => {
    const group = await findGroup(
      circuitOfGraph(
        101,
        range(101).map((i) => [i, (i + 1) % 101]),
      ),
    );
    expect(group).toMatchObject({ order: '202', kind: 'dihedral', structure: 'D101' });
  });

  test('an AND of 600 inputs in mixed phases, which no random pattern excites', async () => {
    const aig = graphWith(600);
    const group = await findGroup(
      circuitOf(aig, [aig.andAll(aig.inputs.map((input, i) => input ^ Number(i % 3 === 0)))]),
    );
    expect(group).toMatchObject({ order: String(factorial(400) * factorial(200)), structure: 'S400 x S200' });
  });

  test('parity under inversions', async () => {
    const aig = graphWith(24);
    const group = await findGroup(circuitOf(aig, [aig.xorAll(aig.inputs)]), { negations: 'inputs' });
    expect(group.order).toBe(String(factorial(24) << 23n));
  });

  test('three copies of logic that has no diagram, behind an address that is rarely right', async () => {
    const aig = graphWith(3 * 40 + 30);
    const address = aig.andAll(aig.inputs.slice(120).map((input, i) => input ^ Number(i < 12)));
    const lanes = range(3).map((k) => aig.and(address, scrambled(aig, aig.inputs.slice(40 * k, 40 * k + 40), 7)));
    const group = await findGroup(circuitOf(aig, lanes), { permuteOutputs: true });
    expect(group).toMatchObject({ exact: true, structure: 'S18 x S12 x (S3 on blocks of 40)' });
    expect(group.outputOrbits).toEqual([['f0', 'f1', 'f2']]);
  }, 60_000);
});

describe('the command', () => {
  test('names the group of ab+cd', () => {
    const result = gatefoldJson(['group', '--expr', 'ab+cd']);
    expect(result).toMatchObject({ order: '8', exact: true, kind: 'dihedral', orbits: [['a', 'b', 'c', 'd']] });
    expect(result.generators).toContainEqual({ inputs: { a: 'b', b: 'a' }, outputs: {} });
  });

  test('--output permutes only the inputs that matter, and without it the unused ones move too', () => {
    const words = ['group', '--expr', "f = ab + cc' + dd'"];
    expect(gatefoldJson([...words, '--output', 'f'])).toMatchObject({
      order: '2',
      kind: 'total',
      orbits: [['a', 'b']],
    });
    expect(gatefoldJson(words)).toMatchObject({ order: '4', kind: 'partial' });
  });

  test('prints inversions within cycles', () => {
    expect(gatefold(['group', '--expr', "ab'", '--negations']).stdout).toContain('(a !b)');
  });

  test('out of time, it claims no more than it proved', () => {
    const result = gatefoldJson(['group', '--expr', 'ab+cd', '--timeout', '0'], 3);
    expect(result).toMatchObject({ order: '1', exact: false, generators: [] });
  });
});

test('starts no pair analysis once the budget is spent', async () => {
  const aig = graphWith(20);
  const stats = new Statistics();
  const found = await findGroup(circuitOf(aig, [aig.andAll(aig.inputs)]), { negations: true, work: 0, stats });
  expect(found).toMatchObject({ order: '1', exact: false });
  expect(stats.engines).not.toHaveProperty('bookkeeping');
});
