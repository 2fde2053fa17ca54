import { describe, expect, test } from 'vitest';
import { compileId } from '../../src/dataflow/compiler/compile.js';
import { actionText } from '../../src/dataflow/graph/text.js';
import { immediate, Mode, Opcode } from '../../src/dataflow/hybrid/instructions.js';
import { machine } from '../../src/dataflow/hybrid/machine.js';
import { RealisticEngine } from '../../src/dataflow/hybrid/realistic.js';
import { translate } from '../../src/dataflow/hybrid/translate.js';
import { partition } from '../../src/dataflow/quanta/partition.js';
import { setText } from '../../src/dataflow/quanta/plan.js';
import { Simulation } from '../../src/dataflow/runtime/simulation.js';
import { Type } from '../../src/dataflow/runtime/values.js';
import { evaluateId } from './evaluator.js';
import { EXAMPLES } from './programs.js';
import { randomProgram } from './random-programs.js';
import { example, failure, load, MACHINE_NAMES, run, SETTINGS } from './support.js';

const CROSSING = example('hybrid/dependence-sets.id');
const FIBONACCI = example('id/fibonacci.id');
const graphOf = (text: string) => compileId({ name: 'test.id', text });

describe("the program of Iannucci's §3.1.3", () => {
  test('has the dependence sets that the paper lists', () => {
    const graph = graphOf(CROSSING);
    const [{ block, quanta }] = partition(graph);
    const sets = quanta.map(({ set, items }) => [
      setText(set),
      items.map(({ node }) => actionText(block.nodes[node], graph)).filter((action) => !/array|index/.test(action)),
    ]);
    expect(Object.fromEntries(sets)).toEqual({
      '{α}': ['store', 'fetch', 'fetch', 'fetch', 'fetch'],
      '{α,β}': ['add', 'store'],
      '{α,γ}': ['sub', 'store'],
      // Definition 5 names both of the fetches that the last subtraction reads. The store gives the result.
      '{α,δ,ε}': ['sub', 'store'],
    });
  });

  test.each(MACHINE_NAMES)('runs in both of its orders on %s', async (name) => {
    for (const settings of SETTINGS) {
      expect((await run(CROSSING, name, [0, 1], settings)).result).toBe(1 - (1 - 2));
      expect((await run(CROSSING, name, [2, 0], settings)).result).toBe(-2 + 1 - -2);
    }
    expect(await failure(() => run(CROSSING, name, [2, 1]))).toMatch(/:6:12: error: deadlock.*:7:12: note/s);
  });

  test('executes its two sums in the order that the indices call for', async () => {
    const program = await load(CROSSING, 'hybrid');
    const order = (args: number[]) =>
      program
        .start(args)
        .step(100)
        .flatMap(({ fired, text }) => (fired ? (/(ADD|SUB).*#/.exec(text)?.[1] ?? []) : []));
    expect([order([0, 1]), order([2, 0])]).toEqual([
      ['ADD', 'SUB'],
      ['SUB', 'ADD'],
    ]);
  });
});

test('the examples use every instruction and every addressing mode', () => {
  const code = EXAMPLES.flatMap(({ file }) => translate(graphOf(example(`id/${file}.id`))).instructions);
  const all = (values: object) => new Set(Object.values(values).filter((value) => typeof value === 'number'));
  expect(new Set(code.map(({ opcode }) => opcode))).toEqual(all(Opcode));
  expect(new Set(code.flatMap(({ a, b }) => [a.mode, b.mode]))).toEqual(all(Mode));
});

test('a register does not survive a suspension', () => {
  const graph = graphOf('def main xs = hd (tl xs) + 1');
  const code = translate(graph);
  const instructions = code.instructions.map((instruction) =>
    instruction.b.mode === Mode.immediate &&
    instruction.a.mode === Mode.suspensive &&
    instruction.opcode === Opcode.compute
      ? { ...instruction, b: { ...instruction.b, mode: Mode.register, index: 15 } }
      : instruction,
  );
  // The first instruction fills the register, and the sum, which waits if a load is remote, reads it.
  const first = {
    ...instructions[0],
    opcode: Opcode.move,
    a: immediate(Type.int, 40),
    to: { ...instructions[0].to, mode: Mode.register, index: 15 },
  };
  const finish = (options) => {
    const start = (runtime, args) =>
      new RealisticEngine({ ...code, instructions: [first, ...instructions] }, runtime).boot(args);
    return new Simulation(machine, { ...graph, listing: () => '', start }, [[1, 2]], options).finish();
  };
  expect(finish({}).result).toBe(42);
  expect(() => finish({ pes: 4 })).toThrow(/r15 was read after a suspension/);
});

test('a continuation suspends into the slot that it lacks, and that is an abort', async () => {
  const simulation = (await load('def main a = a[1] + 1', 'hybrid')).start([{ array: [6, 5] }], {
    pes: 2,
    latency: 20,
    parameters: { abort: 3 },
  });
  const aborted = simulation.step(10).filter(({ fired }) => !fired);
  const suspended = simulation.inspect().find(({ title }) => title === 'Suspended continuations');
  expect(aborted).toHaveLength(1);
  expect(suspended.rows).toEqual([['3', 'program', expect.any(String), '1', 'ADD r0, [3]?, #1']]);
  expect(simulation.finish()).toMatchObject({
    result: 7,
    mix: { bubble: 3 },
    details: { aborts: 1, runs: 2, runLength: 2 },
  });
});

test('a loop of one quantum runs in one frame, at seven instructions a trip, and swaps its variables at once', async () => {
  const sum = 'def main n = { s = 0 in {for i <- 1 to n do next s = s + i finally s} }';
  const [short, long] = [await run(sum, 'hybrid', [10]), await run(sum, 'hybrid', [110])];
  expect([long.instructions - short.instructions, long.frames]).toEqual([700, 2]);
  const rotate =
    'def main n = { a = 1; b = 2; c = 3 in {for i <- 1 to n do next a = b; next b = c; next c = a finally a, b, c} }';
  for (const name of ['hybrid', 'start'])
    expect(await run(rotate, name, [4])).toMatchObject({ result: [2, 3, 1], frames: 2 });
});

test('a k-bounded loop resets and reuses k + 1 frames', async () => {
  const text = 'def main a k = { s = 0 in {for i <- 1 to 50 bound k do next s = s + a[i] finally s} }';
  const array = Array.from({ length: 50 }, (_, i) => i);
  for (const k of [1, 2, 5]) {
    expect(await run(text, 'hybrid', [{ array }, k], { pes: 64, latency: 200 })).toMatchObject({
      result: 1225,
      frames: 1 + k + 1,
    });
  }
});

test.each(['hybrid', 'start'])(
  'on %s, a loop with a heavy body spreads, and needs more values than registers',
  async (name) => {
    const terms = Array.from({ length: 40 }, (_, k) => `x${k}`);
    const body = `${terms.map((term, k) => `${term} = i * ${k + 2};`).join(' ')} next s = s + (${terms.join(' + ')})`;
    const text = `def main n = { s = 0 in {for i <- 1 to n do ${body} finally s} }`;
    const [one, four] = [await run(text, name, [60]), await run(text, name, [60], { pes: 4, latency: 5 })];
    expect([one.result, four.result]).toEqual(Array(2).fill(1830 * 860));
    expect(one.cycles / four.cycles).toBeGreaterThan(3);
  },
);

test.each(['hybrid', 'start'])('on %s, a loop that polls does not starve what it waits for', async (name) => {
  const statements = ['if slow n > 0 then { m![0] = m![0] + 1 }', 'r = {while peek m == 0 sequential do finally 7}'];
  for (const order of [statements, statements.toReversed()]) {
    const text = `def peek m = { v = m![0]; m![0] = v in v }; def slow k = if k == 0 then 1 else slow (k - 1);
      def main n = { m = mk_M_array (0, 0); m![0] = 0; ${order.join('; ')} in r }`;
    expect((await run(text, name, [5], { maxCycles: 3e6 })).result).toBe(7);
  }
});

describe('the idealised machine', () => {
  const idealised = { parameters: { idealised: 1 } };

  test('executes the same instructions, sooner than any real one, whatever the latency', async () => {
    const program = await load(FIBONACCI, 'hybrid');
    const ideal = program.run([12], idealised);
    const real = program.run([12], { pes: 256, latency: 0 });
    expect([ideal.result, ideal.instructions]).toEqual([144, real.instructions]);
    expect(ideal.cycles).toBeLessThan(real.cycles);
    expect(program.run([12], { ...idealised, pes: 4, latency: 500 }).cycles).toBe(ideal.cycles);
  });

  test('agrees with the sequential evaluator on random programs', async () => {
    for (let seed = 100; seed < 108; seed++) {
      const text = randomProgram(seed);
      expect((await run(text, 'hybrid', [3], idealised)).result, `seed ${seed}`).toEqual(evaluateId(text, [3]));
    }
  });
});
