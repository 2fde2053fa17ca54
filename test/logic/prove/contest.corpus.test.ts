import { expect, test } from 'vitest';
import { gatefoldJson } from '../../support/cli.js';
import { circuitPath } from '../../support/corpus.js';

// The verdicts are those of ABC's `cec`.
test.each([
  ['unit01', 'equivalent', 0],
  ['unit02', 'different', 1],
  ['unit11', 'different', 1],
])('ICCAD 2015 %s is %s, within two units of work', (unit, verdict, status) => {
  const files = [1, 2].map((side) => circuitPath(`iccad15/${unit}_${side}.v.gz`));
  expect(gatefoldJson(['match', ...files, '--by-name', '--work', '2'], status).verdict).toBe(verdict);
});
