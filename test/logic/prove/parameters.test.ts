import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Statistics } from '../../../src/base/statistics.js';
import { checkEquivalence } from '../../../src/logic/prove/equivalence.js';
import { PROOF_DEFAULTS } from '../../../src/logic/prove/parameters.js';
import { byMuxes, byXors, multiplier } from '../support.js';

test('the manual gives every parameter with its default', () => {
  const page = readFileSync(new URL('../../../docs/proofs.md', import.meta.url), 'utf8');
  const rows = page.slice(page.indexOf('| Parameter')).trim().split('\n').slice(2);
  const documented = rows.flatMap((row) => {
    const [, names, values] = row.split('|').map((cell) => cell.trim().replaceAll('`', '').split(', '));
    return names.map((name, i) => [name, Number(values[i])]);
  });
  expect(Object.fromEntries(documented)).toEqual(PROOF_DEFAULTS);
});

test('parameters change the engine, and not the verdict', async () => {
  for (const exhaustiveInputs of [0, 36]) {
    const stats = new Statistics();
    const options = { stats, parameters: { exhaustiveInputs } };
    expect(await checkEquivalence(multiplier(4, byXors), multiplier(4, byMuxes), options)).toEqual({
      verdict: 'equivalent',
    });
    expect(stats.engines.exhaustive.proved > 0).toBe(exhaustiveInputs > 0);
  }
});
