import { describe, expect, test } from 'vitest';
import { failure, load, MACHINE_NAMES, run } from './support.js';

// Each program follows `def main n =` on line 1, and is run with n = 4.
const FAULTS: [string, string, RegExp][] = [
  [
    'a second write',
    '{ a = I_array (1, 9);\n{for i <- 1 to 2 do a[n] = 7} in 0 }',
    /:3:21: error: second write to element \[4\] of an array, which already holds 7/,
  ],
  [
    'a second put',
    '{ a = mk_M_array (1, 9); a![n] = 1; ---\na![n] = 2 in 0 }',
    /:3:1: error: second write to element \[4\] of an M-array/,
  ],
  ['an index out of bounds', '{ a = I_array (1, 3) in\n1 + a[n] }', /:3:5: error: index 4 is out of bounds \(1,3\)/],
  [
    'a column out of bounds',
    '{ a = I_matrix ((1, 9), (0, 3));\na[1, n] = 0 in 0 }',
    /:3:1: error: index 4 is out of bounds \(0,3\)/,
  ],
  ['a sum with a boolean', '2 * (n + true)', /:2:6: error: type error: '\+' needs numbers, not true/],
  [
    'a condition that is a number',
    'if n then 1 else 2',
    /:2:4: error: type error: a condition must be true or false, not 4/,
  ],
  ['a loop predicate that is a number', '{while n do}', /:2:8: error: type error: a condition must be/],
  ['a call of a number', 'n 1', /:2:1: error: type error: expected a function, not 4/],
  ['div of a float', 'div (n / 2) 1', /:2:1: error: type error: 'div' needs integers, not 2.0/],
  ['a pair as a triple', '{ a, b, c = n, n in a }', /:2:3: error: type error: expected a tuple of 3, not a pair/],
  ['a take from an I-array', '(I_array (1, 9))![n]', /:2:1: error: type error: expected an M-array, not an array/],
  ['an unused division by zero', '{ x = div n 0 in 1 }', /:2:7: error: division by zero/],
  ['overflow', '94906267 * 94906267 + n', /:2:1: error: integer overflow/],
  ['the head of Nil', '1 + hd (n to 1)', /:2:5: error: the list is empty/],
  ['a fault inside a standard function', '1 + length n', /:2:5: error: type error: expected a list, not 4/],
  ['no matching clause', 'f n;\ndef f 0 = 1 | f 1 = 2', /:3:5: error: no pattern matches 4/],
  [
    'a bound of zero',
    '{for i <- 1 to 2 bound n - 4 do}',
    /:2:\d+: error: a loop's bound must be a positive integer, not 0/,
  ],
  ['a huge array', 'I_array (1, 10 ^ 12 + n)', /:2:1: error: out of memory/],
  ['a result that never ends', '{ xs = n : xs in xs }', /error: the result is a list that never ends/],
  ['endless recursion', 'f n;\ndef f n = 1 + f (n + 1)', /:3:15: error: out of frames: more than 500 /],
  ['an endless loop', '{while n > 0 bound 2 do}', /:2:\d+: error: out of cycles: still running after 100,000 cycles/],
  [
    'a read that nothing answers',
    '{ a = I_array (1, 9);\nx = a[n] in 0 }',
    /:3:5: error: deadlock: this waits for element \[4\] of an array/,
  ],
  [
    'cells that need each other',
    '{ a = I_matrix ((1, 2), (1, 9));\na[1, n] = a[2, 1];\na[2, 1] = a[1, n] + a[1, n + 0] in a[1, 1] }',
    /:3:11: error: deadlock: this waits for element \[2,1\].*:4:11: note: this waits for element \[1,4\].*:4:21: note.*:4:36: note/s,
  ],
  [
    'a second take',
    '{ m = mk_M_array (1, 9); m![n] = 1; x = m![n]; --- in\nm![n] }',
    /:3:1: error: deadlock: this waits for element \[4\] of an M-array/,
  ],
  [
    'values that need each other',
    '{ x = y + n;\ny = x * 2 in 0 }',
    /:[23]:\d+: error: deadlock: this waits for '[xy]'/,
  ],
  ['a value that is itself', '{ x = x in x }', /:2:3: error: deadlock: this waits for 'x'/],
  [
    'a read before the barrier that its write follows',
    '{ a = I_array (1, 9); x = a[n]; --- a[n] = 1 in x }',
    /:2:27: error: deadlock/,
  ],
  [
    'a bound that is too tight',
    '{ a = I_array (1, 9); a[9] = 0;\n{for i <- 1 to 8 bound 2 do a[i] = a[i + 1]} in a[1] }',
    /:3:36: error: deadlock: this waits for element \[2\].*note: this loop waits at its bound/s,
  ],
];

describe.each(MACHINE_NAMES)('%s', (machine) => {
  test.each(FAULTS)('%s', async (_, body, expected) => {
    for (const pes of [1, 3]) {
      const options = { pes, maxFrames: 500, maxCycles: 100_000 };
      expect(await failure(() => run(`def main n =\n${body}`, machine, [4], options))).toMatch(expected);
    }
  });
});

test.each([
  ['', /:1:1: error: the program does not define 'main'/],
  ['def main n = fob n; def fib n = n', /:1:14: error: 'fob' is not defined.*did you mean 'fib'/s],
  ['def main n = { x = 1\n y = 2 in x }', /:2:4: error: expected ';', found '='.*a ';' may be missing/s],
  ['def main n = { x = 1 in x', /:1:14: error: this '\{' is never closed/],
  ['def main n = (n + ', /:1:18: error: expected an expression, found the end of the file/],
  ['def main n = n != 1', /:1:16: error: unexpected character '!'.*<>/s],
  ['def main n = { x = 1; X = 2 in x }', /:1:23: error: 'X' is defined twice/],
  ['def main n n = 1', /:1:12: error: 'n' is defined twice/],
  ['def main 0 = 1 | main a b = 2', /:1:23: error: this clause has 2 parameters, and the first has 1/],
  ['def main n = { next n = 1 }', /error: 'next' binds a name only in the body of a loop/],
  ['def main n = {for i <- 1 to n do next s = i}', /:1:39: error: 's' has a next value but no first one/],
  ['def main n = {while true do next n = 1; next n = 2}', /:1:46: error: 'next n' is bound twice/],
  ['type t = A N; def main (A x y) = x', /:1:25: error: 'A' has 1 field, not 2/],
  ['f x = x; def main n = n', /:1:1: error: 'f' is not a constructor.*'def'/s],
  ['def main n = 9007199254740993', /:1:14: error: this number is too large/],
  [`def main n = ${'('.repeat(5000)}n`, /error: expressions nest more than 400 deep/],
  [`def main n = n${' + n'.repeat(50_000)}`, /error: an expression is too long/],
])('bad source %#', async (text, expected) => {
  expect(await failure(() => load(text, 'ideal'))).toMatch(expected);
});

test.each(MACHINE_NAMES)(
  'on %s, a deadlock names the barrier that holds a loop back, and its advice works',
  async (machine) => {
    const textWith = (body: string) => `def main n = { m = {M_array (0, 0) of 0}; a = I_array (1, n + 1); a[n + 1] = 0;
    {for i <- 1 to n do ${body}}; --- in m![0], a[1] }`;
    const body = 'a[i] = a[i + 1] + 1; --- m![0] = m![0] + 1';
    const stuck = await load(textWith(body), machine);
    expect(await failure(() => stuck.run([4], { pes: 2 }))).toMatch(/test.id:2:46: note: this barrier holds back/);
    expect((await load(textWith(`(${body})`), machine)).run([4]).result).toEqual([4, 4]);
  },
);
