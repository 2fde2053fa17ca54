import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatDiagnostic } from '../../../src/base/errors.js';
import { inferTypes } from '../../../src/dataflow/index.js';
import { gatefold, scratchFile } from '../../support/cli.js';
import { randomProgram } from '../random-programs.js';
import { example, failure, load } from '../support.js';

const inferred = (text: string) => inferTypes({ name: 't.id', text });
const warningsOf = (text: string) => inferred(text).warnings.map(formatDiagnostic).join('\n');

test.each([
  ['def f g x = g (g x)', '(*0 -> *0) -> *0 -> *0;'],
  ['def f (a, b) = b, a : Nil', '(*0, *1) -> (*1, list *0);'],
  ['def f x y = if x < y then x else y', '*0 -> *0 -> *0;  % *0 is a number, a character or a string'],
  ['def f a i = a[i + 1] * 2.0', 'array float -> int -> float;'],
  ['def f m = { m![1, 2] = "s" }', 'M_matrix string -> void;'],
  ["def f a = { a[0, 0, 0] = 'c' in a }", '3D_I_array char -> 3D_I_array char;'],
  ['def f a = bounds a', 'array *0 -> (int, int);'],
  ['def f x = open x, open 1.0; def open x = T x _; _ = f true; type t *0 = T *0 .int', '*0 -> (t *0, t float);'],
  ['def f xs = length xs', 'list *0 -> int;'],
  ['def f s = length s; k = f "abc"', 'string -> int;'],
  ['def f g = {# g ()}', '(void -> *0) -> delay *0;'],
  ['type t *0 = {record v = *0; w = int}; def f r = r.v', 't *0 -> *0;'],
  ['def f x = id x, id true; def id x = x', '*0 -> (*0, bool);'],
  ['def f main = g main, g 1.0; def g f = f', '*0 -> (*0, float);'],
  ['f = 1.0 : none, true : none; none = reverse Nil', 'list float, list bool;'],
  ['def f k = if k == 0 then Nil else g (k - 1); def g k = div k 2 : f k', 'int -> list int;'],
  ['typeof f = float -> float; def f x = x + 1', 'float -> float;'],
])('%s', (text, type) => {
  const { signatures, warnings } = inferred(`${text}; def main n = n`);
  expect(warnings).toEqual([]);
  expect(signatures).toContain(`typeof f = ${type}`);
});

// Each follows `def main n =` on line 1.
test.each([
  ['2 * (n + true)', /:2:10: warning: type mismatch: expected a number, found bool/],
  ['if n > 0 then 1 else "one"', /:2:22: .*expected a number, found string/],
  ['if 1 then 1 else 2', /:2:4: .*expected bool, found a number/],
  ['1 + (if n then 1)', /:2:6: .*an 'if' without 'else' gives void/],
  ['{: 2.5 * i || i <- 1 to n}', /:2:10: .*expected float, found int.*convert an int with float/s],
  ['(I_array (1, 9))[n / 2]', /:2:18: .*expected int, found float/],
  ['f n; def f a = a[1.5]', /:2:18: .*expected int or a tuple of int as an index, found float/],
  ['sqrt 2.0 3.0', /:2:1: .*this takes 1 argument, and is given 2/],
  ['{ a, b, c = n, n in a }', /:2:13: .*expected \(\*0, \*1, \*2\), found \(\*3, \*3\)/],
  [
    '{ m = mk_M_array (1, 2) in m[1] }',
    /:2:28: .*expected nD_array \*0, found M_array \*1.*a!\[i\] is for an M_array/s,
  ],
  ['{ a = {array (1, 2) of [1] = 0}; a[2] = 1 }', /:2:34: .*expected nD_I_array \*0, found array N/],
  ['{ a = I_array (1, 2); a[1] = 1.0; a[2] = true }', /:2:42: .*expected float, found bool/],
  ['{ x = C _; x.C_1 = 1.0 in not x.C_1 }; type t *0 = C .*0', /:2:31: .*expected bool, found float/],
  ['{ s = 0 in {for x <- 1 to n do next s = x : Nil} }', /:2:41: .*expected a number, found list int/],
  ['(1 to n) == (1 to 3)', /:2:2: .*expected something that == can compare, found list int/],
  ['n n', /:2:3: .*would have to contain itself/s],
  ['length 1.5', /:2:1: .*'length' has no instance of type float -> \*0.*list \*0 -> int; string -> int/s],
  ['f "a" + f Nil; def f x = length x', /:2:9: .*'length' already stands for length~string.*:2:26: note/s],
  ['{case n of 1 = 1 | Nil = 2}', /:2:20: .*expected a number, found list \*0/],
  ['{record v = "a"}; type r = {record v = int}', /:2:13: .*expected int, found string/],
  ['f n; typeof f = int -> bool; def f x = x', /:2:40: .*expected bool, found int/],
  ['f n; typeof f = *0 -> *0; def f x = x + 1', /:2:17: .*'f' is less general than declared: it is N -> N/],
  ['{ typeof n = bool in n + 1 }', /:2:22: .*expected a number, found bool/],
  ['hd e; abstype s typeof e = s rep (list int) { e = Nil }', /:2:4: .*expected list \*0, found s/],
  ['n; abstype s typeof e = s rep (list int) { e = true }', /:2:48: .*expected list int, found bool/],
  ['n; type t = A lisst', /:2:15: warning: the type 'lisst' is not defined/],
  ['n; type t = A list', /:2:15: warning: the type 'list' takes 1 argument, not 0/],
  ['n; type t = A *0', /:2:15: warning: \*0 is not a parameter of this type/],
  ['n; typesyn t = list t', /:2:12: warning: the type 't' is defined by itself/],
  ['n; typeof f = int', /:2:11: warning: 'f' is given a type, but is not defined/],
  ['n; typeof main = int -> -> int', /:2:25: warning: this type is not checked: expected a type/],
])('warns of %s', (body, message) => {
  expect(warningsOf(`def main n =\n${body}`)).toMatch(message);
});

test.each([
  ['if n > 0 then 1, 2 else 3, 4', [1, 2], undefined],
  ['if n > 0 then p else 2, 3; p = 0, 1', [0, 1], /:2:17: warning: this 'else' takes in the comma/],
  [
    'atan 1.0, map atan (0.0 : Nil)',
    [Math.PI / 4, [0]],
    /:2:1: warning: in Id 90.1 'atan' takes y and x.*:2:15: warning/s,
  ],
  [
    '{: x || (1, x) <- (1, 5) : (2, 6) : Nil}',
    [5],
    /:2:10: warning: an element that does not fit this pattern is passed over/,
  ],
  ['max 2n', 4, /:2:5: warning: '2n' is read as 2 and then n/],
  ['{ s = 0 in {for i <- 1 to n when i > 2 do next s = s + i finally s} }', 10, /warning: a loop takes no filter/],
  ['{ m = {M_array (0, 0) of 1} in n < 0 and m![0] > 0 }', false, /:2:42: warning: this takes or stores only if/],
  ['{ a = I_array (1, 5); a[5] = 1; {for i <- 1 to n do a[i] = a[i + 1]; ---} in a[1] }', 1, undefined],
  ['{ x = y; _ = x; --- y = 2 in x }', 2, undefined],
  ['1 : true : Nil', [1, true], /type mismatch/],
  ['f false (1 to 2); def f flag x = if flag then x[1] else foldl (+) 0 x', 3, /type mismatch/],
  ['{seq n}; def seq x = x', null, undefined],
])('what ran before still runs: %s', async (body, result, warning) => {
  const program = await load(`def main n =\n${body}`, 'ideal');
  expect(program.run([4]).result).toEqual(result);
  expect(program.warnings.map(formatDiagnostic).join('\n')).toMatch(warning ?? /^$/);
});

test('the examples have no warnings', () => {
  const files = readdirSync(new URL('../../../examples/id', import.meta.url));
  expect(files.map((file) => warningsOf(example(`id/${file}`))).join('')).toBe('');
});

const seeds = Array.from({ length: Number(process.env.GATEFOLD_SEEDS ?? 16) }, (_, seed) => seed);

test('a well-typed random program has no warnings', () => {
  for (const seed of seeds) expect(warningsOf(randomProgram(seed)), `seed ${seed}`).toBe('');
});

test('a random program that meets a type error as it runs has been warned of', async () => {
  const wanted = Math.ceil(seeds.length / 4);
  let faults = 0;
  for (let seed = 0; faults < wanted && seed < 4 * seeds.length; seed++) {
    const program = await load(randomProgram(seed, 80), 'ideal');
    const outcome = await failure(() => program.run([3], { maxCycles: 20_000 })).catch(() => '');
    if (!outcome.includes('type error')) continue;
    faults++;
    expect(program.warnings, `seed ${seed}\n${outcome}`).not.toEqual([]);
  }
  expect(faults).toBe(wanted);
});

test('types that double with each definition are given up, and the program runs', async () => {
  const doublings = Array.from({ length: 40 }, (_, i) => `def f${i + 1} x = f${i} (f${i} x);`).join('\n');
  const program = await load(`def f0 x = x, x; ${doublings} def main n = n`, 'ideal');
  expect(program.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/too large to check/)]);
  expect(program.run([4]).result).toBe(4);
});

test('so are synonyms that double', () => {
  const doublings = Array.from({ length: 40 }, (_, i) => `typesyn t${i + 1} *0 = t${i} *0, t${i} (list *0);`).join(
    '\n',
  );
  expect(warningsOf(`typesyn t0 *0 = *0; ${doublings} def main n = n`)).toMatch(/too large to check/);
});

test('open choices that double with each definition are settled', () => {
  const doublings = Array.from({ length: 40 }, (_, i) => `def f${i + 1} x = f${i} x + f${i} x;`).join('\n');
  const { signatures, warnings } = inferred(`def f0 x = length x; ${doublings} def main n = n`);
  expect([signatures[40], warnings]).toEqual(['typeof f40 = list *0 -> int;', []]);
});

test('only the first warnings are given', () => {
  const { warnings } = inferred(`def main n = ${Array(50).fill('not 1').join(', ')}`);
  expect([warnings.length, warnings.at(-1).message]).toEqual([21, '30 more warnings left out']);
});

test('the command prints warnings on standard error, and --strict makes errors of them', () => {
  const file = scratchFile('mixed.id', 'def main n = n + 1 : true : Nil');
  const message = ':1:22: SEVERITY: type mismatch: expected a number, found bool';
  const lenient = gatefold(['run', file, '1', '--json']);
  expect([lenient.status, JSON.parse(lenient.stdout).result]).toEqual([0, [2, true]]);
  expect(lenient.stderr).toContain(message.replace('SEVERITY', 'warning'));
  expect(gatefold(['run', file, '1', '--strict'])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message.replace('SEVERITY', 'error')),
  });
});
