import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { evaluate } from '../../src/logic/evaluate.js';
import { ModuleBuilder } from '../../src/netlist/builder.js';
import { designFromCircuit } from '../../src/netlist/from-circuit.js';
import { designOf, NO_NET } from '../../src/netlist/model.js';
import { circuitOf, columnOf, columns, randomDesign, read } from '../support/designs.js';

test('random gates lower to what evaluating them one by one gives, and back', () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const { design, expected } = randomDesign(random, { dontCares: true });
    const circuit = circuitOf(design);
    expect(columns(circuit)).toEqual(expected);
    expect(columns(circuitOf(designFromCircuit(circuit)))).toEqual(expected);
  }
});

test('covers are factored', async () => {
  const circuit = await read('a.pla', '.i 5\n.o 1\n111-- 1\n11-1- 1\n11--1 1');
  expect(circuit.aig.andCount).toBe(4);
});

test('a staircase of cubes deeper than factoring goes is still right', async () => {
  const width = 400;
  const rows = Array.from({ length: width - 1 }, (_, i) => `${'1'.repeat(i)}01`.padEnd(width, '-'));
  const { aig, outputs } = await read('a.pla', `.i ${width}\n.o 1\n${rows.map((row) => `${row} 1\n`).join('')}`);
  const at = (...zeros: number[]) =>
    evaluate(
      aig,
      [outputs[0].literal],
      Array.from({ length: width }, (_, i) => Number(!zeros.includes(i))),
    )[0];
  expect([at(), at(3), at(390), at(390, 391), at(399)]).toEqual([0, 1, 1, 0, 0]);
});

const ports = async (body: string) => {
  const { inputs, outputs } = await read('a.blif', `.inputs c d k\n.outputs q\n${body}\n.end`);
  return `${inputs.join(' ')} -> ${outputs.map(({ name }) => name).join(' ')}`;
};

test.each([
  ['.latch d q', 'c d k q -> q q.next'],
  ['.latch d q re c\n.names c n\n0 1\n.latch k r fe n', 'd k q r -> q q.next r.next'],
  ['.latch c q re c', 'c d k q -> q q.next'],
  ['.latch d q re c\n.latch d r re k', 'c d k q r -> q q.next q.clock r.next r.clock'],
  ['.names c k g\n11 1\n.latch d q re g', 'c d k q -> q q.next q.clock'],
  ['.latch d q al c', 'c d k q -> q q.next q.enable'],
])('cutting %j gives %s', async (body, expected) => {
  expect(await ports(body)).toBe(expected);
});

test('a ROM reads its words, and 0 past its end', () => {
  const builder = new ModuleBuilder('rom');
  const address = builder.port('input', 'a', { left: 2, right: 0 }).toReversed();
  const data = builder.port('output', 'd', { left: 8, right: 0 }).toReversed();
  const words = [0x1a5, 0x05a, 0x133];
  const contents = Uint8Array.from(words.flatMap((word) => [word & 255, word >> 8]));
  builder.readMemory(builder.memory({ name: 'm', width: 9, words: 3, contents, writePorts: [] }), address, data);
  const found = columns(circuitOf(designOf(builder.finish())));
  for (let bit = 0; bit < 9; bit++) {
    expect(found[`d[${bit}]`]).toBe(columnOf(3, (a, b, c) => (words[4 * a + 2 * b + c] ?? 0) >> bit));
  }
});

function ram(words: number) {
  const builder = new ModuleBuilder('ram');
  const [address, data, enable] = ['a', 'd', 'we'].map((name) => builder.port('input', name));
  const writePorts = [{ address, data, enable, clock: NO_NET, invertedClock: false }];
  const memory = builder.memory({ name: 'm', width: 1, words, contents: new Uint8Array(), writePorts });
  builder.readMemory(memory, address, builder.port('output', 'y'));
  return designOf(builder.finish());
}

test('a RAM becomes flip-flops, unless it is too large', () => {
  expect(columns(circuitOf(ram(2)))).toEqual({
    y: columnOf(5, (a, _d, _we, m0, m1) => (a ? m1 : m0)),
    'm[0][0].next': columnOf(5, (a, d, we, m0) => (we && !a ? d : m0)),
    'm[1][0].next': columnOf(5, (a, d, we, _m0, m1) => (we && a ? d : m1)),
  });
  expect(() => circuitOf(ram(2 ** 30))).toThrow('too large to turn into gates');
});
