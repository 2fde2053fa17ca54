import { describe, expect, test } from 'vitest';
import { cube, multistage, Network } from '../../src/dataflow/runtime/network.js';
import { Statistics } from '../../src/dataflow/runtime/statistics.js';
import { example, failure, load, MACHINE_NAMES, REAL_MACHINES, run } from './support.js';

const FIBONACCI = example('id/fibonacci.id');
const sum = (counts: readonly number[]) => counts.reduce((total, count) => total + count, 0);

describe.each(REAL_MACHINES)('%s', (machine) => {
  test('Fibonacci 18 scales to four processors, and hides a latency of 10', async () => {
    const program = await load(FIBONACCI, machine);
    const cycles = (pes: number, latency: number) => program.run([18], { pes, latency }).cycles;
    const four = cycles(4, 0);
    expect(cycles(1, 0) / four).toBeGreaterThan(2.5);
    expect(cycles(4, 10) / four).toBeLessThan(1.3);
  });

  test('a latency that nothing can hide is paid in full, and costs no steps to simulate', async () => {
    const program = await load('def down n = if n == 0 then 0 else down (n - 1); def main n = down n', machine);
    expect(program.run([20], { pes: 1024, latency: 1e9 }).cycles).toBeGreaterThan(20e9);
  });
});

describe.each(MACHINE_NAMES)('%s', (machine) => {
  test('raising k trades frames for speed', async () => {
    const program = await load(
      `def work k = if k == 0 then 0 else 1 + work (k - 1);
       def main k = { s = 0 in {for i <- 1 to 64 bound k do next s = s + work 12 finally s} }`,
      machine,
    );
    const runs = [1, 2, 4, 8].map((k) => program.run([k], { pes: 8, latency: 5 }));
    for (const [i, { result, cycles, peak }] of runs.slice(1).entries()) {
      expect(result).toBe(768);
      expect(cycles).toBeLessThan(0.8 * runs[i].cycles);
      expect(peak.frames).toBeGreaterThan(runs[i].peak.frames);
    }
  });

  test('a seed repeats a run exactly, and another seed makes another', async () => {
    const program = await load(example('id/histogram.id'), machine);
    const trace = (seed: number) =>
      program
        .start([9], { pes: 4, order: 'random', placement: 'random', seed })
        .step(1e6)
        .map(({ text }) => text);
    expect(trace(1)).toEqual(trace(1));
    expect(trace(1)).not.toEqual(trace(2));
  });

  test('stepping and inspecting change nothing, and the trace, mix and profile add up', async () => {
    const program = await load(example('id/wavefront.id'), machine);
    const options = { pes: 2, latency: 3 };
    const simulation = program.start([3], options);
    let fired = 0;
    const shown = new Set();
    while (!simulation.finished) {
      fired += simulation.step().filter((activity) => activity.fired).length;
      for (const { title, columns, rows } of simulation.inspect()) {
        expect(rows.filter((row) => row.length !== columns.length)).toEqual([]);
        if (rows.length > 0) shown.add(title);
      }
    }
    const whole = program.run([3], options);
    expect(simulation.finish()).toEqual(whole);
    expect(shown.size).toBeGreaterThanOrEqual(3);
    const { bubble, idle, ...classes } = whole.mix;
    expect([fired, sum(Object.values(classes)), sum(whole.profile.instructions)]).toEqual(
      Array(3).fill(whole.instructions),
    );
    const pipelines = machine === 'start' ? 3 : 1;
    if (whole.pes) expect(whole.instructions + bubble + idle).toBe(whole.cycles * whole.pes * pipelines);
  });

  test('a run that has failed stays failed', async () => {
    const simulation = (await load('def main n = div 1 n', machine)).start([0]);
    expect(await failure(() => simulation.finish())).toMatch(/division by zero/);
    expect(await failure(() => simulation.step())).toMatch(/division by zero/);
  });
});

test('the ideal machine gives the critical path: a chain grows it by its length, a tree by its depth', async () => {
  const path = async (body: string) => (await run(`def main n = ${body}`, 'ideal', [1])).cycles;
  const tree = (depth: number, first = 0) =>
    depth === 0 ? `n * ${first}` : `(${tree(depth - 1, 2 * first)}) + (${tree(depth - 1, 2 * first + 1)})`;
  expect((await path(`n${' + 1'.repeat(20)}`)) - (await path('n + 1'))).toBe(19);
  expect((await path(tree(6))) - (await path(tree(1)))).toBe(5);
  expect((await run(`def main n = ${tree(6)}`, 'ideal', [1])).profile.instructions.slice(0, 7)).toEqual([
    64, 32, 16, 8, 4, 2, 1,
  ]);
});

describe('networks', () => {
  test('a route in the cube has one hop for each differing bit, and one through the stages a hop for each stage', () => {
    const path = new Int32Array(16);
    expect([cube(1024).route(0, 1023, path), cube(6).route(3, 4, path), cube(8).route(5, 4, path)]).toEqual([10, 3, 1]);
    expect([4, 5, 16, 1024].map((nodes) => multistage(nodes).route(0, 1, path))).toEqual([1, 2, 2, 5]);
  });

  test.each([cube, multistage])('a link carries one message a cycle', (topology) => {
    const network = new Network(topology(16), 10, new Statistics());
    expect([0, 0, 0].map(() => network.arrival(0, 5, 100))).toEqual([111, 112, 113]);
    expect(network.arrival(10, 11, 100)).toBe(111);
  });
});
