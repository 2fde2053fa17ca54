import { expect, test } from 'vitest';
import { census } from '../../../src/symmetry/census/permutation-census.js';
import { gatefold, gatefoldJson } from '../../support/cli.js';

const counts = (inputs: number) => census(inputs).groups.map(({ structure, functions }) => [structure, functions]);

// Figure 4 of Maurer's "A Universal Symmetry Detection Algorithm", after Holt.
test.each([
  [1, 1, 1],
  [2, 2, 2],
  [3, 4, 6],
  [4, 11, 30],
  [5, 19, 156],
  [6, 56, 1455],
  [7, 96, 11_300],
  [8, 296, 151_221],
])('S%i has %i classes and %i subgroups', { timeout: 120_000 }, (inputs, classes, subgroups) => {
  const result = census(inputs);
  expect(result).toMatchObject({ classes, subgroups, functions: String(2n ** (2n ** BigInt(inputs))) });
  expect(result.groups[0].functions).toBe(String(2 ** (inputs + 1)));
});

test('functions of 3 and 4 inputs, as brute force counts them', () => {
  expect(counts(3)).toEqual([
    ['S3', '16'],
    ['S2', '144'],
    ['1', '96'],
  ]);
  expect(Object.fromEntries(counts(4))).toEqual({
    S4: '32',
    S3: '896',
    'S2 wr S2': '96',
    'S2 x S2': '1344',
    S2: '18816',
    'S2 on blocks of 2': '1344',
    1: '43008',
  });
});

test.each([
  [5, 37_333_248n],
  [6, 25_626_412_338_274_304n],
])('by the orbit-stabiliser theorem, the census of %i inputs gives the known number of P classes', (inputs, known) => {
  const { groups } = census(inputs);
  const weighted = groups.reduce((sum, { functions, order }) => sum + BigInt(functions) * BigInt(order), 0n);
  expect(weighted).toBe(known * BigInt(groups[0].order));
});

test('the command', () => {
  expect(gatefoldJson(['census', '3']).kinds).toMatchObject({ total: '16', partial: '144', none: '96' });
  const run = gatefold(['census', '9']);
  expect([run.status, run.stderr]).toEqual([2, expect.stringContaining('from 1 to 8')]);
});
