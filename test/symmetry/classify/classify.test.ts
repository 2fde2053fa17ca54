import { describe, expect, test, vi } from 'vitest';
import { totalGroup } from '../../../src/algebra/standard-groups.js';
import { asPermutationGroup, subgroupLattice } from '../../../src/algebra/subgroups.js';
import { Random } from '../../../src/base/random.js';
import { ConeWalker } from '../../../src/logic/cone.js';
import { permuteInputs, type TruthTable, tableToHex } from '../../../src/logic/truth-table.js';
import { tableGroup } from '../../../src/symmetry/automorphism/table-group.js';
import { census } from '../../../src/symmetry/census/permutation-census.js';
import { classifyOutputs } from '../../../src/symmetry/classify/classify.js';
import { classifyCircuit } from '../../../src/symmetry/classify/classify-circuit.js';
import { classifyTables } from '../../../src/symmetry/classify/classify-tables.js';
import { summaryOf } from '../../../src/symmetry/classify/summary.js';
import { randomGenerators } from '../../algebra/support.js';
import { circuitOf, graphWith, range } from '../../logic/support.js';
import { gatefold, gatefoldJson, scratchFile } from '../../support/cli.js';
import { bruteGroup, invariantTable } from '../automorphism/support.js';

function classified(inputs: number, tables: readonly TruthTable[]) {
  const { groups, positions } = classifyTables(inputs, Int32Array.from(tables.flatMap(({ words }) => [...words])));
  return Array.from(positions, (position) => groups[position]);
}

test.each(range(8))('orders equal brute force on %i inputs', (inputs) => {
  const random = new Random(inputs);
  const tables = range(inputs < 7 ? 100 : 20).map(() =>
    invariantTable(random, inputs, randomGenerators(random, inputs), random.fraction()),
  );
  const expected = tables.map((table) => String(bruteGroup(inputs, [table]).length));
  expect(classified(inputs, tables).map(({ order }) => order)).toEqual(expected);
});

test.each([5, 6])('a function built on any subgroup of S%i gets the name that the table search gives it', (inputs) => {
  const random = new Random(1);
  const { symmetric, classes } = subgroupLattice(inputs);
  const groups = classes.flatMap((subgroups) =>
    subgroups.conjugators.map((by) => asPermutationGroup(symmetric, subgroups, by)),
  );
  const tables = groups.map(({ generators }) => invariantTable(random, inputs, generators));
  expect(classified(inputs, tables)).toEqual(tables.map((table) => summaryOf(tableGroup(inputs, [table]))));
});

test('all the functions of 4 inputs add up to the census', () => {
  const { groups, positions } = classifyTables(4, Int32Array.from(range(65_536)));
  const counts = groups.map(({ structure }, i) => [structure, String(positions.filter((at) => at === i).length)]);
  expect(Object.fromEntries(counts)).toEqual(
    Object.fromEntries(census(4).groups.map((row) => [row.structure, row.functions])),
  );
});

test('in a wide circuit, the inputs that an output ignores form a class of their own', async () => {
  const aig = graphWith(20);
  const products = range(7).map((i) => aig.and(aig.inputs[2 * i + 3], aig.inputs[2 * i + 4]));
  expect(await classifyCircuit(circuitOf(aig, [aig.orAll(products), products[0], 0]))).toEqual([
    { name: 'f0', order: String(2 ** 7 * 5040 * 720), kind: 'hierarchical', structure: '(S2 wr S7) x S6' },
    { name: 'f1', order: '12804747411456000', kind: 'partial', structure: 'S18 x S2' },
    { name: 'f2', order: '2432902008176640000', kind: 'total', structure: 'S20' },
  ]);
});

test('a function gets the same name under every order of its inputs', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 40; trial++) {
    const table = invariantTable(random, 6, randomGenerators(random, 6));
    const copies = range(30).map(() => permuteInputs(table, random.shuffle(range(6))));
    expect(classified(6, copies)).toEqual(Array(30).fill(summaryOf(tableGroup(6, [table]))));
  }
});

describe('the command', () => {
  const one = (expression: string, flags: string[], status = 0) =>
    gatefoldJson(['classify', '--expr', expression, ...flags], status).outputs[0];

  test('names each line of a .tt file, as it does each output of the circuit', () => {
    const { outputs } = gatefoldJson(['classify', 'examples/symmetric.tt']);
    expect(outputs.map(({ kind }) => kind)).toEqual([
      'total',
      'hierarchical',
      'dihedral',
      'rotational',
      'partial',
      'none',
    ]);
    expect(gatefoldJson(['classify', 'examples/symmetric.tt', '--output', 'f3']).outputs).toEqual([outputs[3]]);
  });

  test('shards merge into the whole, and many functions are totalled', () => {
    const random = new Random();
    const file = scratchFile(
      'many.tt',
      range(1500)
        .map(() => tableToHex(invariantTable(random, 4, [])))
        .join('\n'),
    );
    const shards = [2, 1].map((i) => gatefold(['classify', file, '--json', '--shard', `${i}/2`]).stdout);
    expect(gatefold(['merge'], { input: shards.join('') }).stdout).toBe(gatefold(['classify', file, '--json']).stdout);
    expect(gatefold(['classify', file]).stdout).toContain('1,500 functions in all');
  });

  test('many tables get the JSON and the totals that they get as outputs of a circuit', () => {
    const random = new Random(2);
    const tables = range(1500).map(() => invariantTable(random, 4, randomGenerators(random, 4)));
    const file = scratchFile('mixed.tt', tables.map(tableToHex).join('\n'));
    const asCircuit = tables.flatMap((_, i) => ['--output', `f${i}`]);
    const run = (...flags: string[]) => gatefold(['classify', file, ...flags]).stdout;
    expect(JSON.parse(run('--json')).outputs).toHaveLength(1500);
    expect(run('--json')).toBe(run('--json', ...asCircuit));
    expect(run()).toBe(run(...asCircuit));
  });

  test('a .tt file that is too wide for the table search is taken as a circuit', () => {
    const allOf = (inputs: number) => scratchFile('and.tt', '8'.padEnd(2 ** (inputs - 2), '0'));
    expect(gatefoldJson(['classify', allOf(21)]).outputs[0].structure).toBe('S21');
    expect(gatefoldJson(['classify', allOf(17), '--group', 'total']).outputs[0].verdict).toBe('proved');
  });

  test('a shard may get no table, or one', () => {
    const file = scratchFile('one.tt', 'e8');
    const shards = [1, 2].map((i) => gatefoldJson(['classify', file, '--shard', `${i}/2`]).outputs);
    expect(shards).toEqual([[], [{ name: 'f0', order: '6', kind: 'total', structure: 'S3' }]]);
  });

  test('tests a given group, on few inputs and on many', () => {
    expect(one('ab+cd', ['--group', '(a c)(b d), (1 2)']).verdict).toBe('proved');
    expect(one("ab'", ['--group', 'total'], 1).counterexample).toEqual([
      { a: 1, b: 0 },
      { a: 0, b: 1 },
    ]);
    expect(one("abcdefghijklmnopqr's", ['--group', '(a r)'], 1).verdict).toBe('refuted');
  });

  test('takes outputs together', () => {
    expect(one('f = abc; g = a+b', ['--together'])).toMatchObject({ name: 'all', order: '2' });
  });

  test('reads back the library that `orbits` writes', () => {
    const library = scratchFile('s4.sym.gz', '');
    expect(gatefoldJson(['orbits', '4', '--full', '-o', library]).subgroups).toBe(30);
    expect(one('ac+bd', ['--library', library]).entries[0].name).toMatch(/^S4\.S2wrS2\//);
  });

  test('refuses a library that is too wide', () => {
    const run = gatefold(['classify', '--expr', 'ab', '--library', '-'], { input: gatefold(['orbits', '3']).stdout });
    expect([run.status, run.stderr]).toEqual([2, expect.stringContaining('is for 3 inputs, but the function has 2')]);
  });
});

test('copies no logic for the outputs that are left when the budget is spent', async () => {
  const aig = graphWith(17);
  const outputs = range(40).map((k) => aig.andAll(range(13).map((i) => aig.inputs[i] ^ ((k >> i) & 1))));
  const copy = vi.spyOn(ConeWalker.prototype, 'copy');
  const results = await classifyOutputs(circuitOf(aig, outputs), { work: 0, group: totalGroup(17) });
  const copies = copy.mock.calls.length;
  copy.mockRestore();
  expect(copies).toBe(0);
  expect(results).toMatchObject(outputs.map(() => ({ order: '24', exact: false, verdict: 'undecided' })));
});
