import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { flatten } from '../../src/netlist/flatten.js';
import { summarise } from '../../src/netlist/summary.js';
import { loadDesign } from '../../src/node/load.js';
import { circuitFiles, circuitPath, corpusPath } from '../support/corpus.js';
import { circuitOf, columnOf, columns } from '../support/designs.js';

const load = async (path: string) => circuitOf(await loadDesign(path));

test.each([
  ['offset-cover.blif', { y: '0111', one: '1111', zero: '0000' }],
  ['wide-cover.blif', { y: `${'0'.repeat(2 ** 16 - 2)}10` }],
  ['unlisted-rows.pla', { y: '-0--1---' }],
  ['overlapping-rows.csv', { Y: columnOf(3, (a, b, c) => a + b + c >= 2) }],
  ['lut-and-constant.bench', { y: '0110', a: '0011' }],
])('%s has its stated reading', async (file, expected) => {
  expect(columns(await load(corpusPath('inputs', file)))).toEqual(expected);
});

test.each(['iscas85', 'iscas89'].flatMap((suite) => circuitFiles(suite, /\.bench$/)))(
  '%s has as many parts as its text',
  async (file) => {
    const text = readFileSync(circuitPath(file), 'utf8');
    const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
    const netlist = flatten(await loadDesign(circuitPath(file)));
    const { inputs, outputs, gates, flipFlops } = summarise(netlist);
    expect([inputs.length, outputs.length, flipFlops, gates + flipFlops, netlist.warnings]).toEqual([
      ...[/^INPUT/gm, /^OUTPUT/gm, /= DFF/g, /^[^#\n]*=/gm].map(count),
      [],
    ]);
  },
);

test.each(['bw.pla', 'inc.pla', 'ex1010.pla'])("%s has the don't-cares that its rows spell", async (file) => {
  const path = circuitPath(`pla/${file}`);
  const rows = Array.from(readFileSync(path, 'utf8').matchAll(/^([01-]+)[ |]+(\S+)/gm));
  const cubes = rows.map(([, cube, values]) => ({ pattern: new RegExp(cube.replaceAll('-', '.')), values }));
  const width = rows[0][1].length;
  const expected = Array.from(rows[0][2], () => '');
  for (let row = 0; row < 2 ** width; row++) {
    const bits = row.toString(2).padStart(width, '0');
    const hits = cubes.filter(({ pattern }) => pattern.test(bits));
    for (const k of expected.keys())
      expected[k] += ['-', '1'].find((v) => hits.some((hit) => hit.values[k] === v)) ?? '0';
  }
  expect(Object.values(columns(await load(path)))).toEqual(expected);
});
