import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { loadDesign } from '../../../src/node/load.js';
import { Simulator } from '../../../src/sim/simulator.js';
import { ROOT } from '../../support/cli.js';
import { rewritten } from './support.js';

const load = (path: string) => loadDesign(join(ROOT, 'examples', path));
const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

test('the CPU finds greatest common divisors, also once written and read back', async () => {
  const design = await load('cpu/cpu.ckt');
  const random = new Random(4);
  const pairs = [
    [1071, 462],
    [0, 9],
    [9, 0],
    [4095, 4095],
    ...Array.from({ length: 10 }, () => [random.below(4096), 100 + random.below(3996)]),
  ];
  for (const cpu of [new Simulator(design), new Simulator(await rewritten(design))]) {
    for (const [a, b] of pairs) {
      cpu.reset().set({ a, b });
      while (!cpu.read('halted') && cpu.cycle < 100_000) cpu.clock(50);
      expect([cpu.read('halted'), cpu.read('result')]).toEqual([1, gcd(a, b)]);
    }
  }
});

test.each([
  ['branching', 0, 0, [0, 1, 2, 3, 4, 0]],
  ['branching', 1, 0, [0, 1, 2, 5, 6, 0]],
  ['branching', 0, 1, [0, 1, 2, 3, 7, 8, 0]],
  ['next-address', 0, 0, [0, 1, 2, 4, 0]],
  ['next-address', 1, 0, [0, 1, 3, 0]],
  ['next-address', 0, 1, [0, 1, 2, 5, 0]],
])('the %s sequencer, with overflow %i and carry %i, visits %j', async (name, overflow, carry, path) => {
  const sequencer = new Simulator(await load(`rom/${name}.ckt`)).set({ overflow, carry });
  expect([sequencer.read('upc'), ...path.slice(1).map(() => sequencer.clock().read('upc'))]).toEqual(path);
});
