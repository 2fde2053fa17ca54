import { expect, test } from 'vitest';
import { MACHINES } from '../../src/dataflow/machines.js';
import { gatefold } from '../support/cli.js';
import { tryExamples, useBrowser } from './support.js';

const open = useBrowser();

test('tokens are stepped through the graph, and every machine gives the answer', async () => {
  const bench = await open('#dataflow');
  await bench.type('def main x = (x + 1) * (x - 1);');
  await bench.enter('Arguments', '7');
  await bench.press('Reset');
  const fired = [];
  while ((await bench.fact('Run', 'Result')) === 'not yet') {
    await bench.press('Step');
    const labels = await bench.page.locator('.node.fired text').allTextContents();
    const operators = labels.join(' ').match(/add|sub|mul/g);
    if (operators) fired.push({ operators: operators.sort(), tokens: await bench.page.locator('.token').count() });
  }
  expect(fired).toMatchObject([{ operators: ['add', 'sub'] }, { operators: ['mul'], tokens: 2 }]);
  for (const { name } of MACHINES) {
    await bench.choose('Machine', name);
    expect(await bench.fact('Run', 'Result'), name).toBe('48');
  }
  await bench.enter('Arguments', '2.0');
  await bench.type('def main x = x / 4;');
  expect(await bench.fact('Run', 'Result')).toBe('0.5');
});

test('every example runs, and each machine shows its own state', async () => {
  const bench = await open('#dataflow');
  expect(await tryExamples(bench)).toEqual(new Set(['Ready']));
  await bench.press('Examples', 'Inner product, on Monsoon');
  expect(await bench.card('Pipeline').locator('li').count()).toBe(8);
  expect(await bench.card('Frames').textContent()).toContain('presence bits');
  await bench.choose('Machine', 'ttda');
  expect(await bench.card('Waiting-matching store').count()).toBe(1);
  await bench.choose('Machine', 'hybrid');
  expect(await bench.card('Enabled continuations').count()).toBe(1);
  await bench.choose('Machine', 'monsoon');
  await bench.press('Code');
  expect(await bench.page.textContent('.listing')).toContain('switch');
});

test('the machines are compared in plots, with the figures that the command gives', async () => {
  const bench = await open('#dataflow');
  await bench.enter('Arguments', '6');
  await bench.press('Compare');
  await bench.enter('Processors', '1, 4');
  await bench.enter('Latencies', '2');
  await bench.settled();
  expect(await bench.page.textContent('.verdict')).toBe(`${2 * MACHINES.length - 1} runs, each with the result 8.`);
  expect(await bench.page.locator('.plot svg').count()).toBe(4);
  const { stdout } = gatefold([
    'compare',
    'examples/id/fibonacci.id',
    '6',
    '--pes',
    '1,4',
    '--latency',
    '2',
    '--csv',
    '--threads',
    '1',
  ]);
  expect(String(await bench.download('CSV'))).toBe(stdout);
});

test('errors of compiling and of running are marked in the editor', async () => {
  const bench = await open('#dataflow');
  expect(await bench.type('def main n = n + missing;')).toContain('missing');
  expect(await bench.page.textContent('.cm-lintRange-error')).toBe('missing');
  await bench.type('def main n =\n { a = I_array (1, n) in a[1] };');
  await bench.press('Finish');
  expect(await bench.fact('Run', 'Result')).toBe('failed');
  expect(await bench.page.textContent('.problems')).toMatch(/fibonacci\.id:2:\d+.*deadlock/i);
});

test('a run that never ends can be cancelled', async () => {
  const bench = await open('#dataflow');
  await bench.type('def main n = {while n > 0 do next n = n + 1 finally n};');
  await bench.button('Finish').click();
  await bench.cancel();
  expect(await bench.press('Step')).toBe('Ready');
});
