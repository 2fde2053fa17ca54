import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { readDesign } from '../../src/formats/read.js';
import { ModuleBuilder } from '../../src/netlist/builder.js';
import { designOf, GateKind } from '../../src/netlist/model.js';
import { circuitOf, columnOf, columns, randomDesign, read, written } from '../support/designs.js';

const NAMED = ['bench', 'blif', 'aag', 'aig', 'pla', 'csv'];

test.each([...NAMED, 'tt'])('random designs survive %s, which is told by its content', async (format) => {
  const random = new Random(3);
  const dontCares = ['blif', 'pla', 'csv'].includes(format);
  for (let round = 0; round < 60; round++) {
    const { design, expected } = randomDesign(random, { dontCares });
    const { content, warnings } = await written(design, format);
    expect(warnings).toEqual([]);
    expect(columns(await read('no-extension', content))).toEqual(expected);
  }
});

test.each(['bench', 'aig', 'tt'])("%s warns that it drops don't-cares", async (format) => {
  const { warnings } = await written(await readDesign('a.expr', 'f0(x0,x1) = m(1) + d(2)'), format);
  expect(warnings).toEqual([expect.stringContaining("has no don't-cares")]);
});

test.each(NAMED)('awkward names stay distinct in %s, and legal ones unchanged', async (format) => {
  const names = ['a b', 'a_b', 'a#b', 'x,y', '=cmd()', '1', 'line\nend', 'end\\', 'INPUT', '"é"'];
  const builder = new ModuleBuilder('odd\nname');
  const nets = names.map((name) => builder.port('input', name)[0]);
  const inner = builder.net('a(b');
  builder.gate(GateKind.Xor, nets, inner);
  builder.addPort({ name: 'a b', direction: 'output', nets: [builder.compute(GateKind.And, [inner, nets[0]])] });
  const design = designOf(builder.finish());
  const { content, warnings } = await written(design, format);
  const circuit = await read(`a.${format}`, content);
  expect(new Set(circuit.inputs).size).toBe(names.length);
  expect(circuit.inputs[1]).toBe('a_b');
  expect(Object.values(columns(circuit))).toEqual(Object.values(columns(circuitOf(design))));
  expect(warnings).toEqual([expect.stringContaining('had to be renamed')]);
  if (format === 'csv') expect(content).toContain("'=cmd()");
});

const COUNTER = '.inputs c e\n.outputs q\n.latch d q re c 1\n.names e q d\n01 1\n10 1\n.end';

test.each(['bench', 'blif', 'aag', 'aig'])('%s keeps flip-flops and their initial values', async (format) => {
  const design = await readDesign(`a.${format}`, (await written(await readDesign('a.blif', COUNTER), format)).content);
  expect(design.top.registers.map(({ initial }) => initial)).toEqual([1]);
  expect(columns(circuitOf(design))).toEqual({ q: '0101', 'q.next': '0110' });
});

test('an asynchronous reset becomes gates, with a warning', async () => {
  const builder = new ModuleBuilder('m');
  const [d, set, reset] = ['d', 's', 'r'].map((name) => builder.port('input', name)[0]);
  builder.register({ d, set, reset, q: builder.port('output', 'q')[0] });
  const { content, warnings } = await written(designOf(builder.finish()), 'blif');
  expect(warnings).toEqual([expect.stringContaining('asynchronous')]);
  expect(columns(await read('a.blif', content))).toEqual({
    q: columnOf(4, (_d, s, r, q) => (q | s) & ~r),
    'q.state.next': columnOf(4, (d, s, r) => (d | s) & ~r),
  });
});

test('what a format cannot hold at all is refused', async () => {
  const latch = await readDesign('a.blif', COUNTER.replace(' re ', ' ah '));
  await expect(written(latch, 'aig')).rejects.toThrow('cannot hold level-sensitive latches');
  const parity = await readDesign('a.expr', Array.from({ length: 30 }, (_, i) => `x${i}`).join('^'));
  await expect(written(parity, 'pla')).rejects.toThrow('too large for two levels');
  await expect(written(parity, 'csv')).rejects.toThrow('at most 20 inputs, not 30');
  await expect(written(parity, 'tt')).rejects.toThrow('at most 24 inputs, not 30');
});

test('BLIF keeps a hierarchy, and a PLA its rows and type', async () => {
  const child = '.model inv\n.inputs i\n.outputs o\n.names i o\n0 1\n.end\n';
  const blif = `.model top\n.inputs a\n.outputs y\n.subckt inv i=a o=y\n.end\n${child}`;
  expect((await written(await readDesign('a.blif', blif), 'blif')).content).toBe(blif);
  const pla = '.i 2\n.o 2\n.ilb a b\n.ob y z\n.type fdr\n.p 2\n1- 1~\n00 0-\n.e\n';
  expect((await written(await readDesign('a.pla', pla), 'pla')).content).toBe(pla);
});

test('BLIF is written flat when an instance feeds itself through its own flip-flop', async () => {
  const child = '.model ff\n.inputs d\n.outputs q\n.latch d q 0\n.end\n';
  const design = await readDesign(
    'a.blif',
    `.model top\n.outputs y\n.names y n\n0 1\n.subckt ff d=n q=y\n.end\n${child}`,
  );
  expect((await written(design, 'blif')).content).toBe('.model top\n.outputs y\n.latch n y 0\n.names y n\n0 1\n.end\n');
});
