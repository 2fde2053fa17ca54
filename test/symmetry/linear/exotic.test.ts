import { describe, expect, test } from 'vitest';
import { MatrixGroup } from '../../../src/algebra/gf2/group.js';
import { identity, type Matrix, parseMatrix, transpose } from '../../../src/algebra/gf2/matrix.js';
import { representationClasses } from '../../../src/algebra/gf2/representations.js';
import { Random } from '../../../src/base/random.js';
import { tableToAig } from '../../../src/logic/tabulate.js';
import { type TruthTable, tableFromRows, tablesEqual, valueAt } from '../../../src/logic/truth-table.js';
import { checkInvariance } from '../../../src/symmetry/linear/invariance.js';
import { eachNarrowOutput } from '../../../src/symmetry/linear/narrow-outputs.js';
import { findStrangeSymmetries } from '../../../src/symmetry/linear/strange.js';
import { superSymmetriesOf } from '../../../src/symmetry/linear/super.js';
import { circuitOf, graphWith, randomTable, range } from '../../logic/support.js';
import { composed, partlySymmetric, randomInvertible, symmetric, weight } from './reference.js';

const keeps = (table: TruthTable, matrix: Matrix) => tablesEqual(composed(table, matrix), table);
const superOf = (table: TruthTable) => superSymmetriesOf({ name: 'f', inputs: range(table.inputs).map(String), table });

function circuitFor(...tables: TruthTable[]) {
  const aig = graphWith(tables[0].inputs);
  return circuitOf(
    aig,
    tables.map((table) => tableToAig(table, aig, aig.inputs)),
  );
}

function constantOnOrbits(random: Random, generators: readonly Matrix[]) {
  const ones = new MatrixGroup(generators).orbits().filter(() => random.below(2));
  return tableFromRows(generators[0].columns, (v) => ones.some((orbit) => orbit.includes(v)));
}

describe('super symmetry', () => {
  test.each([3, 4, 5])('is total at %i inputs exactly when the weights that Maurer joins agree', (n) => {
    for (const spectrum of range(2 ** (n + 1))) {
      const at = (w: number) => (spectrum >> w) & 1;
      const { H, V } = superOf(symmetric(n, spectrum));
      expect(H.total).toBe(range(n).every((w) => at(w + 1) === at(n - w)));
      expect(V.total).toBe(range(n).every((w) => w % 2 === 0 || at(w) === at(w + 1)));
    }
  });

  test('pairs and sub-symmetries agree with trying the matrices of every set of inputs', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 60; trial++) {
      const n = 5;
      const table =
        trial % 2
          ? partlySymmetric(
              random,
              random.pick([
                [4, 1],
                [3, 2],
              ]),
            )
          : randomTable(random, n, 0.06);
      const members = (set: number) => range(n).filter((i) => (set >> i) & 1);
      const proper = range(2 ** n - 1).filter((set) => weight(set) > 1);
      const withRow = (i: number, row: number) => ({ rows: identity(n).rows.with(i, row), columns: n });
      for (const kind of ['H', 'V'] as const) {
        const holds = (i: number, set: number) =>
          keeps(table, kind === 'H' ? withRow(i, set) : transpose(withRow(i, set)));
        const { pairs, subSymmetries, subPairs } = superOf(table)[kind];
        const count = (items: readonly { count: number }[]) => items.reduce((sum, item) => sum + item.count, 0);
        expect(pairs).toEqual(range(n).flatMap((i) => (holds(i, 2 ** n - 1) ? String(i) : [])));
        expect(count(subPairs)).toBe(proper.flatMap((set) => members(set).filter((i) => holds(i, set))).length);
        // The swaps with the invisible input generate the whole group.
        expect(count(subSymmetries)).toBe(proper.filter((set) => members(set).every((i) => holds(i, set))).length);
      }
    }
  });
});

describe('strange and collapsed symmetry', () => {
  test('a function made from the orbits of a copy is found in its class, with matrices that keep it', () => {
    const random = new Random(2);
    const classes = [4, 5].flatMap((degree) =>
      representationClasses(degree, 4).map(({ copies }, index) => ({ group: `S${degree}`, index, copies })),
    );
    const tables = classes.map(({ copies }) => constantOnOrbits(random, random.pick(copies)));
    for (const [k, output] of findStrangeSymmetries(circuitFor(...tables)).outputs.entries()) {
      const { group, index, copies } = classes[k];
      const keeping = copies.filter((copy) => copy.every((matrix) => keeps(tables[k], matrix)));
      expect(output.classes).toContainEqual(expect.objectContaining({ group, index, copies: keeping.length }));
      const matrices = output.classes.flatMap(({ generators }) => generators.map((rows) => parseMatrix(rows)));
      expect(matrices.filter((matrix) => !keeps(tables[k], matrix))).toEqual([]);
    }
  });

  test('a test against any group holds, or gives a true counterexample', () => {
    const random = new Random(3);
    for (let trial = 0; trial < 30; trial++) {
      const generators = [randomInvertible(random, 7)];
      const other = randomTable(random, 7);
      const [kept, changed] = checkInvariance(
        circuitFor(constantOnOrbits(random, generators), other),
        new MatrixGroup(generators),
      ).outputs;
      expect([kept.invariant, changed.invariant]).toEqual([true, false]);
      const { vector = '', image = '' } = changed.counterexample ?? {};
      const [v, w] = parseMatrix([vector, image]).rows;
      expect(valueAt(other, v)).not.toBe(valueAt(other, w));
    }
  });
});

test('an output taken over all inputs keeps its table, whichever of them it ignores', () => {
  const random = new Random(4);
  for (let trial = 0; trial < 50; trial++) {
    const inputs = random.below(9);
    const [whole, used] = [randomTable(random, inputs), random.below(2 ** inputs)];
    const value = tableFromRows(inputs, (v) => valueAt(whole, v & used));
    const { outputs } = eachNarrowOutput(circuitFor(value), { allInputs: true }, ({ table }) => table);
    expect(outputs).toEqual([{ value, care: tableFromRows(inputs, () => 1) }]);
  }
});
