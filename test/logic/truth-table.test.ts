import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { ConeWalker } from '../../src/logic/cone.js';
import { coverFromTable, cubeToText } from '../../src/logic/cover.js';
import { evaluate } from '../../src/logic/evaluate.js';
import { circuitTables, outputTable, tableToAig, tabulate } from '../../src/logic/tabulate.js';
import * as tt from '../../src/logic/truth-table.js';
import { circuitOf, coverToTable, graphWith, patternOf, randomLiterals, randomTable, range } from './support.js';

describe.each([1, 2, 4, 5, 6, 8])('tables of %i inputs', (n) => {
  const random = new Random(n);
  const table = randomTable(random, n);
  const byRows = (source: (row: number) => number) => tt.tableFromRows(n, (row) => tt.valueAt(table, source(row)));

  it('cofactors, flips and swaps as the rows say', () => {
    for (const a of range(n)) {
      expect(tt.cofactor(table, a, 0)).toEqual(byRows((row) => row & ~(1 << a)));
      expect(tt.cofactor(table, a, 1)).toEqual(byRows((row) => row | (1 << a)));
      expect(tt.flipInput(table, a)).toEqual(byRows((row) => row ^ (1 << a)));
      for (const b of range(n)) {
        const swapped = byRows((row) => (((row >> a) ^ (row >> b)) & 1 ? row ^ (1 << a) ^ (1 << b) : row));
        expect(tt.swapInputs(table, a, b)).toEqual(swapped);
      }
    }
  });

  it('moves input i to image[i]', () => {
    const image = random.shuffle(range(n));
    const expected = byRows((row) => image.reduce((source, to, i) => source | (((row >> to) & 1) << i), 0));
    expect(tt.permuteInputs(table, image)).toEqual(expected);
  });

  it('survives hexadecimal and a graph', () => {
    expect(tt.tableFromHex(tt.tableToHex(table), n)).toEqual(table);
    const aig = graphWith(n);
    expect(tabulate(aig, [tableToAig(table, aig, aig.inputs)])).toEqual([table]);
    expect(tt.countOnes(table) + tt.countOnes(tt.complement(table))).toBe(2 ** n);
  });

  it('has an irredundant cover of primes between its bounds', () => {
    const care = randomTable(random, n, 0.8);
    const value = tt.combine(table, care, (a, b) => a & b);
    const agrees = (cover) =>
      tt.tablesEqual(
        tt.combine(coverToTable(cover, n), care, (a, b) => a & b),
        value,
      );
    const cover = coverFromTable({ value, care });
    expect(agrees(cover)).toBe(true);
    for (const [i, cube] of cover.entries()) {
      expect(agrees(cover.toSpliced(i, 1))).toBe(false);
      for (const k of cube.keys()) expect(agrees(cover.with(i, cube.toSpliced(k, 1)))).toBe(false);
    }
    expect(coverToTable(coverFromTable(table), n)).toEqual(table);
  });
});

it('reads hexadecimal as ABC writes it, and refuses what is no table', () => {
  expect(coverFromTable(tt.tableFromHex('0x2')).map((cube) => cubeToText(cube, 2))).toEqual(['10']);
  expect(() => tt.tableFromHex('abc')).toThrow('3 hexadecimal digits');
  expect(() => tt.tableFromHex('xy')).toThrow('not a hexadecimal digit');
  expect(() => tt.permuteInputs(tt.tableFromHex('e8'), [1, 1, 0])).toThrow('not a permutation');
});

it.each([3, 9, 15])('tabulates a circuit of %i inputs as single evaluation does', (n) => {
  const random = new Random(n);
  const aig = graphWith(n);
  const [literal, care] = randomLiterals(random, aig, 200).slice(-2);
  const [table] = circuitTables(circuitOf(aig, [literal], [care]));
  for (let i = 0; i < 200; i++) {
    const row = random.below(2 ** n);
    const [value, specified] = evaluate(aig, [literal, care], patternOf(row, n));
    expect([tt.valueAt(table.value, row), tt.valueAt(table.care, row)]).toEqual([value & specified, specified]);
  }
});

it('leaves out inputs on which an output does not depend', () => {
  const aig = graphWith(8);
  const [, b, c, , , , , h] = aig.inputs;
  const literal = aig.and(aig.or(aig.and(b, c), aig.and(b, c ^ 1)), h ^ 1);
  const table = outputTable(new ConeWalker(aig), { literal, care: 1 });
  expect([table.support, tt.tableToHex(table.value)]).toEqual([[1, 7], '2']);
});
