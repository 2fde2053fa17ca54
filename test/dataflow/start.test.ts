import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { loadProgram } from '../../src/dataflow/program.js';
import { evaluateId } from './evaluator.js';
import { randomProgram } from './random-programs.js';
import { example, failure, load, run } from './support.js';

const assemble = (text: string) => loadProgram({ name: 'test.start', text });
const daxpy = (version: string) => assemble(example(`start/daxpy-${version}.start`));
const ones = (n: number) => [n, 2, { array: Array(n).fill(1) }, { array: Array(n).fill(1) }];

describe('DAXPY', () => {
  test.each(['uniprocessor', 'split-phase', 'speculative'])(
    'the %s version agrees with a plain loop',
    async (version) => {
      const program = await daxpy(version);
      const random = new Random(7);
      for (let trial = 0; trial < 40; trial++) {
        const [x, y] = [0, 1].map(() => Array.from({ length: 12 }, () => random.below(100) / 4));
        const n = trial % 13;
        const options = {
          pes: 1 + random.below(5),
          latency: random.below(6),
          parameters: { multiplex: random.below(3), run: 1 + random.below(4) },
        };
        expect(program.run([n, 2.5, { array: x }, { array: y }], options), JSON.stringify(options)).toMatchObject({
          result: y.map((value, i) => (i < n ? 2.5 * x[i] + value : value)),
          leftover: { tokens: 0, frames: 0 },
        });
      }
    },
  );

  test('a trip takes 9 instructions with blocking loads and 18 with split-phase ones, as in §5.3', async () => {
    const trip = async (version: string) => {
      const program = await daxpy(version);
      const [short, long] = [4, 5].map((n) => program.run(ones(n), { pes: 2 }).details.dataInstructions);
      return long - short;
    };
    expect([await trip('uniprocessor'), await trip('split-phase')]).toEqual([9, 18]);
  });

  test('a blocking load stalls for the round trip, and split-phase loads overlap theirs', async () => {
    const [blocking, split] = [await daxpy('uniprocessor'), await daxpy('split-phase')];
    const cycles = (program, latency: number) => program.run(ones(8), { pes: 4, latency }).cycles;
    // Three quarters of the 16 loads are remote.
    expect(cycles(blocking, 100) - cycles(blocking, 0)).toBe(12 * 200);
    expect(cycles(split, 100)).toBeLessThan(0.8 * cycles(blocking, 100));
  });

  test('speculation keeps one thread going while replies are quick, and gives way when they are slow', async () => {
    const program = await daxpy('speculative');
    expect(program.run(ones(8)).details.threads).toBe(1 + 1);
    expect(program.run(ones(8), { pes: 64, latency: 50 }).details.threads).toBe(1 + 8 + 1);
  });
});

test('Fibonacci in assembly code spreads its calls and frees its frames', async () => {
  const program = await assemble(example('start/fibonacci.start'));
  const [one, eight] = [1, 8].map((pes) => program.run([13], { pes }));
  expect(eight).toMatchObject({ result: 233, leftover: { tokens: 0, frames: 0 } });
  expect(one.cycles / eight.cycles).toBeGreaterThan(5);
});

test('multiplexing the processors costs time and lengthens the message queue', async () => {
  const program = await load(example('id/wavefront.id'), 'start');
  const runs = [0, 1, 2].map((multiplex) => program.run([7], { parameters: { multiplex } }));
  expect(runs.map(({ result }) => result)).toEqual(Array(3).fill(8989));
  expect(runs[0].cycles).toBeLessThan(runs[1].cycles);
  expect(runs[1].cycles).toBeLessThan(runs[2].cycles);
  expect(runs[2].cycles).toBe(runs[2].instructions);
  expect(runs[1].details.peakMessageQueue).toBeGreaterThan(runs[0].details.peakMessageQueue);
});

test('multiplexed nodes agree with the sequential evaluator on random programs', async () => {
  for (let seed = 100; seed < 108; seed++) {
    const text = randomProgram(seed);
    const options = { pes: 3, order: 'random', parameters: { multiplex: 1 + (seed % 2) } };
    expect((await run(text, 'start', [3], options)).result, `seed ${seed}`).toEqual(evaluateId(text, [3]));
  }
});

const CELL = 'main: array rA, 1, 1\n index rP, rA, 1\n';
const ANSWER = '\nanswer: load rR, sFP[result]\n istore rR, sV1\n next';

test('synchronising loads wait in a pending list, and one store answers them all', async () => {
  const text = `${CELL} iload rP, got\n iload got, rP\n iload rP, got\n istore rP, 5\n next
    got: load rS, sFP[sum]\n add rS, rS, sV1\n store sFP[sum], rS\n join c, 3, done\n next
    done: load rS, dFP[sum]\n start answer, dFP, rS\n next${ANSWER}`;
  const simulation = (await assemble(text)).start([], { parameters: { multiplex: 2 } });
  simulation.step(7 + 3 * 3);
  expect(simulation.inspect().find(({ title }) => title === 'Deferred reads').rows[0][2]).toMatch(
    /^(got @\d+(, )?){3}$/,
  );
  expect(simulation.finish()).toMatchObject({ result: 15, deferredReads: 3, details: { failedJoins: 2 } });
});

test("a message to a cell runs the program's own handler on the remote-memory coprocessor", async () => {
  const text = `${CELL} store rP, 40\n start bump, rP, 2\n rload rP, answer\n next
    bump: load rX, sFP[0]\n add rX, rX, rV1\n store sFP[0], rX\n next${ANSWER}`;
  expect((await assemble(text)).run([], { pes: 3 })).toMatchObject({ result: 42, details: { memoryRequests: 3 } });
});

test.each([
  ['jeq', [0, 1, 0]],
  ['jne', [1, 0, 1]],
  ['jlt', [1, 0, 0]],
  ['jle', [1, 1, 0]],
  ['jgt', [0, 0, 1]],
  ['JGE', [0, 1, 1]],
])('%s', async (jump, expected) => {
  const program =
    await assemble(`.args X\nMAIN:\tload rX, dFP[ X ] ; note\r\n cmp rB, rX, 2e0\n ${jump} rB, yes\n start answer, dFP, 0\n next
    yes: start answer, dFP, 1\n next${ANSWER}`);
  expect([1.5, 2, 3].map((x) => program.run([x]).result)).toEqual(expected);
});

test.each([
  ['', /:1:1: error: there is no label 'main'/],
  ['main:\n laod rX, dFP[N]', /:2:2: error: there is no instruction 'laod'.*did you mean 'load'/s],
  ['main:\n add rX, rY', /:2:2: error: 'add' takes 3 operands, not 2/],
  ['main:\n add rX,, 1', /:2:9: error: an operand is missing/],
  ['main:\n add 1, rX, 1', /:2:6: error: expected a register/],
  ['main:\n jump mian', /:2:7: error: there is no label 'mian'.*did you mean 'main'/s],
  ['main: next\nmain: next', /:2:1: error: the label 'main' is defined twice.*:1:1: note/s],
  ['main:\nrX: next', /:2:1: error: 'rX' is the name of a register/],
  ['.frame count\nmain: load rX, dFP[cuont]', /:2:16: error: the frame has no slot 'cuont'.*did you mean/s],
  ['.frame a, a', /:1:11: error: the frame already has a slot 'a'/],
  ['main:\n load rX, rP[3]', /:2:11: error: a displacement is .* a multiple of 8/],
  ['main:\n move rX, 1e999', /:2:11: error: this number is too large/],
  ['main:\n move rX, 1', /:2:2: error: the program runs past its last instruction/],
  [
    'main: move rX, 1\n start h, dFP\n next\nh: post t, sFP\n next\nt: move rY, rX',
    /:6:4: error: rX is read before this thread has written it/,
  ],
  ['main:\n post main, dFP', /:2:2: error: only a handler can/],
  ['main:\n load rX, dFP[80]', /:2:2: error: this slot lies outside the frame/],
  ['main: ffree\n store dFP[x], 1', /:2:2: error: this frame has been released/],
  ['main: falloc rF\n store rF[x], 1', /:2:2: error: this frame is on another node/],
  ['main: move rX, 3\n jump rX', /:2:2: error: type error: expected a label, not 3/],
  [`${CELL} add rP, rP, 8\n rstore rP, 1`, /:4:2: error: index 2 is out of bounds \(1,1\)/],
  [`${CELL} add rP, rP, 4`, /:3:2: error: a pointer moves by a multiple of 8/],
  [`${CELL} rload rP, main\n next`, /:3:2: error: element \[1\] of an array is empty/],
  [`${CELL} istore rP, 1\n istore rP, 2\n next`, /:4:2: error: second write/],
  [`${CELL} take rP, main\n next`, /:3:2: error: deadlock: this waits for element \[1\]/],
  [
    'main: start h, dFP\n next\nh: join c, 2, main\n next',
    /:3:4: error: deadlock: this waits for more joins at the counter c/,
  ],
  ['main:\n jump main', /:2:2: error: out of cycles/],
])('bad assembly code %#', async (text, expected) => {
  expect(await failure(async () => (await assemble(text)).run([], { pes: 2, maxCycles: 1000 }))).toMatch(expected);
});
