import { expect, test } from 'vitest';
import { compareMachines } from '../../../src/dataflow/index.js';
import { gatefold, scratchFile } from '../../support/cli.js';
import { load, MACHINE_NAMES, run } from '../support.js';

const SIZES = `overload size = *0 -> int; instance size = size~int, size~float;
  typeof size~int = int -> int; def size~int _ = 1; typeof size~float = float -> int; def size~float _ = 2;`;

test.each([
  ['def main n = n + 1', [2.5], []],
  ['def main x = x * 0.5', [2], []],
  ['def main a b = a + b', [1, 2.5], []],
  ['def main xs = sum xs', [[1, 2.5]], []],
  ['def main a = bounds a, a[1]', [{ array: ['x'] }], []],
  ['def main a = { a[1] = 2 }', [{ array: [] }], []],
  ["def main (c, s) v = c == 'a', s == \\b, v", [{ tuple: [{ char: 'a' }, { symbol: 'b' }] }, null], []],
  ['def main n = not n, n + 1', ['ill-typed already'], []],
  ['def main n = div n 2', [2.5], ['1: expected int, found float']],
  [`${SIZES} def main x = size (x + 1)`, [2.5], ['1: expected int, found float']],
  ['def main s = length s', ['abc'], ['1: expected list *0, found string']],
  ['def main xs = hd xs', [[1, true]], ['1: expected a number, found bool']],
  ['def main xss = sum (concat xss)', [[[1], ['a']]], ['1: expected a number, found string']],
  ['def main (a, b) = a', [{ tuple: [1, 2, 3] }], ['1: expected (*0, *1), found (*2, *3, *4)']],
  ['def main a b = if true then a else b', [true, 'b'], ['2: expected bool, found string']],
  [
    'def main a b = not a, b[1] + 1',
    [1, [1]],
    ['1: expected bool, found a number', '2: expected array N, found list *0'],
  ],
])('%s, given %j', async (text, args, misfits) => {
  const program = await load(text, 'ideal');
  const messages = program.start(args).warnings.map(({ message }) => message);
  expect(messages).toEqual(misfits.map((misfit) => `type mismatch in argument ${misfit}`));
});

test("one run's arguments do not narrow the type for the next", async () => {
  const program = await load('c = I_array (1, 1); def main a b = { c[1] = if true then a else b }', 'ideal');
  for (const arg of [1, 'a', [true]]) expect(program.start([arg, arg]).warnings).toEqual([]);
});

test('a misfit is a warning from run and compare, and an error under --strict', async () => {
  const text = 'def main xs = hd xs';
  const file = scratchFile('a.id', text);
  expect(gatefold(['run', file, '[1, true]'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/a.id:1:5: warning: type mismatch in argument 1/),
  });
  expect(gatefold(['run', file, '[1, true]', '--strict'])).toMatchObject({ status: 2, stdout: '' });
  const { warnings } = await compareMachines({ name: 'a.id', text }, [[1, true]], { pes: [1], latencies: [1] });
  expect(warnings).toHaveLength(1);
});

test.each([
  ['array int -> (int, int, array int)', 'foldl (-) 0 xs, foldr (-) 0 xs, map sqr xs', [-5, -1, [4, 9]]],
  ['string -> (int, char, string)', 'length xs, nth 1 xs, map {fun x = x} xs', [2, 3, [2, 3]]],
])('a list serves where a wrong declaration says %s', async (type, body, result) => {
  const declared = `typeof f = ${type}; def f xs = ${body};`;
  for (const machine of MACHINE_NAMES) {
    const fromArgument = await run(`${declared} def main xs = f xs`, machine, [[2, 3]], { pes: 2 });
    const fromProgram = await run(`${declared} def main n = f (n : 3 : Nil)`, machine, [2]);
    expect([fromArgument.result, fromProgram.result]).toEqual([result, result]);
  }
});

test('a string keeps its own functions in a program that does not type-check', async () => {
  const text = 'def main n = length "ab", nth 1 "ab", map to_uc "ab", if true then n + 1 else "none"';
  expect((await run(text, 'ideal', [1])).result).toEqual([2, 'b', 'AB', 2]);
});
