import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { readDesign } from '../../../src/formats/read.js';
import { writeDesign } from '../../../src/formats/write.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { toCircuit } from '../../../src/netlist/lower.js';
import { loadDesign } from '../../../src/node/load.js';
import { scratchFile } from '../../support/cli.js';
import { abc, circuitFiles, circuitPath, corpusPath } from '../../support/corpus.js';
import { BEHAVIOURAL, randomBlocks, randomExpressions, WITH_MEMORIES } from './samples.js';
import { expectTrace, icarusTrace, outputsAt, randomVectors, randomWalk, runIn, verilogOf } from './support.js';

const SEEDS = 3;

async function throughYosys(text: string, passes: string) {
  const { cwd } = runIn({ 't.v': text }, 'yosys', [
    '-q',
    '-p',
    `read_verilog -sv t.v; hierarchy -top t; ${passes}; write_json t.json`,
  ]);
  return loadDesign(`${cwd}/t.json`);
}

describe('random expressions have the values that Icarus gives', () => {
  const vectors = randomVectors(23, 60);
  const routes = {
    directly: (text: string) => readDesign('t.v', text),
    "as Yosys's word-level cells": (text: string) => throughYosys(text, 'proc -noopt; opt_clean'),
  };
  for (const [route, read] of Object.entries(routes)) {
    test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(`${route}, seed %i`, async (seed) => {
      const text = randomExpressions(new Random(seed), 100);
      const design = await read(text);
      const circuit = toCircuit(flatten(design));
      const reference = icarusTrace(text, design, vectors);
      const actual = vectors.map((vector) => outputsAt(circuit, vector));
      const wrong = circuit.outputs.filter((_, bit) =>
        reference.some((line, i) => line[bit] !== 'x' && line[bit] !== actual[i][bit]),
      );
      expect(wrong.map(({ name }) => text.match(new RegExp(`assign ${name.split('[')[0]} =.*`))?.[0])).toEqual([]);
      expectTrace(actual, reference);
    });
  }
});

describe('what is read and written again behaves in Icarus as the original does', () => {
  const routes = {
    directly: (text: string) => loadDesign(scratchFile('t.v', text)),
    'after proc': (text: string) => throughYosys(text, 'proc; tribuf; opt_clean'),
    'after prep': (text: string) => throughYosys(text, 'proc; tribuf; opt; memory -nomap; alumacc; maccmap; opt'),
    'after synth': (text: string) => throughYosys(text, 'proc; tribuf; synth -flatten -nofsm; abc -g all'),
    'as LUTs': (text: string) => throughYosys(text, 'proc; tribuf; synth -nofsm -lut 4'),
  };
  for (const [route, read] of Object.entries(routes)) {
    // Yosys 0.23 takes no arrays of primitives and misreads notif0, and a latch's enable that it restructures can glitch.
    const { hierarchy, latches, 'three states': threeStates, ...forYosys } = BEHAVIOURAL;
    const samples = { ...(route === 'directly' ? BEHAVIOURAL : forYosys), ...WITH_MEMORIES };
    test.each(Object.entries(samples))(`${route}: %s`, async (_, text) => {
      const design = await read(text);
      const vectors = randomWalk(flatten(design).inputs.length, 600);
      const written = await verilogOf(design);
      const reference = icarusTrace(text, design, vectors);
      expectTrace(icarusTrace(written, design, vectors), reference);
      if (route !== 'directly') return;
      runIn({ 'w.v': written }, 'yosys', ['-q', '-p', 'read_verilog w.v; proc']);
      const again = await loadDesign(scratchFile('w.v', written));
      expectTrace(icarusTrace(await verilogOf(again), design, vectors), reference);
    });
  }
});

test.each(Array.from({ length: 3 * SEEDS }, (_, seed) => seed))(
  'random blocks behave as in Icarus, seed %i',
  async (seed) => {
    const text = randomBlocks(new Random(seed));
    const design = await readDesign('t.v', text);
    const vectors = randomWalk(7, 300, seed);
    expectTrace(icarusTrace(await verilogOf(design), design, vectors), icarusTrace(text, design, vectors));
  },
);

test.each(['proc; opt', 'synth -flatten', 'synth -lut 4'])(
  'the Verilog that Yosys writes after %s is read without it',
  async (passes) => {
    const text = BEHAVIOURAL['blocking temporaries and loops'];
    const { cwd } = runIn({ 't.v': text }, 'yosys', ['-q', '-p', `read_verilog -sv t.v; ${passes}; write_verilog y.v`]);
    const design = await readDesign('y.v', readFileSync(`${cwd}/y.v`));
    const vectors = randomWalk(7, 300);
    expectTrace(icarusTrace(await verilogOf(design), design, vectors), icarusTrace(text, design, vectors));
  },
);

describe('ABC', () => {
  test.each(circuitFiles('iscas85', /\.v$/))('finds %s equal to what is read of it', async (file) => {
    const blif = scratchFile('c.blif', await writeDesign(await loadDesign(circuitPath(file)), 'blif'));
    const unlabelled = readFileSync(circuitPath(file), 'utf8').replace(/^(\s*(?:n?and|x?n?or|not|buf))\s+\w+/gm, '$1');
    expect(abc(`cec ${scratchFile('c.v', unlabelled)} ${blif}`)).toContain('Networks are equivalent');
  });

  const files = [
    ...['iscas85/c2670.bench', 'epfl/cavlc.aig', 'mcnc/apex7.blif'].map(circuitPath),
    ...['lut-and-constant.bench', 'offset-cover.blif', 'wide-cover.blif'].map((file) => corpusPath('inputs', file)),
  ];
  test.each(files)(
    'finds %s equal to the Verilog that is written of it, which Icarus and Yosys also take',
    async (file) => {
      const text = await verilogOf(await loadDesign(file));
      const { cwd } = runIn({ 'w.v': text }, 'iverilog', ['-o', 'sim', 'w.v']);
      runIn({}, 'yosys', ['-q', '-p', 'read_verilog w.v'], cwd);
      expect(abc(`cec ${file} ${cwd}/w.v`)).toContain('Networks are equivalent');
    },
  );

  test('finds flip-flops equal, given the clock input that Verilog needs', async () => {
    const file = circuitPath('iscas89/s27.bench');
    const written = scratchFile('w.v', await verilogOf(await loadDesign(file)));
    const clocked = scratchFile('c.bench', `INPUT(clock)\n${readFileSync(file, 'utf8')}`);
    expect(abc(`cec ${clocked} ${written}`)).toContain('Networks are equivalent');
  });

  test('takes the buses of an instance', async () => {
    const design = await readDesign(
      't.v',
      `module m (input [2:0] a, b, output y); wire [3:1] s = a + b; assign y = s[1] ? s[2] : s[3]; endmodule
       module t (input [2:0] a, b, output y); m u (a, b, y); endmodule`,
    );
    const text = await verilogOf(design);
    expect(text).toContain('wire [3:1] \\u.s ;');
    const aiger = scratchFile('w.aig', await writeDesign(design, 'aig'));
    expect(abc(`cec ${scratchFile('w.v', text)} ${aiger}`)).toContain('Networks are equivalent');
  });

  test('takes awkward names, as do Icarus and Yosys', async () => {
    const names = ['module', 'logic', '1', 'a(0)', 'x[3]', 'p.q', 'a;b', 'c,d', "it's", 'a&b', 'n0', '$x'];
    const blif = `.model m\n.inputs ${names.join(' ')}\n.outputs y[0] or\n.names ${names.join(' ')} y[0]\n101010101010 1\n11---------0 1\n.names a(0) c,d or\n00 0\n`;
    const file = scratchFile('m.blif', blif);
    const { cwd } = runIn({ 'w.v': await verilogOf(await loadDesign(file)) }, 'iverilog', [
      '-g2012',
      '-o',
      'sim',
      'w.v',
    ]);
    runIn({}, 'yosys', ['-q', '-p', 'read_verilog -sv w.v'], cwd);
    expect(abc(`cec ${file} ${cwd}/w.v`)).toContain('Networks are equivalent');
  });
});
