import { expect, test } from 'vitest';
import { gatefoldJson } from '../support/cli.js';
import { corpusPath } from '../support/corpus.js';

const path = (name: string) => corpusPath(`cases/id/${name}`);
const run = (name: string, ...words: string[]) => gatefoldJson(['run', path(name), ...words]);

test.each(['light-loop.id', 'light-loop-plus5.id'])('%s is three times faster on 16 processors', (name) => {
  const { agree, runs } = gatefoldJson(['compare', path(name), '500', '--pes', '1,16', '--latency', '1']);
  const real = runs.filter(({ pes }) => pes !== null);
  expect([agree, real.length]).toEqual([true, 8]);
  for (let i = 0; i < 8; i += 2) expect(real[i].cycles / real[i + 1].cycles, real[i].machine).toBeGreaterThan(3);
});

test('polling takes the hybrid thousands of cycles', () => {
  const { result, cycles } = run('polling.id', '32', '--machine', 'hybrid');
  expect(result).toBe(32);
  expect(cycles).toBeLessThan(10_000);
});

test('a token past the presence stage has set its bit', () => {
  const [panels] = run('state-lag.ets', '7', '--state', '16').state;
  expect(panels.find(({ title }) => title === 'Frames').rows[0][2]).toBe('W');
});

test('xor, a handled double write, and a redefined add', () => {
  expect([run('xor.ets', '3').result, run('double-write-handler.ets', '1').result]).toEqual([2, 99]);
  const words = ['--machine', 'monsoon', '--microcode', path('redefine-add.rom')];
  // With the larger of two numbers for their sum, every Fibonacci number is 1.
  expect(gatefoldJson(['run', 'examples/id/fibonacci.id', '9', ...words]).result).toBe(1);
});
