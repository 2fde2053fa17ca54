import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gatefold, scratchFile } from '../support/cli.js';
import { tryExamples, useBrowser, type Workbench } from './support.js';

const open = useBrowser();

const reading = async (bench: Workbench, name: string) =>
  Number((await bench.page.textContent(`[data-signal="${name}"] title`)).split(' = ').at(-1));
const currentWord = (bench: Workbench) =>
  bench.page.getByRole('region', { name: /^ROM/ }).locator('tr[aria-current]').textContent();

test('the CPU steps through its microcode, and finds a greatest common divisor', async () => {
  const bench = await open('#simulate');
  await bench.press('Reset');
  expect(await currentWord(bench)).toContain('Fetch');
  await bench.enter('a', '0x8f');
  await bench.enter('b', '91');
  await bench.press('microcode.rom', 'Step');
  expect(await currentWord(bench)).toContain('1->load_ir');
  expect(await bench.page.textContent('.cm-line.running')).toContain('1->load_ir');
  await bench.enter('Cycle', '900');
  await bench.settled();
  expect([await reading(bench, 'halted'), await reading(bench, 'result')]).toEqual([1, 13]);
  expect(await currentWord(bench)).toContain('Halt');
  await bench.page.click('[data-cycle="890"]');
  await bench.settled();
  expect(await bench.field('Cycle').inputValue()).toBe('890');

  const vectors = scratchFile('in.txt', await bench.download('Download', 'Inputs as vectors'));
  const watched = await bench.page.$$eval('[data-signal]', (rows) =>
    rows.map((row) => row.getAttribute('data-signal')).join(),
  );
  expect(watched).toContain('control.upc');
  const dump = gatefold(['sim', 'examples/cpu/cpu.ckt', '--vectors', vectors, '--vcd', '-', '--watch', watched]);
  expect(String(await bench.download('Download', 'Waveforms as VCD'))).toBe(dump.stdout);

  await bench.press('Layout');
  expect(await bench.card('Layout').locator('svg #poly path').count()).toBe(1);
  const image = scratchFile('microcode.hex', '');
  gatefold(['rom', 'examples/cpu/microcode.rom', '-o', image]);
  expect(await bench.download('Download', 'Intel HEX')).toEqual(readFileSync(image));
});

test('every example runs, and play goes on until it is paused', async () => {
  const bench = await open('#simulate');
  expect(await tryExamples(bench)).toEqual(new Set(['Ready']));
  await bench.choose('Speed', '60');
  await bench.button('Play').click();
  await bench.page.waitForFunction(() => document.querySelector<HTMLInputElement>('.cycle').valueAsNumber > 20);
  await bench.press('Pause');
  expect(await bench.button('Play').count()).toBe(1);
});

test('an error in an included file is marked there', async () => {
  const bench = await open('#simulate');
  await bench.press('gcd.rom');
  expect(await bench.type('include "instructions.rom"\njump Nowhere\n')).toContain('Nowhere');
  await bench.press('cpu.ckt');
  expect(await bench.page.textContent('.file-tabs .faulty')).toBe('gcd.rom');
  await bench.press('gcd.rom:2:6');
  expect(await bench.page.textContent('.cm-lintRange-error')).toBe('Nowhere');
});

test('a long run can be cancelled, and stepping goes on from where it was', async () => {
  const bench = await open('#simulate');
  const before = Number(await bench.field('Cycle').inputValue());
  await bench.enter('Cycle', '9000000000');
  await bench.cancel();
  expect(await bench.press('Step')).toBe('Ready');
  expect(Number(await bench.field('Cycle').inputValue())).toBe(before + 1);
});
