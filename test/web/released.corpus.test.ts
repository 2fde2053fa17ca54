// What release 0.1.0 saved in a real browser, and what it showed for it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { corpusPath } from '../support/corpus.js';
import { storeOldState, useBrowser, type Workbench } from './support.js';

const open = useBrowser();
const state = () => JSON.parse(readFileSync(corpusPath('cases/released/workbench-state.json'), 'utf8'));

async function expectCpu(bench: Workbench) {
  const tabs = await bench.page.locator('.file-tabs button').allTextContents();
  expect(tabs).toEqual(['cpu.ckt', 'microcode.rom', 'gcd.rom', 'instructions.rom', 'opcodes.rom']);
  expect(await Promise.all(['a', 'b', 'Cycle'].map((name) => bench.field(name).inputValue()))).toEqual([
    '1071',
    '462',
    '600',
  ]);
  expect(await Promise.all(['halted', 'result', 'pc', 'control.upc'].map((name) => bench.reading(name)))).toEqual([
    1, 21, 0x14, 0x20,
  ]);
  expect(await bench.page.locator('[data-signal]').count()).toBe(11);
  expect(await bench.field('First cycle shown').getAttribute('max')).toBe(String(601 - 64));
  await bench.press('gcd.rom');
  expect(await bench.editorText()).toMatch(/^# edited for the saved-state test/);
}

test('its link opens whole', async () => expectCpu(await open(state().link)));

test('its storage opens whole, as four projects', async () => {
  const { indexedDB, localStorage } = state();
  const bench = await open('#simulate', {
    prepare: (page, url) => storeOldState(page, url, indexedDB.gatefold.stores.workspaces, localStorage),
  });
  expect(await bench.page.getAttribute('html', 'data-theme')).toBe('dark');
  await expectCpu(bench);

  await bench.press('Project', 'fibonacci.id');
  expect(
    await Promise.all(['Arguments', 'Machine', 'Processors', 'Cycle'].map((name) => bench.field(name).inputValue())),
  ).toEqual(['12', 'monsoon', '2', '200']);
  expect(await bench.fact('Run', 'Result')).toBe('not yet');
  await bench.press('Finish');
  expect(await bench.fact('Run', 'Result')).toBe('650');

  await bench.press('Project', 'functions.expr');
  expect([
    await bench.text('[aria-label=Outputs]'),
    await bench.text('[aria-label=Outputs] [aria-pressed=true]'),
  ]).toEqual(['majhidseg', 'hid']);
  expect([await bench.field('Time limit').inputValue(), await bench.fact('Symmetry matrix', 'Classes')]).toEqual([
    '60',
    '{a b}{c d}',
  ]);
  expect([await bench.fact('Group', 'Order'), await bench.fact('Group', 'Structure')]).toEqual(['8', 'S2 wr S2']);

  await bench.press('Project', 'ctrl.aig');
  expect(await bench.text('.size')).toContain('7 inputs, 26 outputs');
});
