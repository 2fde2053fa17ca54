import { describe, expect, test } from 'vitest';
import { evaluateId } from './evaluator.js';
import { EXAMPLES, LANGUAGE } from './programs.js';
import { randomProgram } from './random-programs.js';
import { example, load, MACHINE_NAMES, run, SETTINGS } from './support.js';

const cases = [
  ...EXAMPLES.map(({ file, args, result }) => ({ name: file, text: example(`id/${file}.id`), args, result })),
  ...Object.entries(LANGUAGE).map(([name, [body, result]]) => ({
    name,
    text: `def main n = ${body}`,
    args: [4],
    result,
  })),
];

// GATEFOLD_SEEDS=5000 makes a longer search.
const seeds = Array.from({ length: Number(process.env.GATEFOLD_SEEDS ?? 40) }, (_, seed) => seed);

test.each(cases)('the sequential evaluator: $name', ({ text, args, result }) => {
  expect(evaluateId(text, args)).toEqual(result);
});

describe.each(MACHINE_NAMES)('%s', (machine) => {
  test.each(cases)('$name', async ({ text, args, result }) => {
    const program = await load(text, machine);
    for (const settings of SETTINGS) {
      expect(program.run(args, settings), JSON.stringify(settings)).toMatchObject({
        result,
        leftover: { tokens: 0, frames: 0 },
      });
    }
    expect((await run(text, machine, args, { optimize: false, pes: 2 })).result).toEqual(result);
  });

  test('random programs agree with the sequential evaluator', async () => {
    for (const seed of seeds) {
      const text = randomProgram(seed);
      const settings = { ...SETTINGS[seed % SETTINGS.length], seed, optimize: seed % 4 > 0 };
      const outcome = await run(text, machine, [seed % 7], settings).catch((error) => ({ result: error.stack }));
      expect(outcome.result, `seed ${seed}\n${text}`).toEqual(evaluateId(text, [seed % 7]));
    }
  });

  test('a recursion 30,000 deep', async () => {
    const text = 'def down n = if n == 0 then 0 else 1 + down (n - 1); def main n = down n';
    expect((await run(text, machine, [30_000], { pes: 2 })).result).toBe(30_000);
  });
});
