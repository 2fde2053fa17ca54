import { expect, test } from 'vitest';
import { mapAddress } from '../../src/dataflow/runtime/heap.js';
import { evaluateId } from './evaluator.js';
import { randomProgram } from './random-programs.js';
import { example, load, run } from './support.js';

const FIBONACCI = example('id/fibonacci.id');
const SUM =
  'def main n = { s = 0 in {for i <- 1 to n do next s = s + f i finally s} }; def f i = if i > 0 then i else f 1';

async function pesUsed(text: string, args, options, pattern = /./) {
  const activities = (await load(text, 'ttda')).start(args, options).step(1e6);
  return activities.filter(({ text, fired }) => fired && pattern.test(text)).map(({ pe }) => pe);
}

test('sequential code takes four cycles an instruction, as section 5 says', async () => {
  const cycles = async (length: number) => (await run(`def main n = n${' + 1'.repeat(length)}`, 'ttda', [0])).cycles;
  expect((await cycles(30)) - (await cycles(10))).toBe(4 * 20);
});

test("the address map is section 3.4's choice of bits", () => {
  for (let j = 0; j < 2 ** 16; j += 37) {
    expect(mapAddress(j, { run: 64, width: 8 })).toBe((j >> 6) & 7);
  }
});

test('an initiation number that overflows takes a new colour', async () => {
  for (const bits of [1, 3, 8]) {
    const { result, details } = await run(SUM, 'ttda', [600], { pes: 3, parameters: { 'initiation-bits': bits } });
    expect([result, details.initiationOverflows]).toEqual([180300, Math.floor(600 / 2 ** bits)]);
  }
});

test('a block whose colours are all taken is loaded again', async () => {
  const deep = 'def down n = if n == 0 then 0 else down (n - 1); def main n = down n';
  const copies = async (bits: number) =>
    (await run(deep, 'ttda', [63], { parameters: { 'colour-bits': bits } })).details.extraCodeCopies;
  expect([await copies(2), await copies(4), await copies(6)]).toEqual([15, 3, 0]);
});

test('a small matching store overflows, and costs time', async () => {
  const roomy = await run(FIBONACCI, 'ttda', [11]);
  const withStore = (matching: number) => run(FIBONACCI, 'ttda', [11], { parameters: { matching } });
  expect((await withStore(roomy.details.peakMatching)).cycles).toBe(roomy.cycles);
  const tight = await withStore(16);
  expect(tight).toMatchObject({ result: 89, instructions: roomy.instructions });
  expect(tight.cycles).toBeGreaterThan(Math.max(tight.details.overflowCycles, 5 * roomy.cycles));
});

test('initiations go round the subdomains of one domain, k at a time', async () => {
  const options = { pes: 8, parameters: { domain: 4, initiations: 3 } };
  expect((await pesUsed(SUM, [13], options, / le /)).join('')).toBe('11122233300011');
});

test("a subdomain splits one activation's code", async () => {
  const text = `def main n = n${' + 1'.repeat(40)}`;
  expect(new Set(await pesUsed(text, [0], { pes: 8 }))).toEqual(new Set([0]));
  expect(new Set(await pesUsed(text, [0], { pes: 8, parameters: { subdomain: 4 } }))).toEqual(new Set([0, 1, 2, 3]));
});

test('random programs are indifferent to every parameter', async () => {
  for (let seed = 100; seed < 112; seed++) {
    const text = randomProgram(seed);
    const pick = (most: number) => 1 + (Math.floor(seed / most) % most);
    const parameters = {
      matching: 8,
      'colour-bits': 1,
      'initiation-bits': pick(2),
      domain: pick(7),
      subdomain: pick(3),
      run: pick(4),
      hop: 3,
    };
    expect((await run(text, 'ttda', [3], { pes: 7, parameters })).result, `seed ${seed}`).toEqual(
      evaluateId(text, [3]),
    );
  }
});
