import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gatefold, scratchFile } from '../support/cli.js';

test.each([
  ['symmetry', 'r.json', ['--json']],
  ['info', 'r.txt', []],
])('%s -o %s writes what would be printed', (command, name, form) => {
  const path = scratchFile(name, 'old');
  expect(gatefold([command, '--expr', 'ab', '-o', path])).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(path, 'utf8')).toBe(gatefold([command, '--expr', 'ab', ...form]).stdout);
});

test.each([
  ['(a', 'r.txt', "has no ')'"],
  ['ab', 'r.blif', 'writes a report, not a blif file'],
])('a failed run on %s leaves %s as it was', (text, name, message) => {
  const path = scratchFile(name, 'old');
  const run = gatefold(['symmetry', '--expr', text, '-o', path]);
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(readFileSync(path, 'utf8')).toBe('old');
});
