import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatDiagnostic, GatefoldError } from '../../../src/base/errors.js';
import { Random } from '../../../src/base/random.js';
import { parseFhdl } from '../../../src/formats/fhdl/read.js';
import { readDesign } from '../../../src/formats/read.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { summarise } from '../../../src/netlist/summary.js';
import { gatefold, gatefoldJson, ROOT, scratchFile } from '../../support/cli.js';
import { circuitText, readCkt, rewritten } from './support.js';

const around = (body: string) => circuitText({ a: 1, b: 1, bus: 4 }, { y: 1 }, body);

async function errorsIn(text: string, files?: Record<string, string>) {
  try {
    flatten(await readCkt(text, files));
    return [];
  } catch (error) {
    if (!(error instanceof GatefoldError)) throw error;
    return error.diagnostics.map(formatDiagnostic);
  }
}

const ANNOTATED = `X: network Attr1=A,Thing2=(a,b,c)
  inputs a, n; outputs y
  wire n, type=(active_low, no_connect), load=1.5
  g: aoi21 (a,a,n), t, delay=3
  s: dff t, y, kind="scan cell"
  f: fault g,I2,sa0; fault g,O0,WFN,Zorro
endnetwork`;

test('networks keep nets, flags, attributes and faults as they are written', () => {
  const [network] = parseFhdl([{ name: 'x.ckt', text: ANNOTATED }]).networks;
  if (network.kind !== 'circuit') throw new Error('not a circuit');
  expect(network.attributes).toEqual({ Attr1: ['A'], Thing2: ['a', 'b', 'c'] });
  expect(network.nets.get('n')).toMatchObject({
    width: 1,
    activeLow: true,
    noConnect: true,
    attributes: { load: ['1.5'] },
  });
  expect(network.nets.get('a')?.readers.map(({ name }) => name)).toEqual(['g', 'g']);
  expect(network.nets.get('t')?.drivers).toEqual([network.gates[0]]);
  expect(
    network.faults.map(({ name, gate, direction, position, type, detail }) => [
      name,
      gate.type,
      direction,
      position,
      type,
      detail,
    ]),
  ).toEqual([
    ['f', 'aoi21', 'input', 2, 'SA0', undefined],
    [undefined, 'aoi21', 'output', 0, 'WFN', 'Zorro'],
  ]);
});

test('flags, attributes and faults reach the netlist, and survive being written', async () => {
  const design = await readCkt(ANNOTATED);
  for (const netlist of [flatten(design), flatten(await rewritten(design))]) {
    expect(netlist.attributes?.Thing2).toEqual(['a', 'b', 'c']);
    expect([...netlist.netNotes.values()]).toEqual([
      { activeLow: true, noConnect: true, attributes: { load: ['1.5'] } },
    ]);
    expect([...netlist.gateAttributes.values(), netlist.registers[0].attributes]).toEqual([
      { delay: ['3'] },
      { kind: ['scan cell'] },
    ]);
    expect(netlist.faults.map(({ gate, pin, type }) => [netlist.gateName(gate), pin, type])).toEqual([
      ['g', 2, 'SA0'],
      ['g', 'output', 'WFN'],
    ]);
  }
});

test.each([
  ['numbered nets', 'c: circuit; inputs 1, 2; outputs 22; nand (1, 3), 22; not 2, 3; endcircuit', ['1', '2'], 2],
  [
    'a main circuit named for a gate',
    'adder: circuit; inputs a; outputs y; p a, y; endcircuit\np: circuit; inputs a; outputs y; adder (a,a,a), (_,y); endcircuit',
    ['a'],
    undefined,
  ],
  [
    'a circuit that hides a gate',
    'circuit; input a; output y; ALU a, y; endcircuit\nalu: circuit; inputs a; outputs y; not a, y; endcircuit',
    ['a'],
    1,
  ],
  [
    'ranges and odd names',
    'circuit c; inputs a[1:2], "x y", e[7]; outputs y; and (a[1], a[2], "x y", e[7]), y; endcircuit c',
    ['a[1]', 'a[2]', 'x y', 'e[7]'],
    1,
  ],
  [
    'a part that passes its input on',
    'circuit; inputs a; outputs y; p a, y; endcircuit; p: circuit; inputs x; outputs x; endcircuit',
    ['a'],
    undefined,
  ],
  ['a ROM alone', 'r: rom\nromword 1\nromword 2\nromword 3\nendrom', ['address[1]', 'address[0]'], 1],
])('reads and rewrites %s', async (_, text, inputs, gates) => {
  const design = await readCkt(text);
  for (const version of [design, await rewritten(design)]) {
    expect(summarise(flatten(version))).toMatchObject(gates === undefined ? { inputs } : { inputs, gates });
  }
});

test.each([
  ['nadn (a,b), y', /6:1: error: 'nadn' is neither.*did you mean 'nand'/s],
  ['and (a,bus), y', /6:8: error: width mismatch: 'bus' has 4 bits, but 'and' needs 1/],
  ['not bus, t; not a, y', /declare it with `wire t, width=4`/],
  ['not bus[4], y', /bus\[4\] is not within bus\[3:0\]/],
  ['not (a,b), y', /cannot have 2 inputs.*its pins are \(x\), \(y\)/s],
  ['buf a, y', /a plain buffer is 'buff'/],
  ['aoi22 (a,b,a), y', /cannot have 3 inputs/],
  ['not a y', /expected ',' or the end of the statement, but found 'y'/],
  ['wire w, width=513; multiplier (a,a), w; not a, y', /limit of 512 bits/],
  ['and a, b, y', /needs two operands/],
  ['and (a,2), y', /2 does not fit in 1 bit/],
  ['and (a,_), y', /cannot be left open/],
  ['mux (a,b,a,b), y', /'b' has 1 bit, but 'mux' needs 2/],
  ['alu (a,b,a), y, ops=(add,sbu)', /did you mean 'sub'/],
  ['dff (a,b), y, init=2', /init=2 does not fit/],
  ['g: not a, y; g: not a, z', /gate 'g' is defined twice/],
  ['gate: not a, y; fault gaet, I0, SA0', /did you mean 'gate'/],
  ['g: not a, y; fault g, I1, SA0', /only 1 input/],
  ['g: not a, y; fault g, I0, SA2', /unknown type of fault/],
  ['not a, y; wire bus, width=5', /the width of 'bus' is defined twice/],
  ['not a, y; wire w, width=70000', /width must be from 1 to 65,536/],
  ['wire w, width=40; ram (w,a,a,b), y', /limit of 2\^30 bits/],
  ['test (a,b,bus), y', /contains itself/],
  ['not a, y; not b, y', /'y' is driven twice/],
  ['r: rom; inputs i, j; romword 0; org 4; romword 1; endrom; r (a,b), y', /5 words need 3 address bits/],
  ['r: rom; outputs o[2:0]; f: field width=2; word; endrom; not a, y', /3 bits in all, but a word has 2/],
  ['r: rom; outputs o[3:0]; romword 10; endrom; not a, y', /hexadecimal 10 does not fit in 4 bits/],
  ['p: pla; inputs i, j; outputs o, width=1; plaword 1x0, 1; endpla; p (a,b), y', /2 inputs, but this word has 3/],
  ['m: asm; inputs i; s: asm_state; t: asm_test i, true=t, false=s; endasm; not a, y', /loop that passes no asm_state/],
  ['m: asm; outputs o; idle: asm_state o, next=idel; endasm; m (), y', /did you mean 'idle'/],
  ['not a, y; r: rom; romword 1', /this rom has no 'endrom'/],
])('refuses %s with one error', async (body, message) => {
  expect(await errorsIn(around(body))).toEqual([expect.stringMatching(message)]);
});

test('a file that is cut short is refused', async () => {
  expect(await errorsIn('c: circuit\ninputs a\noutputs a')).toEqual([
    expect.stringMatching(/1:4: .*no 'endcircuit'.*cut short/s),
  ]);
});

test("one run reports the reader's errors and the audit's", async () => {
  const errors = await errorsIn(around('frob a, p\nnot bus, q\nand (p,q,loose,r), y\nnot r, r'));
  expect(
    errors.map((error) =>
      error
        .split('\n')[0]
        .replace(/.*error: /, '')
        .slice(0, 18),
    ),
  ).toEqual(["'frob' is neither ", "width mismatch: 'q", "nothing drives 'lo", 'combinational loop']);
});

test('includes share circuits, and errors point into them', async () => {
  const files = {
    lib: 'inv: circuit; inputs i; outputs o; not i, o; endcircuit',
    more: 'include "lib"',
    body: '\ninv a, t\nand (t, gone), y',
  };
  const text = `include "lib"\ninclude "more"\n${around('include "body"')}`;
  expect(await errorsIn(text, files)).toEqual([expect.stringMatching(/^body:3:9: error: nothing drives 'gone'/)]);
});

test('the command reads several files at once, and tells FHDL by its content', () => {
  const part = scratchFile('part.ckt', 'inv: circuit; inputs i; outputs o; not i, o; endcircuit');
  expect(gatefoldJson(['info', scratchFile('main', around('inv a, y')), '--with', part])).toMatchObject({ gates: 1 });
});

test('a fault on a block touches only its own pin', () => {
  const body = 'm: mux (a,b,a), y; buff a, z; fault m, I0, SA1; fault m, I1, SA0; fault m, O0, SA0';
  const path = scratchFile('faulty.ckt', circuitText({ a: 1, b: 1 }, { y: 1, z: 1 }, body));
  const detected = (input: string) =>
    JSON.parse(gatefold(['faults', path, '--vectors', '-', '--json'], { input }).stdout).detected;
  expect(['00', '10', '11'].map(detected)).toEqual([1, 0, 2]);
});

test('contention on a shared net is reported', () => {
  const path = scratchFile('bus.ckt', circuitText({ a: 1, b: 1 }, { y: 1 }, 'tbuf (0,a), y; tbuf (1,b), y'));
  const errors = (input: string) => gatefold(['sim', path, '--vectors', '-'], { input }).stderr;
  expect([errors('01\n10\n'), errors('11\n')]).toEqual(['', expect.stringMatching(/'y'/)]);
});

test('damaged files get diagnostics, never a crash', async () => {
  const random = new Random(8);
  const example = (path: string) => readFileSync(`${ROOT}/examples/${path}`, 'utf8');
  const store = example('rom/next-address.ckt').replace(/include.*/, () => example('rom/next-address.rom'));
  const cpu = example('cpu/cpu.ckt').replace(/include.*/g, 'romword 0');
  const texts = [store, cpu, example('fhdl/crossing.ckt'), example('fhdl/toggle.ckt')];
  let refused = 0;
  for (let trial = 0; trial < 400; trial++) {
    const tokens = random
      .pick(texts)
      .replace(/#.*/g, '')
      .match(/\w+|\n|\S/g) as string[];
    for (let edit = random.below(2); edit >= 0; edit--)
      tokens[random.below(tokens.length)] = random.pick(['', '0', '_', '()', random.pick(tokens)]);
    refused += Number((await errorsIn(tokens.join(' ').replace(/- >/g, '->'))).length > 0);
  }
  expect(refused).toBeGreaterThan(200);
});

test('Verilog with hierarchy, odd names and an inout port is written so that it reads back', async () => {
  const verilog = `module top(input [1:4] a, input \\"q , inout p, output [0:0] y, output z, z2);
    mux m(.i(a[2:3]), .o(z)); assign z2 = z; assign p = \\"q  ? a[1] : 1'bz; assign y = p ^ a[4]; endmodule
    module mux(input [1:0] i, output o, unused); assign o = i[1] & ~i[0]; assign unused = 0; endmodule`;
  for (const text of [verilog, verilog.replace('inout', 'output')]) {
    const design = await readDesign('t.v', text);
    const [before, after] = [design, await rewritten(design)].map((version) => summarise(flatten(version)));
    expect([after.inputs, after.outputs.map((name) => name.replace('_', ''))]).toEqual([before.inputs, before.outputs]);
  }
});
