import { expect, test } from 'vitest';
import { MACHINES } from '../../src/dataflow/machines.js';
import { gatefold, gatefoldJson } from '../support/cli.js';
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
  expect(await tryExamples(bench, 'dataflow')).toEqual(new Set(['Ready']));
  await bench.press('Examples', 'Inner product, on Monsoon');
  expect(await bench.card('Stages').locator('tbody tr').count()).toBe(8);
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
  expect(await bench.page.textContent('.verdict')).toBe(
    `All agree. ${2 * MACHINES.length - 1} runs, each with the result 8.`,
  );
  expect(await bench.page.locator('.plot svg').count()).toBe(4);
  const names = await bench.page.locator('select[aria-label=Machine] option').allTextContents();
  expect(new Set(await bench.card('Runs').locator('td:first-child').allTextContents())).toEqual(new Set(names));
  expect(await bench.page.locator('.plot text').allTextContents()).toEqual(expect.arrayContaining(names.slice(1)));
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
  expect(await bench.page.getAttribute('.status', 'data-state')).toBe('failed');
  expect((await bench.page.locator('.node.stuck').allTextContents()).join()).toContain('fetch');
});

test('a run that never ends can be cancelled', async () => {
  const bench = await open('#dataflow');
  await bench.type('def main n = {while n > 0 do next n = n + 1 finally n};');
  await bench.button('Finish').click();
  await bench.cancel();
  expect(await bench.press('Step')).toBe('Ready');
  await bench.enter('Arguments', '0');
  await bench.press('Finish');
  expect(await bench.fact('Run', 'Result')).toBe('0');
  await bench.enter('Arguments', '1');
  await bench.cancel();
  expect(await bench.card('Run').textContent()).not.toContain('Result');
});

test('a token moves along the datapath and the chart, while the cards keep their places', async () => {
  const bench = await open('#dataflow');
  await bench.choose('Machine', 'monsoon');
  await bench.press('Reset');
  const places = () =>
    bench.page.$$eval('.machine .card', (cards) =>
      cards.map((card) => `${card.offsetLeft} ${card.offsetTop} ${card.offsetHeight}`),
    );
  const before = await places();
  await bench.press('Step');
  const token = await bench.page.getAttribute('[data-in="Instruction fetch"]', 'data-item');
  await bench.press('Step', 'Step');
  expect(await bench.page.getAttribute('[data-in="Presence bits"]', 'data-item')).toBe(token);
  const diagonal = await bench.page.$$eval('.chart tbody tr', (rows) =>
    rows.slice(0, 3).map((row, i) => row.children[i + 1].getAttribute('title')),
  );
  expect(diagonal).toEqual([token, token, token]);
  await bench.enter('Cycle', '400');
  await bench.settled();
  expect(await places()).toEqual(before);
  expect(
    await bench.page.$eval('.graph-card .picture', (box) => [
      box.scrollWidth - box.clientWidth,
      box.scrollHeight - box.clientHeight,
    ]),
  ).toEqual([0, 0]);
});

test('a breakpoint stops the run, moves with its line, and is numbered alike in graph and table; a graph can be pinned', async () => {
  const bench = await open('#dataflow');
  await bench.type('def twice x =\n  x * 2;\ndef main n = twice (twice n) + 1;');
  await bench.press('Reset');
  await bench.page.locator('.cm-breakpoints .cm-gutterElement').nth(1).click();
  await bench.page.locator('.cm-content').focus();
  await bench.page.keyboard.press('Control+Home');
  await bench.page.keyboard.press('Enter');
  const products = [];
  for (const _ of [1, 2]) {
    await bench.press('Continue');
    const [, node, , instruction] = await bench.card('This cycle').locator('tr:has-text("mul") td').allTextContents();
    expect((await bench.page.locator('.node.fired.breakpoint text').allTextContents()).join()).toContain(
      `${node.split(' ')[1]} mul`,
    );
    products.push(instruction.replace(/.*mul /, ''));
  }
  expect(products).toEqual(['(10, 2)', '(20, 2)']);
  await bench.press('Continue');
  expect(await bench.fact('Run', 'Result')).toBe('41');
  await bench.press('Examples', 'Fibonacci: a tree of calls');
  await bench.press('Pin', 'Finish');
  expect(await bench.text('.graph-card .cluster text')).toContain('fib');
  await bench.press('Follow');
  expect(await bench.text('.graph-card .cluster text')).toContain('program');
});

test('an experiment gives the report of the command, and a chart of its figures', async () => {
  const bench = await open('#dataflow');
  await bench.press('Experiments');
  const offered = await bench.page.$$eval('[aria-label=Repeat] option', (options) =>
    options.map((option) => option.getAttribute('value')),
  );
  expect(gatefold(['experiments', '--help']).stdout).toContain(`[${offered.join('|')}…]`);
  await bench.choose('Repeat', 'daxpy');
  expect(gatefold(['experiments', 'daxpy']).stdout).toContain(
    await bench.card('Experiment').locator('pre').textContent(),
  );
  const figures = gatefoldJson(['experiments', 'daxpy']).figures.flatMap(({ breakEven }) => [
    breakEven.ours,
    breakEven.paper,
  ]);
  const bars = await bench.page.$$eval('.plot rect[height="9"]', (boxes) =>
    boxes.map((box) => Number(box.getAttribute('width'))),
  );
  expect(bars.map((width) => (width / bars[0]).toFixed(2))).toEqual(
    figures.map((figure) => (figure / figures[0]).toFixed(2)),
  );
});
