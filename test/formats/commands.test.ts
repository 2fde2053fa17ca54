import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { gatefold, gatefoldJson, scratchFile, scratchFolder } from '../support/cli.js';

const TOGGLE = 'INPUT(e)\nOUTPUT(q)\nq = DFF(d)\nd = XOR(e, q)\n';

test('info gives declared ports, gates and flip-flops, from standard input too', () => {
  const run = gatefold(['info', '-', '--json'], { input: TOGGLE });
  expect(JSON.parse(run.stdout)).toMatchObject({ schema: 1, inputs: ['e'], outputs: ['q'], gates: 1, flipFlops: 1 });
});

test('a bad file exits 2 with a caret and a hint, and the others are still read', () => {
  const bad = scratchFile('bad.bench', 'INPUT(alpha)\nOUTPUT(y)\ny = NOT(alhpa)\n');
  const run = gatefold(['info', bad, 'examples/adder4.bench', '--json']);
  expect(run.status).toBe(2);
  expect(run.stderr).toMatch(/bad.bench:3:9: error: nothing drives 'alhpa'\n.*\n.*\^{5}\n.*did you mean 'alpha'/);
  expect(JSON.parse(run.stdout).file).toBe('examples/adder4.bench');
});

test('convert writes by extension, packs .gz, and reads that back', () => {
  const out = join(scratchFolder(), 'OUT.AAG.gz');
  expect(gatefoldJson(['convert', scratchFile('t.bench', TOGGLE), '-o', out]).format).toBe('aag');
  expect(gunzipSync(readFileSync(out)).toString()).toMatch(/^aag 5 1 1 1 3\n/);
  expect(gatefoldJson(['info', out])).toMatchObject({ inputs: ['e'], gates: 3, flipFlops: 1 });
});

test('a failed conversion leaves the old file whole', () => {
  const out = scratchFile('out.blif', 'old');
  expect(gatefold(['convert', '--expr', 'a+', '-o', out]).status).toBe(2);
  expect(readFileSync(out, 'utf8')).toBe('old');
});

test("--ignore-dont-cares leaves out the don't-care network", () => {
  const convert = (...flags: string[]) => gatefold(['convert', '--expr', 'm(1)+d(2)', '--to', 'blif', ...flags]).stdout;
  expect(convert()).toContain('.exdc');
  expect(convert('--ignore-dont-cares')).toBe('.model expr\n.inputs a b\n.outputs f\n.names a b f\n01 1\n.end\n');
});

test.each([
  [['convert', 'examples/adder4.bench'], 'name a file with -o'],
  [['convert', 'examples/adder4.bench', '-o', 'x.docx'], 'cannot tell a format'],
  [['info', 'examples/adder4.bench', '--format', 'bilf'], "did you mean 'blif'"],
  [['info', 'examples/adder4.bench', '--top', 'other'], "no module named 'other'"],
  [['info'], 'no circuit is given'],
])('%j is refused', (words, message) => {
  expect(gatefold(words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
