import { describe, expect, test } from 'vitest';
import { formatMatrix, identity } from '../../../src/algebra/gf2/matrix.js';
import { Random } from '../../../src/base/random.js';
import { flipInput, swapInputs, tableFromRows, tablesEqual, valueAt } from '../../../src/logic/truth-table.js';
import { applyMatrix } from '../../../src/symmetry/linear/apply-matrix.js';
import { collapseTables } from '../../../src/symmetry/linear/collapse.js';
import { factorHyperlinear } from '../../../src/symmetry/linear/hyperlinear.js';
import { patternOf, randomTable, range } from '../../logic/support.js';
import { composed, image, partlySymmetric, randomInvertible, randomMatrix, rebuilt, symmetric } from './reference.js';

test('applying a matrix of any shape agrees with doing it row by row', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 200; trial++) {
    const inputs = random.below(9);
    const table = randomTable(random, inputs);
    const matrix = trial % 3 ? randomInvertible(random, inputs) : randomMatrix(random, random.below(9), inputs);
    const invert = random.below(2 ** inputs);
    expect(applyMatrix(table, matrix, invert)).toEqual(composed(table, matrix, invert));
  }
  expect(() => applyMatrix(symmetric(3, 1), identity(4))).toThrow('does not fit a function of 3 inputs');
});

describe('collapsing', () => {
  test("Maurer's function with f(v) = f(v') needs three inputs", () => {
    const minterms = ['0100', '0010', '0011', '1011', '1100', '1101'];
    const { matrix, translations } = collapseTables([
      tableFromRows(4, (row) => minterms.includes(patternOf(row, 4).join(''))),
    ]);
    expect(formatMatrix(translations)).toEqual(['1111']);
    expect(formatMatrix(matrix)).toEqual(['100', '010', '001', '111']);
  });

  test('finds exactly the translations that all the functions share', () => {
    const random = new Random(2);
    for (let trial = 0; trial < 150; trial++) {
      const inputs = random.below(8);
      const map = randomMatrix(random, inputs, random.below(inputs + 1));
      const tables = range(1 + random.below(2)).map(() => composed(randomTable(random, map.columns), map));
      const rows = range(2 ** inputs);
      const periods = rows.filter((t) => tables.every((f) => rows.every((v) => valueAt(f, v) === valueAt(f, v ^ t))));
      const { translations, matrix, tables: collapsed } = collapseTables(tables);
      const spanned = range(2 ** translations.rows.length).map((v) => image(v, translations));
      expect(spanned.sort((a, b) => a - b)).toEqual(periods);
      expect(matrix.columns).toBe(inputs - translations.rows.length);
      expect(collapsed.map((table) => composed(table, matrix))).toEqual(tables);
    }
  });
});

describe('the hyperlinear algorithm', () => {
  test("factors the paper's example as the paper does", () => {
    const table = tableFromRows(4, (row) => {
      const [a, b, c, d] = patternOf(row, 4);
      return (a && !c) || (b && !c) || (b && !d) || (a && !b && d) || (!a && c && !d);
    });
    const { matrix, invert, states, counts } = factorHyperlinear(table, { skew: false });
    expect(formatMatrix(matrix)).toEqual(['1100', '0110', '0011', '0001']);
    expect([invert, [...states]]).toEqual([0, [0, 0, 1, 1, 0]]);
    expect(counts).toEqual({ ordinary: 0, skew: 0, conjugate: 3, skewConjugate: 0 });
    // An inversion can stand in for the paper's last XOR.
    expect(factorHyperlinear(table).counts).toEqual({ ordinary: 0, skew: 1, conjugate: 2, skewConjugate: 0 });
  });

  test('keeps every ordinary symmetry, and without conjugation finds exactly the ordinary and skew ones', () => {
    const random = new Random(3);
    for (let trial = 0; trial < 200; trial++) {
      const plain = partlySymmetric(
        random,
        range(1 + random.below(3)).map(() => 1 + random.below(3)),
      );
      const table = range(plain.inputs).reduce((f, input) => (random.below(3) ? f : flipInput(f, input)), plain);
      const swaps = (a: number, b: number) => tablesEqual(table, swapInputs(table, a, b));
      const skews = (a: number, b: number) => tablesEqual(table, flipInput(flipInput(swapInputs(table, a, b), a), b));
      const joined = (related: typeof swaps) => range(table.inputs).filter((b) => range(b).some((a) => related(a, b)));
      const full = factorHyperlinear(table);
      expect(rebuilt(full)).toEqual(table);
      expect(full.counts.ordinary).toBeGreaterThanOrEqual(joined(swaps).length);
      const simple = factorHyperlinear(table, { conjugate: false });
      expect(rebuilt(simple)).toEqual(table);
      expect(simple.matrix).toEqual(identity(table.inputs));
      expect(simple.classes).toHaveLength(table.inputs - joined((a, b) => swaps(a, b) || skews(a, b)).length);
    }
  });

  test('finds a 16-input symmetric function behind a chain of XORs', () => {
    const chain = { rows: range(16).map((i) => (3 << i) & 0xffff), columns: 16 };
    expect(factorHyperlinear(composed(symmetric(16, 0x0d3a5), chain)).classes).toEqual([range(16)]);
  });
});
