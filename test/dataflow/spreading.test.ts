import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { compileId } from '../../src/dataflow/compiler/compile.js';
import { multistage, Network } from '../../src/dataflow/runtime/network.js';
import { Statistics } from '../../src/dataflow/runtime/statistics.js';
import { evaluateId } from './evaluator.js';
import { randomProgram } from './random-programs.js';
import { example, failure, load, REAL_MACHINES, run } from './support.js';

const horner = (terms: number) =>
  Array.from({ length: terms }).reduce((text: string, _, k) => `(${text} * 1.${k + 1} + ${k}.5)`, 'float i');
const flat = (terms: number) =>
  `def main n = { a = I_array (1, n); {for i <- 1 to n bound 16 do a[i] = ${horner(terms)}} in a[n] }`;

async function gain(text: string, machine: string, args, options = {}) {
  const program = await load(text, machine);
  const [one, many] = [1, 16].map((pes) => program.run(args, { ...options, pes }));
  expect(many.result).toEqual(one.result);
  return one.cycles / many.cycles;
}

/** The processor on which each iteration computes `float i`. */
async function homes(text: string, machine: string, n: number, options) {
  const graph = compileId({ name: 'test.id', text });
  const activities = (await load(text, machine)).start([n], options).step(1e7);
  const isFloat = ({ node, text: shown }) => node && /float/i.test(shown.replace(/\(.*\)$/, ''));
  const own = activities.filter((activity) => activity.fired && isFloat(activity));
  for (const { node } of own) expect(graph.blocks[node.block].nodes[node.node].op).toBe('compute');
  return own.map(({ pe }) => pe);
}

describe.each(REAL_MACHINES)('%s', (machine) => {
  test('a flat loop gains at least threefold from 16 processors, with no cliff as its body grows', async () => {
    const gains = [];
    for (const terms of [13, 14, 15, 16]) gains.push(await gain(flat(terms), machine, [500]));
    expect(gains[0]).toBeGreaterThan(3);
    for (const [i, next] of gains.slice(1).entries()) expect(Math.abs(next / gains[i] - 1)).toBeLessThan(0.1);
  });

  test('daxpy gains at least twofold, and nothing when it may not spread', async () => {
    expect(await gain(example('id/daxpy.id'), machine, [500, 16])).toBeGreaterThan(2);
    expect(await gain(flat(13), machine, [100], { spread: 'never' })).toBeLessThan(1.05);
  });

  test('lanes run every iteration once, and leave the last value of the counter', async () => {
    const random = new Random(7);
    for (let round = 0; round < 14; round++) {
      const [first, step, trips] = [
        random.below(9) - 4,
        (1 + random.below(3)) * (round % 2 ? -1 : 1),
        random.below(40),
      ];
      const start = round % 7 === 5 ? first + 0.1 : first;
      const test = [step > 0 ? '<=' : '>=', step > 0 ? '<' : '>'][random.below(2)];
      const bound = ['', 'bound k', 'bound 3', 'unbounded'][random.below(4)];
      const text = `def main i e k = { a = I_array (-130, 130)
        in {while i ${test} e ${bound} do a[floor i] = i; next i = i ${step > 0 ? '+' : '-'} ${Math.abs(step)} finally i, a} }`;
      const end = first + step * trips + random.below(2);
      const cells = Array(261).fill(null);
      let i = start;
      for (; { '<=': i <= end, '<': i < end, '>=': i >= end, '>': i > end }[test]; i += step)
        cells[130 + Math.floor(i)] = i;
      const options = { pes: 2 + random.below(6), spread: 'always', parameters: { initiations: 1 + random.below(3) } };
      const { result } = await run(text, machine, [start, end, 1 + random.below(9)], options);
      expect(result, `${text} ${JSON.stringify(options)}`).toEqual([i, cells]);
    }
  });

  test('a counter near the largest integer does not overflow in a lane', async () => {
    const text = 'def main m = { i = m - 40 in {while i < m do x = float i; next i = i + 1 finally i} }';
    const most = Number.MAX_SAFE_INTEGER;
    expect((await run(text, machine, [most], { pes: 8, spread: 'always' })).result).toBe(most);
  });

  test.each([1, -1])('a float counter beyond the integers keeps its last value, with sign %i', async (sign) => {
    const text = `def main i e = {while i ${sign > 0 ? '<' : '>'} e do next i = i + ${sign * 1024} finally i}`;
    const args = [{ float: sign * 2 ** 60 }, { float: sign * (2 ** 60 + 9 * 1024) }];
    expect((await run(text, machine, args, { pes: 3, spread: 'always' })).result).toBe(args[1].float);
  });

  test.each([1, 3])("a body that reads its loop's result gets the same in every lane, with k = %i", async (k) => {
    const text = `def main n = { a = I_array (1, n); i = 1;
      r = {while i <= n do a[i] = r; next i = i + 1 finally i} in a }`;
    const options = { pes: 3, spread: 'always', parameters: { initiations: k } };
    for (const n of [1, 13]) expect((await run(text, machine, [n], options)).result).toEqual(Array(n).fill(n + 1));
  });

  test('iterations are dealt k at a time, in lanes and when they are handed round', async () => {
    const options = { pes: 4, spread: 'always', parameters: { initiations: 3 } };
    const counts = (pes: number[]) => [0, 1, 2, 3].map((pe) => pes.filter((own) => own === pe).length).sort();
    expect(counts(await homes(flat(0), machine, 17, options))).toEqual([3, 3, 5, 6]);
    const sum = 'def main n = { s = 0.0 in {for i <- 1 to n bound 11 do next s = s + float i finally s} }';
    expect((await homes(sum, machine, 12, options)).sort().join('')).toBe('000111222333');
    expect(new Set(await homes(sum, machine, 12, { pes: 4, spread: 'never' })).size).toBe(1);
  });

  test('an iteration may read from a later one within the bound, whichever lane that is in', async () => {
    const text = `def main n = { a = I_array (1, n + 5); b = I_array (1, n);
      {for i <- 1 to n bound 7 do a[i] = i; b[i] = if i == 1 then a[6] else 0} in b[1] }`;
    expect((await run(text, machine, [40], { pes: 4, spread: 'always' })).result).toBe(6);
  });

  test('a sequential loop stays in order, and a bad bound is refused', async () => {
    const text = `def main k = { m = mk_M_array (0, 0); m![0] = 0
      in {for i <- 1 to 9 bound k do m![0] = 10 * m![0] + i finally m![0]} }`;
    expect((await run(text, machine, [1], { pes: 4, spread: 'always' })).result).toBe(123456789);
    const zero = 'def main k = { a = I_array (1, 99); {for i <- 1 to 99 bound k do a[i] = i} in a[9] }';
    expect(await failure(() => run(zero, machine, [0], { pes: 4, spread: 'always' }))).toMatch(/positive integer/);
  });

  test('random programs are indifferent to spreading, to full buffers and to slow managers', async () => {
    const count = Number(process.env.GATEFOLD_SEEDS ?? 4);
    const first = 200 + count * REAL_MACHINES.indexOf(machine);
    for (let seed = first; seed < first + count; seed++) {
      const text = randomProgram(seed);
      const parameters = {
        buffer: seed % 3,
        initiations: 1 + (seed % 2),
        ...(machine === 'monsoon' ? {} : { manager: 2 }),
      };
      const { result } = await run(text, machine, [seed % 7], { pes: 5, spread: 'always', parameters });
      expect(result, `seed ${seed}`).toEqual(evaluateId(text, [seed % 7]));
    }
  });

  test('workers that poll a flag do not starve the work that sets it', async () => {
    const text = `def slow n = if n < 2 then n else slow (n - 1) + slow (n - 2);
      def look m = { v = m![0]; m![0] = v in v };
      def crowd m k = if k == 0 then 0 else { v = 0 in {while v == 0 do next v = look m finally v} } + crowd m (k - 1);
      def main k = { m = mk_M_array (0, 0); m![0] = 0; if slow 8 > 0 then { m![0] = m![0] + 1 } in crowd m k }`;
    const { result, cycles } = await run(text, machine, [32]);
    expect(result).toBe(32);
    expect(cycles).toBeLessThan(machine === 'monsoon' ? 50_000 : 10_000);
  });

  test('small buffers hold senders up when all read from one node, and large ones change nothing', async () => {
    const program = await load(example('id/matrix-multiply.id'), machine);
    const withBuffer = (buffer: number) => program.run([8], { pes: 16, parameters: { buffer, interleave: 1 } });
    const [endless, large, small] = [0, 1024, 1].map(withBuffer);
    expect(large).toEqual(endless);
    expect(endless.network.stalledCycles).toBe(0);
    expect(small.network.stalledCycles).toBeGreaterThan(0);
    expect(small).toMatchObject({ result: endless.result, leftover: { tokens: 0, frames: 0 } });
  });
});

test.each(['hybrid', 'start', 'ttda'])(
  'on %s, a slower manager costs just the cycles that are reported',
  async (machine) => {
    const program = await load(example('id/fibonacci.id'), machine);
    const [quick, slow] = [1, 40].map((manager) =>
      program.run([8], { parameters: { manager, ...(machine === 'ttda' && { 'colour-bits': 12 }) } }),
    );
    // Each of the 67 calls, and the entry, releases a context. Each call asks for one.
    expect([quick.management, slow.management]).toEqual(
      [1, 40].map((cycles) => ({ requests: 135, cycles: 135 * cycles })),
    );
    expect(slow.cycles).toBeGreaterThan(134 * 40);
    if (machine === 'hybrid') expect(slow.cycles - quick.cycles).toBe(135 * 39);
  },
);

test('a full buffer keeps a message at its sender, and a jam spreads back', () => {
  const network = new Network(multistage(16), 0, new Statistics(), { buffer: 2 });
  const entries = (from: number, to: number, count: number) =>
    Array.from({ length: count }, () => [network.arrival(from, to, 0), network.entered]);
  expect(entries(0, 5, 4)).toEqual([
    [1, 0],
    [2, 0],
    [3, 1],
    [4, 2],
  ]);
  // These share only the last link with those, and wait for it at their first, where they are in the way of the third.
  entries(8, 5, 2);
  expect(network.arrival(9, 13, 0)).toBe(6);
});

test.each([
  ['ideal', { pes: 4, latency: 3 }, /as many processors as it can use, so it ignores --pes, --latency$/],
  ['hybrid', { pes: 4, parameters: { idealised: 1, abort: 2 } }, /ignores --pes, --set abort$/],
  ['monsoon', { latency: 3, spread: 'always' }, /one processor, so it ignores --latency, --spread$/],
])('%s says which options it ignores, and does ignore them', async (machine, options, note) => {
  const program = await load(flat(2), machine);
  const simulation = program.start([20], options);
  expect(simulation.notes).toEqual([expect.stringMatching(note)]);
  const plain = program.start([20], machine === 'hybrid' ? { parameters: { idealised: 1 } } : {});
  expect(plain.notes).toEqual([]);
  const [given, without] = [simulation.finish(), plain.finish()];
  expect([given.cycles, given.mix]).toEqual([without.cycles, without.mix]);
  if (machine !== 'monsoon') expect(given).toMatchObject({ pes: null, utilisation: null, mix: { idle: 0 } });
});
