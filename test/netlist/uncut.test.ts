import { expect, test } from 'vitest';
import { readDesign } from '../../src/formats/read.js';
import { flatten } from '../../src/netlist/flatten.js';
import { designFromCircuit } from '../../src/netlist/from-circuit.js';
import { toCircuit } from '../../src/netlist/lower.js';
import { uncut } from '../../src/netlist/uncut.js';
import { columns } from '../support/designs.js';

test.each([
  'always @(posedge c) q <= q + d; assign y = ^q;',
  'wire n = ~c; always @(posedge n) q <= d; assign y = d[0];',
  'always @(negedge c or posedge r) if (r) q <= 1; else q <= {q[0], d[1]}; assign y = c;',
  'always @(negedge c) q[0] <= d[0]; always @(posedge r) q[1] <= ~d[1]; assign y = 1;',
  'initial q = 2; always @* if (!c) q = d; assign y = q[0];',
])('cutting and uncutting keeps the ports, state and functions of: %s', async (body) => {
  const text = `module t (input c, r, input [0:1] d, output reg [1:0] q, output y); ${body} endmodule`;
  const before = flatten(await readDesign('t.v', text));
  const cut = toCircuit(before);
  const after = flatten(uncut(before, designFromCircuit(cut).top));
  const shape = ({ ports, registers }) => ({
    ports: ports.map(({ name, direction, range }) => ({ name, direction, range })),
    state: registers.map(({ kind, initial }) => ({ kind, initial })),
  });
  expect(shape(after)).toEqual(shape(before));
  expect(toCircuit(after).inputs).toEqual(cut.inputs);
  expect(columns(toCircuit(after))).toEqual(columns(cut));
});

test('a shared clock keeps its edge', async () => {
  const text = 'module t (input c, d, output reg q); wire n = ~c; always @(posedge n) q <= d; endmodule';
  const before = flatten(await readDesign('t.v', text));
  const after = flatten(uncut(before, designFromCircuit(toCircuit(before)).top));
  expect(after.registers).toMatchObject([{ clock: after.inputs[0].net, invertedClock: true }]);
});
