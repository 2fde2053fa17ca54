import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { tableFromRows } from '../../../src/logic/truth-table.js';
import { tableGroup } from '../../../src/symmetry/automorphism/table-group.js';
import { randomGenerators } from '../../algebra/support.js';
import { range } from '../../logic/support.js';
import { bruteGroup, invariantTable } from './support.js';

test('equals brute force on up to 7 inputs, with several tables and with colours', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 240; trial++) {
    const inputs = trial % 8;
    const generators = randomGenerators(random, inputs);
    const tables = range(1 + random.below(2)).map(() => invariantTable(random, inputs, generators, random.fraction()));
    const colours = range(inputs).map(() => (trial % 3 === 0 && random.below(3) === 0 ? 'clock' : 'data'));
    const expected = bruteGroup(inputs, tables).filter((p) => p.every((image, i) => colours[image] === colours[i]));
    const group = tableGroup(inputs, tables, colours);
    expect(group.order).toBe(BigInt(expected.length));
    expect(expected.every((p) => group.contains(p))).toBe(true);
  }
});

test('the lines of the Fano plane have 168 symmetries', () => {
  const lines = range(7).map((i) => [0, 1, 3].reduce((row, step) => row | (1 << ((i + step) % 7)), 0));
  expect(tableGroup(7, [tableFromRows(7, (row) => lines.includes(row))]).order).toBe(168n);
});
