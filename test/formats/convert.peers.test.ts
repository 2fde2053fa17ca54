import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { readDesign } from '../../src/formats/read.js';
import { writeDesign } from '../../src/formats/write.js';
import type { Design } from '../../src/netlist/model.js';
import { loadDesign, openCircuitFile } from '../../src/node/load.js';
import { scratchFile, scratchFolder } from '../support/cli.js';
import { abc, circuitFiles, circuitPath } from '../support/corpus.js';
import { circuitOf, randomDesign } from '../support/designs.js';

const save = async (subject: Parameters<typeof writeDesign>[0], format: string) =>
  scratchFile(`out.${format}`, await writeDesign(subject, format));

function expectEquivalent(original: string, copies: string[]) {
  // Ports are matched by name, except where bench has to replace parentheses in them.
  const flag = /^\.inputs.*\(/m.test(readFileSync(original, 'latin1')) ? '-n' : '';
  const report = abc(copies.map((copy) => `cec ${flag} ${original} ${copy}`).join('; '));
  expect(report.match(/Networks are equivalent/g)?.length, report).toBe(copies.length);
}

/** ABC reads no wrapped PLA row, and its `cec` aborts on a don't-care network of several outputs. */
function asAbcReads(path: string) {
  const text = readFileSync(path, 'latin1');
  if (path.endsWith('.blif')) return text.replace(/^\.exdc.*/ms, '.end\n');
  const [inputs, outputs] = [/^\.i (\d+)/m, /^\.o (\d+)/m].map((pattern) => pattern.exec(text)?.[1]);
  const values = text.replace(/^[.#].*/gm, '').replace(/[\s|]/g, '');
  const rows = values.replace(new RegExp(`(.{${inputs}})(.{${outputs}})`, 'g'), '$1 $2\n');
  return `${text.match(/^\.(i|o|ilb|ob) .*\n/gm)?.join('')}${rows}.e\n`;
}

const specified = ({ top }: Design): Design => {
  const plain = { ...top, ports: top.ports.map((port) => ({ ...port, dontCares: undefined })) };
  return { top: plain, modules: [plain] };
};

test.each(['iscas85', 'iscas89'].flatMap((suite) => circuitFiles(suite, /\.bench$/)))('%s', async (file) => {
  const design = await loadDesign(circuitPath(file));
  const formats = file.includes('c6288') ? ['bench', 'blif'] : ['bench', 'blif', 'aig'];
  expectEquivalent(circuitPath(file), await Promise.all(formats.map((format) => save(design, format))));
});

test.each([...circuitFiles('mcnc', /\.blif$/), ...circuitFiles('pla', /\.pla$/)])('%s', async (file) => {
  const design = specified(await loadDesign(circuitPath(file)));
  const collapses = circuitOf(design).inputs.length <= 16 || /ex4|apex[67]|x4/.test(file);
  const formats = ['blif', 'aig', collapses ? 'pla' : 'bench'];
  const original = scratchFile(basename(file), asAbcReads(circuitPath(file)));
  expectEquivalent(original, await Promise.all(formats.map((format) => save(design, format))));
});

test.each(circuitFiles('epfl', /\.aig$/))('%s', async (file) => {
  const input = openCircuitFile(circuitPath(file), {});
  const direct = await input.directCircuit();
  const copies = [await save(await input.design(), 'aig')];
  if (direct && direct.aig.size < 20_000) copies.push(await save(direct, 'blif'));
  expectEquivalent(circuitPath(file), copies);
});

test('ABC reads every kind of gate as we write it, and we read what it writes', async () => {
  const random = new Random(5);
  for (let round = 0; round < 8; round++) {
    const { design } = randomDesign(random);
    const [blif, ...others] = await Promise.all(['blif', 'bench', 'aig', 'pla'].map((format) => save(design, format)));
    const folder = scratchFolder();
    abc(
      `read ${blif}; strash; write_bench ${folder}/a.bench; write_aiger -s ${folder}/a.aig; write_blif ${folder}/a.blif`,
    );
    for (const format of ['bench', 'aig', 'blif'])
      others.push(await save(await loadDesign(`${folder}/a.${format}`), 'aig'));
    expectEquivalent(blif, others);
  }
});

test('ABC agrees on a hierarchy, on MUX, and on unnamed AIGER ports', async () => {
  const half = '.model half\n.inputs a b\n.outputs s c\n.names a b s\n01 1\n10 1\n.names a b c\n11 1\n.end\n';
  const samples = {
    'a.blif': `.model top\n.inputs x y z\n.outputs o\n.subckt half a=x b=y s=t c=u\n.subckt half a=t b=z s=o c=v\n.end\n${half}`,
    'a.bench': 'INPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = MUX(s, a, b)\n',
    'a.aig': 'aig 12 11 0 1 1\n24\n\x01\x03',
  };
  for (const [name, text] of Object.entries(samples)) {
    const design = await readDesign(name, text);
    expectEquivalent(scratchFile(name, text), [await save(design, 'blif'), await save(design, 'aig')]);
  }
});
