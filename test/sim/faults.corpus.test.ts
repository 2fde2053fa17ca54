import { expect, test } from 'vitest';
import { loadDesign } from '../../src/node/load.js';
import { simulateFaults } from '../../src/sim/index.js';
import { circuitPath } from '../support/corpus.js';

// The standard sizes of the collapsed fault lists of the ISCAS suites, and their numbers of redundant faults.
test.each([
  ['c17', 22, 0],
  ['c432', 524, 4],
  ['c499', 758, 8],
  ['c880', 942, 0],
  ['c1355', 1574, 8],
  ['c1908', 1879, 9],
  ['c3540', 3428, 137],
  ['c5315', 5350, 59],
  ['c6288', 7744, 34],
])('random vectors leave only the redundant faults of %s', async (name, faults, redundant) => {
  const result = simulateFaults(await loadDesign(circuitPath(`iscas85/${name}.bench`)), 100_000);
  expect([result.faults, result.undetected.length]).toEqual([faults, redundant]);
});

test.each([
  ['s27', 32],
  ['s298', 308],
  ['s1423', 1515],
  ['s5378', 4603],
])('%s has its standard number of collapsed faults', async (name, faults) => {
  expect(simulateFaults(await loadDesign(circuitPath(`iscas89/${name}.bench`)), 1).faults).toBe(faults);
});
