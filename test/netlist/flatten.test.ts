import { expect, test } from 'vitest';
import { readDesign } from '../../src/formats/read.js';
import { ModuleBuilder } from '../../src/netlist/builder.js';
import { flatten } from '../../src/netlist/flatten.js';
import { designOf, GateKind } from '../../src/netlist/model.js';
import { summarise } from '../../src/netlist/summary.js';
import { circuitOf, columnOf, columns, read, refusal } from '../support/designs.js';

test('one run reports every loop, undriven net and second driver, each at its place', async () => {
  const text = [
    'INPUT(alpha)',
    'OUTPUT(y)',
    'OUTPUT(z)',
    'y = AND(alpah, p, r)',
    'p = NOT(q)',
    'q = NOT(p)',
    'r = OR(r, alpha)',
    'alpha = NOT(y)',
  ].join('\n');
  expect((await refusal('a.bench', text)).split('\n')).toEqual([
    "a.bench:3:8: nothing drives 'z'",
    "a.bench:4:9: nothing drives 'alpah'",
    'a.bench:6:1: combinational loop through 2 gates: q → p → q',
    'a.bench:7:1: combinational loop through 1 gate: r → r',
    "a.bench:8:1: 'alpha' is driven twice",
  ]);
});

test('a flood of errors is counted', async () => {
  const text = Array.from({ length: 1000 }, (_, i) => `OUTPUT(y${i})`).join('\n');
  expect(await refusal('a.bench', text)).toMatch(/and 975 more errors$/);
});

test('an undriven net under unused logic, and a repeated output, are only warnings', async () => {
  const netlist = flatten(await readDesign('a.bench', 'INPUT(a)\nOUTPUT(a)\nOUTPUT(a)\nspare = NOT(open)'));
  expect(netlist.warnings.map(({ message }) => message)).toEqual([
    "output 'a' is declared twice",
    "nothing drives 'open', which feeds only unused logic",
  ]);
  expect(netlist.outputs).toHaveLength(1);
});

/** Level i holds `copies` of level i + 1 in series, and the last level an inverter. */
function nested(levels: number, copies: 1 | 2) {
  const body = (i: number) => (copies === 1 ? `.subckt m${i} a=a y=y` : `.subckt m${i} a=a y=t\n.subckt m${i} a=t y=y`);
  const model = (i: number) =>
    `.model m${i}\n.inputs a\n.outputs y\n${i < levels ? body(i + 1) : '.names a y\n0 1'}\n.end\n`;
  return Array.from({ length: levels + 1 }, (_, i) => model(i)).join('');
}

test('neither deep logic nor a deep hierarchy overflows the stack', async () => {
  const chain = Array.from({ length: 100_001 }, (_, i) => `n${i} = NOT(n${i + 1})`).join('\n');
  expect(columns(await read('a.bench', `INPUT(n100001)\nOUTPUT(n0)\n${chain}`))).toEqual({ n0: '10' });
  expect(columns(await read('a.blif', nested(20_000, 1)))).toEqual({ y: '10' });
});

test('a hierarchy is counted once flat, and refused unbuilt if it is too large', async () => {
  expect(summarise(flatten(await readDesign('a.blif', nested(10, 2))))).toMatchObject({ gates: 1024, depth: 1024 });
  expect(await refusal('a.blif', nested(60, 2))).toMatch(/^a.blif:\d+:1: the circuit has more \w+ than the limit/);
});

test('recursive, unknown and miswired modules are reported together', async () => {
  const text = '.model a\n.outputs y\n.subckt b z=y\n.subckt c i=y\n.end\n.model b\n.outputs y\n.subckt a y=y\n.end';
  expect((await refusal('a.blif', text)).split('\n')).toEqual([
    "a.blif:3:1: 'b' has no port 'z'",
    "a.blif:4:1: module 'c' is not defined",
    "a.blif:8:1: module 'a' contains itself: a → b → a",
  ]);
});

test('instances keep their names, faults and pass-through ports', () => {
  const child = new ModuleBuilder('child');
  const [a] = child.port('input', 'a');
  child.addPort({ name: 'same', direction: 'output', nets: [a] });
  const last = child.gate(GateKind.Buffer, [child.net('t')], child.port('output', 'y')[0]);
  const first = child.gate(GateKind.Not, [a], child.net('t'));
  child.nameGate(first, 'inverter');
  child.nameGate(last, 'driver');
  child.faults.push({ gate: first, pin: 0, type: 'SA1' });
  const top = new ModuleBuilder('top');
  const [x, p, q] = [top.port('input', 'x'), top.port('output', 'p'), top.port('output', 'q')];
  const connections = Object.entries({ same: p, a: x, y: q }).map(([port, nets]) => ({ port, nets }));
  top.instances.push({ name: 'u', module: 'child', connections });
  const modules = [top.finish(), child.finish()];
  const design = { top: modules[0], modules };
  const flat = flatten(design);
  expect(flat.gateName(flat.faults[0].gate)).toBe('u.inverter');
  expect(flat.netName(flat.gates.output[flat.faults[0].gate])).toBe('u.t');
  expect(columns(circuitOf(design))).toEqual({ p: '01', q: '10' });
});

test('tri-state drivers share a net, and an inout port takes the outside value while they are off', () => {
  const builder = new ModuleBuilder('pads');
  const [a, b, e, f] = builder.port('input', 'i', { left: 0, right: 3 });
  const [[bus], [pad]] = [builder.port('output', 'bus'), builder.port('inout', 'pad')];
  builder.gate(GateKind.Tristate, [a, e], bus);
  builder.gate(GateKind.Tristate, [b, f], bus);
  builder.gate(GateKind.Tristate, [a, e], pad);
  const circuit = circuitOf(designOf(builder.finish()));
  expect(circuit.inputs).toEqual(['i[0]', 'i[1]', 'i[2]', 'i[3]', 'pad']);
  expect(columns(circuit)).toEqual({
    bus: columnOf(5, (a, b, e, f) => (a & e) | (b & f)),
    pad: columnOf(5, (a, _b, e, _f, outside) => (e ? a : outside)),
  });
  builder.gate(GateKind.Buffer, [a], bus);
  expect(() => flatten(designOf(builder.finish()))).toThrow("'bus' is driven twice");
});
