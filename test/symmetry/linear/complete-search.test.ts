import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { UnionFind } from '../../../src/base/union-find.js';
import { combine, tableFromRows, valueAt } from '../../../src/logic/truth-table.js';
import { linearCensus } from '../../../src/symmetry/linear/census.js';
import { factorTable } from '../../../src/symmetry/linear/factor-table.js';
import { factorisationOf } from '../../../src/symmetry/linear/factorisation.js';
import { mayBeTotal } from '../../../src/symmetry/linear/total-filter.js';
import { randomTable, range } from '../../logic/support.js';
import {
  composed,
  disguised,
  image,
  partlySymmetric,
  randomInvertible,
  rebuilt,
  stateOf,
  symmetric,
} from './reference.js';

const ROWS = range(16);
const FUNCTIONS = range(65536);
const tableOf = (f: number) => ({ inputs: 4, words: Int32Array.of(f) });
const mapped = (f: number, map: (v: number) => number) => ROWS.reduce((g, v) => g | (((f >> map(v)) & 1) << v), 0);
const swap = (a: number, b: number) => (v: number) => (((v >> a) ^ (v >> b)) & 1 ? v ^ (1 << a) ^ (1 << b) : v);

function ordinaryStates(f: number) {
  const classes = new UnionFind(4);
  for (let b = 1; b < 4; b++) for (let a = 0; a < b; a++) if (mapped(f, swap(a, b)) === f) classes.union(a, b);
  return classes.sets().reduce((states, { length }) => states * (length + 1), 1);
}

/** For each 4-input function, the fewest states of any function to which a map takes it. */
function bruteForce(affine: boolean) {
  const maps = [(v: number) => ((v << 1) | (v >> 3)) & 15, (v: number) => v ^ ((v & 1) << 1)];
  const orbits = new UnionFind(65536);
  for (const map of affine ? [...maps, (v: number) => v ^ 1] : maps)
    for (const f of FUNCTIONS) orbits.union(f, mapped(f, map));
  const fewest = new Uint8Array(65536).fill(16);
  for (const f of FUNCTIONS) fewest[orbits.find(f)] = Math.min(fewest[orbits.find(f)], ordinaryStates(f));
  return FUNCTIONS.map((f) => fewest[orbits.find(f)]);
}

describe('against brute force on four inputs', () => {
  test('every function gets the fewest states of any affine map', { timeout: 120_000 }, () => {
    const fewest = bruteForce(true);
    expect(FUNCTIONS.filter((f) => factorTable(tableOf(f)).states.length !== fewest[f])).toEqual([]);
    expect(fewest.filter((states) => states === 5)).toHaveLength(12096);
  });

  test('without inversions, a sample gets the fewest states of any linear map', { timeout: 60_000 }, () => {
    const fewest = bruteForce(false);
    const effort = { affine: false, forTotal: new Budget(), forBest: new Budget() };
    const wrong = (f: number) => {
      const { states, invert } = factorTable(tableOf(f), effort);
      return states.length !== fewest[f] || invert !== 0;
    };
    expect(FUNCTIONS.filter((f) => f % 13 === 0 && wrong(f))).toEqual([]);
    expect([5, 8, 12].map((most) => fewest.filter((states) => states <= most).length)).toEqual([4576, 34036, 65536]);
  });

  test("the census has Maurer's counts, and the right one for inversions", () => {
    expect(linearCensus(4)).toMatchObject([
      { symmetricInputs: 4, plain: 32, inverted: 228, linear: 4576, affine: 12096 },
      { symmetricInputs: 3, plain: 32 + 896, linear: 34036 },
      { symmetricInputs: 2, linear: 65536, affine: 65536 },
    ]);
    expect(linearCensus(3).map(({ plain }) => plain)).toEqual([16, 160]);
    expect(linearCensus(1)).toEqual([]);
  });
});

test.each(range(7))('every symmetric function of %i inputs is recovered from random disguises', (inputs) => {
  const random = new Random(inputs);
  for (const spectrum of range(2 ** (inputs + 1))) {
    for (let trial = 0; trial < 3; trial++) {
      const table = disguised(random, symmetric(inputs, spectrum));
      const factored = factorTable(table);
      expect(factored.states).toHaveLength(inputs + 1);
      expect(rebuilt(factored)).toEqual(table);
    }
  }
});

test('wider symmetric functions are recovered too', () => {
  const random = new Random(1);
  for (const inputs of [7, 8, 9, 10, 11, 12]) {
    const table = disguised(random, symmetric(inputs, random.below(2 ** (inputs + 1))));
    expect(factorTable(table).classes).toEqual([range(inputs)]);
  }
});

test('planted classes are matched or beaten, and the best does not depend on the disguise', () => {
  const random = new Random(2);
  const shapes = [
    [3, 2],
    [2, 2, 1],
    [4, 1],
    [3, 3],
    [4, 2],
    [2, 2, 2],
    [5, 1],
    [3, 2, 1],
    [2, 1, 1, 1, 1],
    [4, 3],
  ];
  for (let trial = 0; trial < 100; trial++) {
    const sizes = shapes[trial % shapes.length];
    const table = partlySymmetric(random, sizes);
    const hidden = disguised(random, table);
    const factored = factorTable(hidden);
    expect(rebuilt(factored)).toEqual(hidden);
    expect(factored.optimal).toBe(true);
    expect(factored.states.length).toBeLessThanOrEqual(sizes.reduce((states, size) => states * (size + 1), 1));
    expect(factored.states).toHaveLength(factorTable(table).states.length);
  }
});

test('sparse functions, which have vast groups, get the same number of states in any disguise', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 100; trial++) {
    const table = randomTable(random, 6, random.pick([0.05, 0.08, 0.12]));
    expect(factorTable(disguised(random, table)).states).toHaveLength(factorTable(table).states.length);
  }
});

test("don't-cares stay where they are", () => {
  const matrix = randomInvertible(new Random(4), 5);
  const care = composed(symmetric(5, 0b111011), matrix, 9);
  const value = combine(composed(symmetric(5, 0b010110), matrix, 9), care, (a, b) => a & b);
  const found = factorTable({ value, care });
  expect(found.classes).toHaveLength(1);
  const cells = range(32).map((v) => found.states[stateOf(image(v, found.matrix) ^ found.invert, found.classes)]);
  expect(cells).toEqual(range(32).map((v) => (valueAt(care, v) ? valueAt(value, v) : 2)));
});

test('with no time, only the spectrum can rule out total symmetry', () => {
  const none = { affine: true, forTotal: new Budget(0), forBest: new Budget(0) };
  const hidden = disguised(new Random(5), symmetric(8, 0b001101000));
  expect(factorTable(hidden, none)).toMatchObject({ method: 'hyperlinear', optimal: false, undecided: true });
  const twoCubes = tableFromRows(8, (v) => (v & 0x3f) === 0x3f || (v & 0xfc) === 0xfc);
  expect(mayBeTotal(twoCubes)).toBe(false);
  expect(factorTable(twoCubes, none)).toMatchObject({ optimal: false, undecided: false });
});

test('a wrong factorisation never passes verification', () => {
  expect(() => factorisationOf([tableFromRows(2, (v) => v === 1)], [1, 2], [[0, 1]])).toThrow('wrong on row 2');
});
