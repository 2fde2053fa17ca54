import { expect, test } from 'vitest';
import { readDesign } from '../../../src/formats/read.js';
import { writeDesign } from '../../../src/formats/write.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { toCircuit } from '../../../src/netlist/lower.js';
import type { Design } from '../../../src/netlist/model.js';
import { BEHAVIOURAL } from './samples.js';
import { circuitOf, rowsOf, verilogOf } from './support.js';

async function expectRoundTrip(design: Design) {
  const before = toCircuit(flatten(design));
  const after = await circuitOf(await verilogOf(design));
  expect(after.inputs).toEqual(before.inputs);
  expect(after.outputs.map(({ name }) => name).sort()).toEqual(before.outputs.map(({ name }) => name).sort());
  const reordered = before.outputs.map(({ name }) => after.outputs.filter((output) => output.name === name)[0]);
  expect(rowsOf({ ...after, outputs: reordered })).toEqual(rowsOf(before));
}

test.each(Object.keys(BEHAVIOURAL).filter((name) => name !== 'enables and resets'))(
  '%s reads back the same',
  async (name) => expectRoundTrip(await readDesign('t.v', BEHAVIOURAL[name])),
);

test('an input that is also an output, a LUT, a constant and the implicit clock read back the same', async () => {
  const bench =
    'INPUT(1)\nINPUT(b)\nINPUT(c)\nOUTPUT(1)\nOUTPUT(y)\nOUTPUT(k)\nOUTPUT(q)\ny = LUT 0xca (1, b, q)\nk = vdd\nq = DFF(c)\n';
  await expectRoundTrip(await readDesign('t.bench', bench));
});

test('an inout port stays one', async () => {
  const design = await readDesign(
    't.v',
    "module t (inout [1:0] p, input e, d, output y); assign p[0] = e ? d : 1'bz; assign y = ^p; endmodule",
  );
  expect(await verilogOf(design)).toMatch(/inout \[1:0\] p;[\s\S]*assign p\[0\] = e \? d : 1'bz;/);
  await expectRoundTrip(design);
});

test('names stay names, and a changed one is announced', async () => {
  const names = ['a b', 'a_b', '`include', 'x;endmodule', '//', 'é'];
  const aiger = `aag 6 6 0 1 0\n${names.map((_, i) => 2 * i + 2).join('\n')}\n3\n${names.map((name, i) => `i${i} ${name}\n`).join('')}`;
  const warnings: string[] = [];
  const text = await writeDesign(await readDesign('t.aag', aiger), 'v', {
    onWarning: ({ message }) => warnings.push(message),
  });
  expect((await circuitOf(text as string)).inputs).toEqual(['a_b_2', 'a_b', '_include', 'x;endmodule', '/_', 'é']);
  expect(warnings).toEqual(["3 ports had to be renamed for Verilog, such as 'a b' to 'a_b_2'"]);
});

test('an internal bus stays one, unless it has a gap or is part state and part logic', async () => {
  const design = await readDesign(
    't.v',
    `module t (input c, input [1:0] d, output y);
       reg [2:1] h; wire [0:1] s = d ^ h; wire [2:0] gap; reg [1:0] mixed;
       assign gap[0] = ~d[0], gap[2] = ~d[1];
       always @(posedge c) begin h <= s; mixed[0] <= gap[0]; end
       always @* mixed[1] = gap[2] & d[0];
       assign y = ^mixed;
     endmodule`,
  );
  const text = await verilogOf(design);
  for (const line of ['reg [2:1] h;', 'wire [0:1] s;', 'wire \\gap[2] ;', 'wire \\mixed[1] ;'])
    expect(text).toContain(line);
  await expectRoundTrip(design);
});
