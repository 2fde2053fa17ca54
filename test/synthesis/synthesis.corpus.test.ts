import { expect, it } from 'vitest';
import { PAPER_TABLE, widestRow } from '../../bench/support/restricted-table.js';
import { circuitTables } from '../../src/logic/tabulate.js';
import { combine, countOnes, flipInput } from '../../src/logic/truth-table.js';
import { flatten } from '../../src/netlist/flatten.js';
import { toCircuit } from '../../src/netlist/lower.js';
import { loadDesign } from '../../src/node/load.js';
import { gatefold } from '../support/cli.js';
import { circuitPath, expectedTable } from '../support/corpus.js';

function results(args: string[], files: string[]) {
  const run = gatefold([...args, '--json', ...files.map(circuitPath)]);
  expect(run.status, run.stderr).toBe(0);
  return run.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

it("finds ABC's largest prime blocks", () => {
  const expected = expectedTable('decomposition.tsv');
  const found = results(
    ['decompose'],
    expected.map(({ file }) => file),
  );
  expect(found.map(({ largestPrime }) => largestPrime)).toEqual(expected.map((row) => Number(row.largest_prime_block)));
});

it("gives Sawada's Table 1, but for two files that differ from the paper's", () => {
  const names = Object.keys(PAPER_TABLE);
  const rows = results(
    ['decompose', '--restricted'],
    names.map((name) => `mcnc/${name}.blif`),
  ).map(widestRow);
  expect(Object.fromEntries(names.map((name, i) => [name, rows[i]]))).toEqual({
    ...PAPER_TABLE,
    pdc: '3 16 0 2(3) 0 13',
    vg2: PAPER_TABLE.vg2.replace(/^2/, '4'),
  });
});

it("pdc's don't-cares let its output 30 do without its last three inputs", async () => {
  const { value, care } = circuitTables(toCircuit(flatten(await loadDesign(circuitPath('mcnc/pdc.blif')))))[29];
  const [ones, zeros] = [value, combine(value, care, (a, b) => ~a & b)].map((table) =>
    [13, 14, 15].reduce((spread, input) => combine(spread, flipInput(spread, input), (a, b) => a | b), table),
  );
  expect(countOnes(combine(ones, zeros, (a, b) => a & b))).toBe(0);
});

it('proves the least number of shared cubes for the smaller PLAs', () => {
  const least = {
    '5xp1': 63,
    '9sym': 84,
    bw: 22,
    clip: 117,
    con1: 9,
    cps: 157,
    inc: 29,
    misex1: 12,
    rd53: 31,
    rd73: 127,
    rd84: 255,
    sao2: 58,
    squar5: 25,
    t481: 481,
    xor5: 16,
  };
  const found = results(
    ['minimize'],
    Object.keys(least).map((name) => `pla/${name}.pla`),
  );
  expect(found.map(({ cubes, exact }) => exact && cubes)).toEqual(Object.values(least));
});

it('saves cubes with XOR gates on the counting functions', () => {
  const found = results(
    ['minimize', '--linear'],
    ['rd53', 'rd73', 'rd84', 'xor5', '9sym'].map((name) => `pla/${name}.pla`),
  );
  for (const { cubes, plain } of found) expect(cubes).toBeLessThan(plain.cubes / 2);
});
