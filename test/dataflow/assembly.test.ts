import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { GatefoldError } from '../../src/base/errors.js';
import { Random } from '../../src/base/random.js';
import { loadProgram } from '../../src/dataflow/program.js';
import { evaluateId } from './evaluator.js';
import { EXAMPLES } from './programs.js';
import { randomProgram } from './random-programs.js';
import { example, failure, load, run, SETTINGS } from './support.js';

const file = (path: string) => loadProgram({ name: path, text: example(path) });
const CLEAN = { tokens: 0, frames: 0 };
const seeds = (first: number) => Array.from({ length: Number(process.env.GATEFOLD_SEEDS ?? 6) }, (_, i) => first + i);

describe('the Tagged-Token machine', () => {
  const ttda = (text: string) => loadProgram({ name: 'test.ttda', text });

  test('a manager serves every request once, however narrow the tags', async () => {
    const program = await file('ttda/bank.ttda');
    for (const [i, settings] of SETTINGS.entries()) {
      const parameters = { 'initiation-bits': 8 - (i % 3) * 3 };
      // The manager is left, with its state.
      expect(program.run([300], { ...settings, parameters })).toMatchObject({
        result: 45_150,
        leftover: { tokens: 1, frames: 1 },
      });
    }
  });

  test('a manager lets in no more requests than it has slots', async () => {
    const most = async (slots: number) => {
      const text = `main: block -, go\ngo: create-manager m, ${slots} -> a, a, a, a, a, a\na: use #1 -> -
        m: manager in, -\nin: negate\n${'identity\n'.repeat(30)} exit`;
      const simulation = (await ttda(text)).start([0]);
      let [inside, peak] = [0, 0];
      const onActivity = ({ text: shown }) => {
        inside += Number(/ negate /.test(shown)) - Number(/ exit /.test(shown));
        peak = Math.max(peak, inside);
      };
      await failure(() => simulation.finish({ onActivity }));
      return peak;
    };
    expect([await most(1), await most(2), await most(4)]).toEqual([1, 2, 4]);
  });

  test("Appendix A's call reclaims both of its structures", async () => {
    const program = await file('ttda/invoke.ttda');
    for (const settings of SETTINGS) {
      expect(program.run([7], settings)).toMatchObject({ result: 49, leftover: CLEAN, details: { reclaimedWords: 8 } });
    }
  });

  test('compiled calls through structures give the same results, and use their storage again', async () => {
    const options = { calls: 'structures' };
    for (const { file: name, args, result } of EXAMPLES) {
      expect((await run(example(`id/${name}.id`), 'ttda', args, { ...options, pes: 3 })).result, name).toEqual(result);
    }
    for (const seed of seeds(400)) {
      const text = randomProgram(seed);
      const settings = { ...SETTINGS[seed % 4], ...options, optimize: seed % 2 > 0 };
      expect((await run(text, 'ttda', [3], settings)).result, `seed ${seed}`).toEqual(evaluateId(text, [3]));
    }
    const text =
      'def down k = if k == 0 then 1 else down (k - 1); def main n = { s = 0 in {for i <- 1 to n sequential do next s = s + down 2 finally s} }';
    const [few, many] = [await run(text, 'ttda', [10], options), await run(text, 'ttda', [100], options)];
    expect(many.heapWords).toBe(few.heapWords);
    expect(many.details.reclaimedWords).toBe(100 * 3 * (5 + 5));
  });

  test('constants, smashes, and a loop whose initiations go round the PEs', async () => {
    const program = await ttda(`
      main:  block out, n
      n:     identity -> new, set.r
      new:   get-context sum -> set
      set:   store-constant c0 -> link, back, first
      link:  extract-tag got -> back.r
      back:  change-tag +0 -> -
      first: change-tag +1, #1 -> -
      got:   expand -> total else total.r
      total: sub -> out.r
      out:   i-store
             release-context
      sum:   loop reply, i
      i:     identity -> more, step
      more:  le c0 -> step.r
      step:  switch -> up else done
      up:    add #1
             D -> i
      done:  D-inverse
             compress #100 -> reply.r
      reply: change-tag +0
             release-context`);
    const simulation = program.start([9], { pes: 4, parameters: { 'initiation-bits': 2 } });
    const tests = simulation.step(1e4).filter(({ text }) => / le /.test(text));
    expect(tests.map(({ pe }) => pe).join('')).toBe('1230123012');
    expect(simulation.finish()).toMatchObject({ result: -90, leftover: CLEAN, details: { initiationOverflows: 2 } });
  });

  test.each([
    ['ad #1', /:2:4: error: unknown instruction 'ad'.*'add'/s],
    ['negate #1', /:2:11: error: 'negate' has no use for '#1'/],
    ['identity -> a.r', /'identity' has no right port/],
    ['identity -> a else a', /only one list/],
    ['exit', /belongs in a manager/],
    ['create-manager main, 4', /expected the name of a manager/],
    ['change-tag +1, #1', /expected a tag, not address/],
    ['gate c0', /c0 has not been stored/],
    ['gate', /deadlock: this waits for its other operand/],
    ['identity -> b, b\nb: release-context', /context has been released/],
    [
      'identity -> b.r\nb: gate #2\nallocate array #3\ndecrement\ndecrement',
      /:6:1: error: an array has no reference count/,
    ],
    [
      'identity -> b.r\nb: gate #2\nallocate array #3\ndecrement\nindex #2\ni-fetch',
      /:7:1: error: this structure has been reclaimed/,
    ],
    ['create-manager m, 1\nuse #1\nm: manager -, -', /:3:1: error: deadlock: this waits for the manager's answer/],
  ])('bad code: %s', async (code, expected) => {
    expect(await failure(async () => (await ttda(`main: block a\na: ${code}`)).run([], { maxCycles: 999 }))).toMatch(
      expected,
    );
  });
});

describe('the hybrid', () => {
  const hybrid = (text: string) => loadProgram({ name: 'test.hyb', text });
  const CROSSING = example('hybrid/dependence-sets.id');

  test('runs calls that are written by hand', async () => {
    const program = await file('hybrid/fibonacci.hyb');
    for (const settings of [...SETTINGS, { parameters: { idealised: 1 } }]) {
      expect(program.run([10], settings)).toMatchObject({ result: 55, leftover: CLEAN });
    }
  });

  test('Figure 2: suspension resolves a static cycle, which quanta that wait for all their inputs cannot', async () => {
    const text = example('hybrid/static-cycle.hyb');
    expect((await hybrid(text)).run([5])).toMatchObject({ result: 36, details: { aborts: 1 } });
    const strict = text.replace('CONTINUE second', 'CONTINUE second\nTEST [4]?');
    expect(await failure(async () => (await hybrid(strict)).run([5]))).toMatch(/deadlock.*slot \[4\].*slot \[3\]/s);
  });

  test('Figure 4: a fixed order of the two sums deadlocks on the input that needs the other', async () => {
    for (const program of [
      await file('hybrid/deadlock.hyb'),
      await load(CROSSING, 'hybrid', { partition: 'single' }),
    ]) {
      expect(program.run([0, 1]).result).toBe(2);
      expect(await failure(() => program.run([2, 0]))).toMatch(/deadlock: this waits for element \[2\]/);
    }
  });

  test.each(['depth-first', 'instruction'])('%s partitioning is safe, and makes shorter runs', async (partition) => {
    expect((await run(CROSSING, 'hybrid', [2, 0], { partition })).result).toBe(1);
    for (const seed of seeds(420)) {
      const text = randomProgram(seed);
      const { result } = await run(text, 'hybrid', [3], { ...SETTINGS[seed % 4], partition });
      expect(result, `seed ${seed}`).toEqual(evaluateId(text, [3]));
    }
    const length = async (options) => (await run(example('id/fibonacci.id'), 'hybrid', [9], options)).details.runLength;
    expect(await length({ partition })).toBeLessThan(await length({}));
  });

  test('a single quantum may deadlock, but never gives a wrong answer', async () => {
    expect((await run(example('id/matrix-multiply.id'), 'hybrid', [3], { partition: 'single' })).result).toBe(
      evaluateId(example('id/matrix-multiply.id'), [3]),
    );
    for (const seed of seeds(440)) {
      const text = randomProgram(seed);
      const outcome = await run(text, 'hybrid', [3], { partition: 'single', maxFrames: 1e5 }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.message).toMatch(/deadlock/);
      else expect(outcome.result, `seed ${seed}`).toEqual(evaluateId(text, [3]));
    }
  });

  test.each([
    ['MOVE r0, #1', /:2:1: error: a continuation would run past the end/],
    ['MOVE r0, #1; a comment', /only 'stop' may follow/],
    ['MOVE r16, #1; stop', /registers are numbered from 0 to 15/],
    ['MOVE #1, r0; stop', /:2:6: error: expected a register or a slot/],
    ['ADD r0 #1 #2; stop', /'add' takes 3 operands, not 1/],
    ['MOVE r0, [2]; stop', /slot \[2\] is empty.*\[2\]\?/s],
    ['STORE #3, #3; stop', /expected an address, not 3/],
    ['LINK r0, [1]\nMOVE-REMOTE r0+9, #1; stop', /has no slot \[10\]/],
    [
      'CONTINUE b\nMOVE r0, #1\nADD r0, r0, [2]?; stop\nb: MOVE [2], #1; stop',
      /:4:1: error: register r0 was read after a suspension/,
    ],
    ['CONTINUE b\nRELEASE-CONTEXT\nb: STORE [1], #1; stop', /this frame has been released/],
  ])('bad code: %s', async (code, expected) => {
    expect(await failure(async () => (await hybrid(`main: block 0\n${code}`)).run([]))).toMatch(expected);
  });
});

describe.each(['ttda', 'hybrid', 'monsoon'])('the examples in %s', (folder) => {
  const names = readdirSync(new URL(`../../examples/${folder}`, import.meta.url)).filter(
    (name) => !/\.(id|rom)$|^race/.test(name),
  );
  const outcome = async (name: string, text: string) => {
    try {
      const program = await loadProgram({ name, text });
      return program.run(/deadlock|temporaries/.test(name) ? [0, 1] : [4], { pes: 2, maxCycles: 4000 }).result;
    } catch (error) {
      if (error instanceof GatefoldError) return error;
      throw new Error(`${error.stack}\n${text}`);
    }
  };

  test('read the same in capitals, with tabs and with other line ends', async () => {
    for (const name of names) {
      const text = example(`${folder}/${name}`);
      const expected = await outcome(name, text);
      expect(expected).toEqual(expect.any(Number));
      for (const untidy of [
        text.toUpperCase(),
        text.replace(/ +/g, '\t').replaceAll('\n', ' \r\n\r\n'),
        text.replaceAll('\n', '\r'),
      ]) {
        expect(await outcome(name, untidy)).toBe(expected);
      }
    }
  });

  test('end in a result or a message when one word is swapped for another', async () => {
    const random = new Random(11);
    let refused = 0;
    for (let round = 0; round < 25 * Number(process.env.GATEFOLD_SEEDS ?? 6); round++) {
      const name = names[round % names.length];
      const pieces = example(`${folder}/${name}`)
        .replace(/^(;|--).*/gm, '')
        .split(/([\s,]+)/);
      const pick = () => 2 * random.below(pieces.length >> 1);
      pieces[pick()] = pieces[pick()];
      if ((await outcome(name, pieces.join(''))) instanceof GatefoldError) refused++;
    }
    expect(refused).toBeGreaterThan(50);
  });
});
