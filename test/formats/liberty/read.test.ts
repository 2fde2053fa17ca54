import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readLiberty } from '../../../src/formats/liberty/read.js';
import { summarise } from '../../../src/netlist/summary.js';
import { findSwappablePins } from '../../../src/symmetry/pins/find-pins.js';
import { gatefold, gatefoldJson } from '../../support/cli.js';
import { circuitOf, failureOf, fuzz, netlistOf, outputsAt, rowsOf } from '../verilog/support.js';

const DEMO = readFileSync('examples/cells.lib', 'utf8');
const read = (text: string) => ({ liberty: readLiberty({ name: 't.lib', text }) });
const gate = (value: string) =>
  `library (l) { cell (G) { pin (A, B, C) { direction : input; }\npin (Y) { direction : output; function : "${value}"; } } }`;
const USE = 'module t (input a, b, c, output y); G g (.A(a), .B(b), .C(c), .Y(y)); endmodule';
const truthOf = async (library: string) => rowsOf(await circuitOf(USE, read(library))).join('');
const table = (f: (a: number, b: number, c: number) => number) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((r) => f(r >> 2, (r >> 1) & 1, r & 1) & 1).join('');

const BUSES = `library (l) { type (two) { bit_width : 2; bit_from : 1; bit_to : 0; }
  cell (BANK) {
    pg_pin (VDD) { pg_type : primary_power; }
    pin (CK) { direction : input; }
    bus (D) { bus_type : two; direction : input; pin (D[1:0]) { capacitance : 1; } }
    bundle (Q) { members (Q1, Q0); direction : output; function : "IQ"; pin (Q0) { function : "IQN"; } }
    ff_bank (IQ, IQN, 2) { clocked_on : "!CK"; next_state : "D"; }
  }
  cell (GATE) { pin (CK, E) { direction : input; } pin (M) { direction : internal; internal_node : "S"; }
    statetable ("CK E", "S") { table : "L L/H : - : L/H, \\
      H - : - : N"; }
    pin (G) { direction : output; state_function : "CK * M"; } } }`;

describe('functions', () => {
  test.each<[string, Parameters<typeof table>[0]]>([
    ['A B + C', (a, b, c) => (a & b) | c],
    ['A*B|C', (a, b, c) => (a & b) | c],
    ['A ^ B C', (a, b, c) => (a ^ b) & c],
    ['A & B ^ C', (a, b, c) => a & (b ^ c)],
    ["A'B + !A'", (a, b) => (~a & b) | a],
    ["(A+B)'(C)", (a, b, c) => ~(a | b) & c],
    ['!(A)!B \\\n && ~~C || 0', (a, b, c) => ~a & ~b & c],
    ['\\"A\\" 1', (a) => a],
    ["A ^ B ^ C'", (a, b, c) => ~(a ^ b ^ c)],
    ["A + A'", () => 1],
    [`${'('.repeat(50_000)}B${')'.repeat(50_000)}`, (_, b) => b],
  ])('case %#', async (text, f) => expect(await truthOf(gate(text))).toBe(table(f)));

  test('untidy syntax, and braces in what is passed over', async () => {
    const text = `\ufeff/* } */ LIBRARY("l"){\r\n define(a,b,c); Cell ( "G" ) { // }\r\n area : 2 * x\r\n pin(A){direction:"input"} pin("B" "C"){DIRECTION:input;}
      test_cell () { pin (Y) { function : "A"; } }
      pin (Y) { timing () { values ("}", \\\r\n "{{") /* { */ ; t (x) { } } function : A + B\r\n direction : output }; } }`;
    expect(await truthOf(text)).toBe(table((a, b) => a | b));
  });

  test('a function too wide for a table is built of gates', async () => {
    const pins = Array.from({ length: 30 }, (_, i) => `I${i}`);
    const library = `library (l) { cell (W) { pin (${pins}) { direction : input; } pin (Y) { direction : output; function : "!(${pins.join('^')})"; } } }`;
    const circuit = await circuitOf(
      `module t (input [29:0] a, output y); W w (${pins.map((_, i) => `a[${i}]`)}, y); endmodule`,
      read(library),
    );
    expect([0, 1, 2, 29].map((ones) => outputsAt(circuit, '1'.repeat(ones).padEnd(30, '0')))).toEqual([
      '1',
      '0',
      '1',
      '0',
    ]);
  });
});

describe('mapped netlists', () => {
  test('buses, bundles, banks and supply pins', async () => {
    const circuit = await circuitOf(
      'module t (input k, input [1:0] d, output p, q); BANK b (.CK(k), .D(d), .Q1(p), .Q0(q), .VDD(v)); endmodule',
      read(BUSES),
    );
    expect(circuit.inputs).toEqual(['d[1]', 'd[0]', 'p', 'b.IQ[1]']);
    expect([outputsAt(circuit, '1000'), outputsAt(circuit, '0111')]).toEqual(['0110', '1001']);
  });

  test('a clock gate is a latch and an AND', async () => {
    const circuit = await circuitOf('module t (input k, e, output g); GATE u (k, e, g); endmodule', read(BUSES));
    expect(circuit.outputs.map(({ name }) => name)).toEqual(['g', 'u.S.next', 'u.S.enable']);
    expect(['010', '001', '101', '110'].map((row) => outputsAt(circuit, row))).toEqual(['011', '001', '100', '000']);
  });

  test('a cell counts as one gate, and a stub yields to the library', async () => {
    const text = `module AOI22 (A1, A2, B1, B2, Y); input A1, A2, B1, B2; output Y; endmodule
      module t (input a, b, k, output q, z); AOI22 g (a, b, k, a, w); DFFR f (.CK(k), .D(w), .RN(b), .Q(q)); TBUF x (a, b, z), y (b, a, z); endmodule`;
    expect(summarise(await netlistOf(text, read(DEMO)))).toMatchObject({ gates: 3, flipFlops: 1 });
  });

  test('an open input is cited at its instance', async () => {
    const { message } = await failureOf(() =>
      netlistOf('module t (input a, output y);\nNAND3 g (.A(a), .B(a), .Y(y)); endmodule', read(DEMO)),
    );
    expect(message).toBe("t.v:2:1: nothing drives 'g.C'");
  });

  test('the command takes --liberty, and asks for it', () => {
    expect(gatefoldJson(['info', 'examples/mapped-adder.v', '--liberty', 'examples/cells.lib']).gates).toBe(4);
    expect(gatefold(['info', 'examples/mapped-adder.v'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--liberty'),
    });
  });
});

describe('bad libraries', () => {
  const analyse = (text: string) => findSwappablePins({ name: 't.lib', text });
  test.each([
    [gate('A + '), '2:47: the function ends'],
    [gate('(A B'), '2:43: this ( is never closed'],
    [gate('A ? B'), "2:45: '?' is not an operator"],
    [gate('A + D'), "2:47: cell 'G' has no input or state 'D'"],
    [gate('A + Y'), "'Y' depends on itself"],
    [gate('A').replace('input', 'inptu'), "1:54: 'inptu' is not a direction"],
    [gate('A').replace('A, B', 'A, A'), "the pin 'A' is declared twice"],
    [gate('A').slice(0, -2), '1:1: this group never ends'],
    [DEMO.replace('}\n  cell (NAND3)', '\n  cell (NAND3)').concat('}'), "this cell stands inside the cell 'INV'"],
    ['', '1:1: the file holds no library'],
    ['library (l) { include_file (more.lib); }', '1:15: include_file is not followed'],
  ])('case %#', async (text, message) => expect((await failureOf(() => analyse(text))).message).toContain(message));

  test('a file that is cut short anywhere is refused', async () => {
    for (let length = 0; length < DEMO.trimEnd().length; length++) {
      expect((await failureOf(() => analyse(DEMO.slice(0, length)))).message).toMatch(/^t\.lib:\d+:\d+: /);
    }
  });

  test('damaged libraries never crash the reader', () =>
    fuzz([DEMO, BUSES], [...'(){}":;,\\!\'^[]9', '/*', 'pin', 'inout', 'bus', 'ff'], 600, async (text) => {
      await analyse(text);
      const { liberty } = read(text);
      for (const name of liberty.cellNames()) liberty.cell(name);
    }));
});
