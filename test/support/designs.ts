import { expect } from 'vitest';
import { GatefoldError } from '../../src/base/errors.js';
import type { Random } from '../../src/base/random.js';
import type { ReadOptions } from '../../src/formats/format.js';
import { readDesign } from '../../src/formats/read.js';
import { writeDesign } from '../../src/formats/write.js';
import type { Circuit } from '../../src/logic/circuit.js';
import { evaluate } from '../../src/logic/evaluate.js';
import { ModuleBuilder } from '../../src/netlist/builder.js';
import { flatten } from '../../src/netlist/flatten.js';
import { toCircuit } from '../../src/netlist/lower.js';
import { type Design, designOf, GateKind } from '../../src/netlist/model.js';

export const circuitOf = (design: Design) => toCircuit(flatten(design));

export const read = async (name: string, content: string | Uint8Array, options?: ReadOptions) =>
  circuitOf(await readDesign(name, content, options));

/** The bits of a row's number, highest first. */
export const rowBits = (row: number, width: number) =>
  Array.from({ length: width }, (_, i) => (row >> (width - 1 - i)) & 1);

/** Each output's column of the truth table, in `0`, `1` and `-`, with the first input as the highest bit. */
export function columns({ aig, inputs, outputs }: Circuit) {
  const literals = outputs.flatMap(({ literal, care }) => [literal, care]);
  const rows = Array.from({ length: 2 ** inputs.length }, (_, row) =>
    evaluate(aig, literals, rowBits(row, inputs.length)),
  );
  return Object.fromEntries(
    outputs.map(({ name }, k) => [name, rows.map((v) => (v[2 * k + 1] ? v[2 * k] : '-')).join('')]),
  );
}

/** The column of a function written in JavaScript. */
export const columnOf = (width: number, f: (...bits: number[]) => number | boolean) =>
  Array.from({ length: 2 ** width }, (_, row) => Number(f(...rowBits(row, width))) & 1).join('');

/** The message of the `GatefoldError` that reading and auditing a file must throw. */
export async function refusal(name: string, content: string | Uint8Array) {
  const error = await read(name, content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(GatefoldError);
  return error.message as string;
}

export async function written(design: Design, format: string) {
  const warnings: string[] = [];
  const content = await writeDesign(design, format, { onWarning: ({ message }) => warnings.push(message) });
  return { content, warnings };
}

const ones = (bits: number[]) => bits.filter(Boolean).length;
const PRIMITIVES: [GateKind, number | undefined, (bits: number[]) => number | boolean][] = [
  [GateKind.Zero, 0, () => 0],
  [GateKind.One, 0, () => 1],
  [GateKind.Buffer, 1, ([a]) => a],
  [GateKind.Not, 1, ([a]) => !a],
  [GateKind.Mux, 3, ([s, a, b]) => (s ? a : b)],
  [GateKind.And, undefined, (bits) => ones(bits) === bits.length],
  [GateKind.Nand, undefined, (bits) => ones(bits) < bits.length],
  [GateKind.Or, undefined, (bits) => ones(bits) > 0],
  [GateKind.Nor, undefined, (bits) => ones(bits) === 0],
  [GateKind.Xor, undefined, (bits) => ones(bits) % 2],
  [GateKind.Xnor, undefined, (bits) => 1 - (ones(bits) % 2)],
];

function randomGate(random: Random, builder: ModuleBuilder, output: number) {
  const style = random.below(4);
  const [kind, arity, primitive] = random.pick(PRIMITIVES);
  const fanins = Array.from({ length: (style > 1 ? arity : undefined) ?? 1 + random.below(6) }, () =>
    random.below(output),
  );
  if (style === 0) {
    const cubes = Array.from({ length: random.below(9) }, () => fanins.map(() => random.pick('01--')).join(''));
    const value = random.pick([0, 1] as const);
    const inside = (bits: number[]) => cubes.some((cube) => bits.every((bit, i) => cube[i] !== String(1 - bit)));
    return {
      fanins,
      add: () => builder.cover({ cubes, value }, fanins, output),
      f: (bits: number[]) => Number(inside(bits)) === value,
    };
  }
  if (style > 1) return { fanins, add: () => builder.gate(kind, fanins, output), f: primitive };
  const table = Int32Array.of(random.word(), random.word());
  const f = (bits: number[]) => {
    const row = bits.reduce((sum, bit, i) => sum + (bit << i), 0);
    return (table[row >> 5] >>> row) & 1;
  };
  return { fanins, add: () => builder.lut(table, fanins, output), f };
}

/** Gates of every kind in a shuffled order, with the columns that evaluating them one by one gives. */
export function randomDesign(random: Random, { dontCares = false } = {}) {
  const width = 2 + random.below(5);
  const builder = new ModuleBuilder('random');
  for (let i = 0; i < width; i++) builder.port('input', `x${i}`);
  const gates = Array.from({ length: 1 + random.below(20) }, (_, i) =>
    randomGate(random, builder, builder.net(`g${i}`)),
  );
  for (const gate of random.shuffle([...gates])) gate.add();
  const rows = Array.from({ length: 2 ** width }, (_, row) => {
    const values = rowBits(row, width);
    for (const { fanins, f } of gates) values.push(Number(f(fanins.map((net) => values[net]))));
    return values;
  });
  const expected: Record<string, string> = {};
  for (let k = 0; k < 4; k++) {
    const net = k === 0 ? width + gates.length - 1 : random.below(width + gates.length);
    const free = dontCares && k % 2 === 0 ? random.below(width + gates.length) : undefined;
    builder.addPort({ name: `f${k}`, direction: 'output', nets: [net], dontCares: free === undefined ? free : [free] });
    expected[`f${k}`] = rows.map((values) => (free !== undefined && values[free] ? '-' : values[net])).join('');
  }
  return { design: designOf(builder.finish()), expected };
}
