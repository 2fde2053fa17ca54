import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { tableToHex } from '../../../src/logic/truth-table.js';
import type { CollapsedOutput } from '../../../src/symmetry/linear/collapse-outputs.js';
import { randomTable, range } from '../../logic/support.js';
import { gatefold, gatefoldJson, scratchFile } from '../../support/cli.js';
import { abc, circuitPath } from '../../support/corpus.js';
import { composed, randomMatrix } from './reference.js';

/** Checks every output's support and autosymmetry, and returns the number of inputs saved. */
function agreeWithAbc(path: string) {
  const printed = abc(`read ${path}; strash; print_auto`).matchAll(/Inputs = +(\d+)\. AutoK = +(\d+)/g);
  const expected = Array.from(printed, ([, inputs, saved]) => ({ inputs: Number(inputs), saved: Number(saved) }));
  const outputs: CollapsedOutput[] = gatefoldJson(['collapse', path, '--ignore-dont-cares']).outputs;
  expect(outputs.map(({ inputs, translations }) => ({ inputs: inputs.length, saved: translations.length }))).toEqual(
    expected,
  );
  return expected.reduce((sum, { saved }) => sum + saved, 0);
}

const FILES = ['5xp1', '9sym', 'clip', 'con1', 'misex1', 'rd53', 'rd73', 'rd84', 'sao2', 'squar5', 't481', 'xor5'];

test.each(FILES)("%s collapses as far as ABC's print_auto says", (name) => {
  agreeWithAbc(circuitPath(`pla/${name}.pla`));
});

test('so do random functions behind singular maps', () => {
  const random = new Random(1);
  const tables = range(40).map((k) => composed(randomTable(random, 3 + (k % 6)), randomMatrix(random, 9, 3 + (k % 6))));
  const source = scratchFile('singular.tt', tables.map(tableToHex).join('\n'));
  const blif = source.replace(/tt$/, 'blif');
  expect(gatefold(['convert', source, '-o', blif]).status).toBe(0);
  expect(agreeWithAbc(blif)).toBeGreaterThan(40);
});
