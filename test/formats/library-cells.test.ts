import { expect, test } from 'vitest';
import { sourceFromText } from '../../src/base/source.js';
import { readLiberty } from '../../src/formats/liberty/read.js';
import { columnOf, columns, read, refusal } from '../support/designs.js';

const blif = (inputs: string, body: string) => `.model t\n.inputs ${inputs}\n.outputs y\n${body}\n.end\n`;

test.each(['', '.model NAND2\n.inputs A B\n.outputs Y\n.blackbox\n.end'])(
  'BLIF takes its cells from a library, also with the stub %j',
  async (stub) => {
    const cell = `pg_pin(VDD) {} pin(A, B) { direction: input; } pin(Y) { direction: output; function: "(A B)'"; }`;
    const liberty = readLiberty(sourceFromText('l.lib', `library(l) { cell(NAND2) { ${cell} } }`));
    const text = blif('a b', '.gate NAND2 A=a B=b Y=n VDD=vdd\n.subckt NAND2 A=n B=a Y=y') + stub;
    expect(columns(await read('t.blif', text, { liberty }))).toEqual({ y: columnOf(2, (a, b) => !a || b) });
  },
);

test("BLIF and Verilog may use Yosys's gates and flip-flops", async () => {
  const verilog = `module t (input c, r, e, a, b, output y);
    \\$_ANDNOT_ g (.A(a), .B(b), .Y(n)); \\$_SDFFE_PN1P_ f (.C(c), .R(r), .E(e), .D(n), .Q(y)); endmodule`;
  const cells = '.subckt $_ANDNOT_ A=a B=b Y=n\n.subckt $_SDFFE_PN1P_ C=c R=r E=e D=n Q=y';
  for (const circuit of [await read('t.v', verilog), await read('t.blif', blif('c r e a b', cells))]) {
    expect(circuit.inputs).toEqual(['r', 'e', 'a', 'b', 'y']);
    expect(columns(circuit)['y.next']).toBe(columnOf(5, (r, e, a, b, y) => !r || (e ? a && !b : y)));
  }
  expect(await refusal('t.blif', blif('a', '.subckt $_NONE_ A=a Y=y'))).toContain("'$_NONE_' is not defined");
});

test.each([0, 1])("ABC's gate for the constant %i needs no library", async (value) => {
  expect(columns(await read('t.blif', blif('a', `.gate _const${value}_ z=y`)))).toEqual({ y: `${value}${value}` });
});
