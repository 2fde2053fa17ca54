import { expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { Lists } from '../../src/synthesis/covering/lists.js';
import { solveCovering } from '../../src/synthesis/covering/solve.js';
import { Effort } from '../../src/synthesis/effort.js';
import { xorNetwork } from '../../src/synthesis/linear/xor-network.js';
import { range } from '../logic/support.js';

it('covers random tables with the fewest columns, and then the least size, as brute force does', () => {
  for (const seed of range(120)) {
    const random = new Random(seed);
    const sizes = range(11).map(() => 1 + random.below(5));
    const rows = range(8 + (seed % 20)).map(() =>
      random
        .shuffle(range(11))
        .slice(0, 2 + random.below(3))
        .sort((a, b) => a - b),
    );
    const cost = (columns: readonly number[]) =>
      rows.every((row) => row.some((column) => columns.includes(column)))
        ? columns.reduce((total, column) => total + 100 + sizes[column], 0)
        : Number.POSITIVE_INFINITY;
    const least = Math.min(...range(2 ** 11).map((mask) => cost(range(11).filter((i) => (mask >> i) & 1))));
    const { columns, exact } = solveCovering(rows, sizes, {
      random,
      effort: new Effort(new Budget()),
      proofSteps: 1e6,
    });
    expect([cost(columns), exact]).toEqual([least, true]);
  }
});

it('transposes and compares packed lists as plain arrays would', () => {
  for (const seed of range(30)) {
    const random = new Random(seed);
    const plain = range(12).map(() => range(6).filter(() => random.below(2)));
    const lists = Lists.of(plain);
    const holders = lists.transposed(7);
    expect(range(7).map((item) => holders.at(item))).toEqual(
      range(7).map((item) => range(12).filter((list) => plain[list].includes(item))),
    );
    expect(range(12).map((a) => range(12).map((b) => lists.isSubset(a, b)))).toEqual(
      plain.map((a) => plain.map((b) => a.every((item) => b.includes(item)))),
    );
  }
});

it('builds XOR gates that compute the sums', () => {
  for (const seed of range(100)) {
    const random = new Random(seed);
    const masks = range(1 + random.below(8)).map(() => 1 + random.below(255));
    const sums = masks.map((mask) => range(8).filter((i) => (mask >> i) & 1));
    const { gates, signals } = xorNetwork(sums, 8);
    const values = range(8).map((i) => 1 << i);
    for (const { first, second } of gates) values.push(values[first] ^ values[second]);
    expect(signals.map((signal) => values[signal])).toEqual(masks);
    expect(gates.length).toBeLessThanOrEqual(sums.flat().length - sums.length);
  }
});

it('needs one gate for each further prefix sum', () => {
  expect(
    xorNetwork(
      range(9).map((i) => range(i + 1)),
      9,
    ).gates,
  ).toHaveLength(8);
});
