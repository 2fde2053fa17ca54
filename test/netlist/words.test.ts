import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { Aig } from '../../src/logic/aig.js';
import { ModuleBuilder } from '../../src/netlist/builder.js';
import { flatten } from '../../src/netlist/flatten.js';
import { gateLiteral } from '../../src/netlist/gate-logic.js';
import { toCircuit } from '../../src/netlist/lower.js';
import { designOf, faninsOf, GateKind, type Netlist, NO_NET } from '../../src/netlist/model.js';
import { summarise } from '../../src/netlist/summary.js';
import { type WordStep, wordSteps, wordValue } from '../../src/netlist/words.js';
import { PROGRAMS, textOf } from '../formats/verilog/programs.js';
import { netlistOf, rowsOf } from '../formats/verilog/support.js';

/** The outputs on one row, with words taken as numbers. The literals of constants are 0 and 1. */
function run(netlist: Netlist, steps: readonly WordStep[], row: number) {
  const values: number[] = [];
  for (const [i, { net }] of netlist.inputs.entries()) values[net] = (row >> (netlist.inputs.length - 1 - i)) & 1;
  const aig = new Aig();
  for (const step of steps) {
    if (typeof step === 'number') {
      values[netlist.gates.output[step]] = gateLiteral(
        aig,
        netlist,
        step,
        [...faninsOf(netlist.gates, step)].map((net) => values[net]),
      );
      continue;
    }
    const result = wordValue(
      step,
      step.operands.map((nets) => nets.reduceRight((sum, net) => 2n * sum + BigInt(values[net]), 0n)),
    );
    for (const [bit, net] of step.result.entries())
      if (net !== NO_NET) values[net] = Number((result >> BigInt(bit)) & 1n);
  }
  return netlist.outputs.map(({ net }) => values[net]).join('');
}

async function expectSameAsGates(text: string) {
  const netlist = await netlistOf(text);
  const steps = wordSteps(netlist);
  const rows = rowsOf(toCircuit(netlist));
  expect(
    rows.map((_, row) => run(netlist, steps, row)),
    text,
  ).toEqual(rows);
  return steps;
}

const kindsOf = (steps: WordStep[]) => steps.flatMap((step) => (typeof step === 'number' ? [] : step.kind));
const assigning = (expression: string) =>
  `module t (input [2:0] a, b, output [5:0] y); wire signed [2:0] p = a, q = b; assign y = ${expression}; endmodule`;

test.each([
  ['a + b', 'add'],
  ['p - q', 'subtract'],
  ['p * q', 'multiply'],
  ['p / q', 'divide'],
  ['a % b', 'remainder'],
  ['a << b', 'shiftLeft'],
  ['p >>> b', 'shiftRight'],
  ['a != b', 'equal'],
  ['p >= q', 'less'],
  ['a[b[1:0]]', 'select'],
])('%s is one word', async (expression, kind) =>
  expect(kindsOf(await expectSameAsGates(assigning(expression)))).toEqual([kind]),
);

test('a case is a table or a wide multiplexer, also within an instance', async () => {
  const wrapped = (name: string) =>
    `${textOf(PROGRAMS[name])} module top (input [3:0] b, a, output [7:0] y); t u (a, b, y); endmodule`;
  expect(kindsOf(await expectSameAsGates(wrapped('a table of constants')))).toEqual(['table']);
  expect(kindsOf(await expectSameAsGates(wrapped('a wide multiplexer')))).toEqual(['add', 'select']);
});

test('a word that feeds itself is taken as gates', async () => {
  expect(kindsOf(await expectSameAsGates(assigning("{~y[4:0], 1'b0} + a")))).toEqual([]);
});

test('words and gates agree on random expressions', async () => {
  const random = new Random(3);
  const expression = (depth: number): string =>
    depth === 0
      ? random.pick(['a', 'b', 'p', 'q', "3'd5", '2', 'a[b]', '{a, b[0]}'])
      : `(${expression(random.below(depth))} ${random.pick('+ - * / % << >> >>> < <= > == != & ^'.split(' '))} ${expression(depth - 1)})`;
  for (let round = 0; round < 40; round++) await expectSameAsGates(assigning(expression(2)));
});

test('an 8-bit product is 64 ANDs and 56 adders, and a signed one little more', async () => {
  const gatesOf = async (sign: string) =>
    summarise(await netlistOf(`module t (input ${sign} [7:0] a, b, output [15:0] y); assign y = a * b; endmodule`))
      .gates;
  expect(await gatesOf('')).toBe(64 + 8 * 2 + 48 * 5);
  expect(await gatesOf('signed')).toBeLessThan(370);
});

test('a loop is unrolled only if every input settles it, and then to its one consistent value', () => {
  const random = new Random(5);
  const outcomes = new Set<string>();
  for (let round = 0; round < 400; round++) {
    const gates = Array.from({ length: 4 }, () => ({
      kind: random.pick([GateKind.And, GateKind.Nor, GateKind.Mux, GateKind.Mux, GateKind.Xor]),
      pins: [random.below(2), random.below(6), random.below(6)],
    }));
    const builder = new ModuleBuilder('t');
    const nets = [0, 1, 2, 3, 4, 5].map((i) => builder.port(i < 2 ? 'input' : 'output', `n${i}`)[0]);
    for (const [i, { kind, pins }] of gates.entries())
      builder.gate(kind, pins.slice(0, kind === GateKind.Mux ? 3 : 2), nets[i + 2]);
    let netlist: Netlist;
    try {
      netlist = flatten(designOf(builder.finish()));
    } catch (error) {
      expect(String(error)).toContain('combinational loop');
      outcomes.add('refused');
      continue;
    }
    outcomes.add(netlist.warnings.length > 0 ? 'unrolled' : 'plain');
    const consistent = Array.from({ length: 64 }, (_, row) => row.toString(2).padStart(6, '0')).filter((bits) =>
      gates.every(({ kind, pins }, i) => {
        const [a, b, c] = pins.map((pin) => Number(bits[pin]));
        const value = {
          [GateKind.And]: a & b,
          [GateKind.Nor]: 1 - (a | b),
          [GateKind.Xor]: a ^ b,
          [GateKind.Mux]: a ? b : c,
        }[kind];
        return value === Number(bits[i + 2]);
      }),
    );
    expect(rowsOf(toCircuit(netlist))).toEqual(consistent.map((bits) => bits.slice(2)));
  }
  expect(outcomes.size).toBe(3);
});
