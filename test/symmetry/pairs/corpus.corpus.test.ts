import { expect, test } from 'vitest';
import { gatefoldJson } from '../../support/cli.js';
import { circuitPath, corpusPath, expectedTable } from '../../support/corpus.js';

const answered = expectedTable('symmetry.tsv').filter((row) => row.N_pairs !== '?');

test.each(answered)('$file has the N pairs that ABC finds', ({ file, N_pairs }) => {
  expect(gatefoldJson(['symmetry', circuitPath(file), '--ignore-dont-cares']).totals.N).toBe(Number(N_pairs));
});

test("with don't-cares no class holds three inputs of which two cannot be swapped", () => {
  const [{ pairs, classes }] = gatefoldJson([
    'symmetry',
    corpusPath('inputs/unlisted-rows.pla'),
    '--types',
    'N',
    '--pairs',
  ]).outputs;
  expect(pairs.map(({ a, b }) => a + b)).toEqual(['ab', 'bc']);
  expect(classes).toEqual([['a', 'b']]);
});

test.each(['mcnc/pdc.blif', 'mcnc/spla.blif', 'pla/ex1010.pla', 'pla/misex3c.pla'])(
  "%s is decided with its don't-cares",
  (file) => {
    expect(gatefoldJson(['symmetry', circuitPath(file)]).undecided).toBe(0);
  },
);
