import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { standardEntry, standardInstances, standardNames } from '../../../src/dataflow/id/library/library.js';
import { Checker, Environment } from '../../../src/dataflow/id/types/environment.js';
import { checkFunction } from '../../../src/dataflow/id/types/expressions.js';
import { standardType } from '../../../src/dataflow/id/types/names.js';
import { declareLists } from '../../../src/dataflow/id/types/patterns.js';
import { TypeWriter } from '../../../src/dataflow/id/types/show.js';
import { GENERIC } from '../../../src/dataflow/id/types/terms.js';
import { failure, load, MACHINE_NAMES, run } from '../support.js';

const same = '(==)';
const scan = '{fun z x = z + x, z + x}';
const upTo = (n: number) => Array.from({ length: n }, (_, i) => i);
const distinct = (xs) => [...new Set(xs)];
const sum = (xs) => xs.reduce((a, b) => a + b, 0);
const sumsFromLeft = (xs) => xs.map((_, i) => sum(xs.slice(0, i + 1)));
const sumsFromRight = (xs) => xs.map((_, i) => sum(xs.slice(i)));
const mix = (z, x) => 2 * z - x;
const MIX = '{fun z x = 2 * z - x}';
const prefix = (xs, keep) => (xs.every(keep) ? xs.length : xs.findIndex((x) => !keep(x)));
const upper = (s: string) => s.replace(/[a-z]/g, (c) => c.toUpperCase());
const lower = (s: string) => s.replace(/[A-Z]/g, (c) => c.toLowerCase());
const rows = (xs) => upTo(2).map((i) => upTo(3).map((j) => xs[j] * (i + 1)));

// Each expression sees the lists xs and ys, the strings s and t, the number k from 0 to 3 and the float x,
// the array a of the elements of xs from index 0, and the matrix m of the first three of them and their doubles.
const CHECKS: Record<string, (values) => unknown> = {
  'floor x, ceiling x, truncate x, ffloor x, fceiling x, ftruncate x, fround 1e300, fround 2.5': ({ x }) => [
    ...[Math.floor, Math.ceil, Math.trunc, Math.floor, Math.ceil, Math.trunc].map((f) => f(x) + 0),
    1e300,
    2,
  ],
  'sinh x, cosh x, tanh x, asinh x, acosh (1.0 + abs x), atanh (x / 20), atan x 2.0, 2pi': ({ x }) => [
    Math.sinh(x),
    Math.cosh(x),
    Math.tanh(x),
    Math.asinh(x),
    Math.acosh(1 + Math.abs(x)),
    Math.atanh(x / 20),
    Math.atan2(x, 2),
    2 * Math.PI,
  ],
  'maxint, minint, maxfloat, minfloat, plus~int k 1, negate~float x, max~int k 2, le~string s s, eq k 2': ({
    k,
    x,
  }) => [2 ** 53 - 1, 1 - 2 ** 53, Number.MAX_VALUE, -Number.MAX_VALUE, k + 1, 0 - x, Math.max(k, 2), true, k === 2],
  '{: digit? c, uc? c, lc? c, to_uc c, to_lc c, char_to_int c || c <- string_to_list s}': ({ s }) =>
    [...s].map((c) => [/\d/.test(c), /[A-Z]/.test(c), /[a-z]/.test(c), upper(c), lower(c), c.codePointAt(0)]),
  'length s, nth k s, conc s t, substring s 1 k, to_uc s, to_lc s, map {fun _ = int_to_char 120} t': ({ s, t, k }) => [
    [...s].length,
    [...s][k],
    s + t,
    [...s].slice(1, 1 + k).join(''),
    upper(s),
    lower(s),
    'x'.repeat([...t].length),
  ],
  'list_to_string (reverse (string_to_list t)), array_to_string (string_to_array t), bounds (string_to_array t)': ({
    t,
  }) => [[...t].reverse().join(''), t, [0, [...t].length - 1]],
  's < t, s >= t, s <> t, eq_ci_string s (to_uc s), lt_ci_string s t, map int_to_string xs': ({ s, t, xs }) => [
    s < t,
    s >= t,
    s !== t,
    true,
    lower(s) < lower(t),
    xs.map(String),
  ],
  'hash 7 s == hash 7 (conc s ""), hash 7 s < 7 and hash 7 (string_to_symbol t) >= 0, symbol_to_string (string_to_symbol t)':
    ({ t }) => [true, true, lower(t)],
  'length ys, nth k xs, first_n k xs, nthtl k xs, last xs, conc xs ys, eq (==) xs ys, eq~list (==) xs xs': ({
    xs,
    ys,
    k,
  }) => [ys.length, xs[k], xs.slice(0, k), xs.slice(k), xs.at(-1), [...xs, ...ys], `${xs}` === `${ys}`, true],
  'zip3 xs xs (map negate xs), unzip2 (zip2 ys (map odd? ys))': ({ xs, ys }) => [
    xs.map((x) => [x, x, 0 - x]),
    [ys, ys.map((y) => y % 2 !== 0)],
  ],
  'takewhile ((<) (-3)) ys, dropwhile ((<) (-3)) ys, iterate ((>) 20) ((*) 2) (k + 1)': ({ ys, k }) => [
    ys.slice(
      0,
      prefix(ys, (y) => y > -3),
    ),
    ys.slice(prefix(ys, (y) => y > -3)),
    upTo(5)
      .map((i) => (k + 1) * 2 ** i)
      .filter((y) => y < 20),
  ],
  [`foldl ${MIX} k ys, foldr ${MIX} k ys, map_foldl ${scan} 0 ys, map_foldr ${scan} 0 ys`]: ({ ys, k }) => [
    ys.reduce(mix, k),
    ys.reduceRight((z, y) => mix(y, z), k),
    [sum(ys), sumsFromLeft(ys)],
    [sumsFromRight(ys), sum(ys)],
  ],
  [`settify ${same} xs, member? ${same} k xs, intersection ${same} xs ys, difference ${same} xs ys, subset? ${same} ys xs,
    settify ${same} (union ${same} xs ys), set_equal? ${same} xs (reverse xs), set_equal? ${same} xs ys`]: ({
    xs,
    ys,
    k,
  }) => [
    distinct(xs),
    xs.includes(k),
    xs.filter((x) => ys.includes(x)),
    xs.filter((x) => !ys.includes(x)),
    ys.every((y) => xs.includes(y)),
    distinct([...xs, ...ys]),
    true,
    `${distinct(xs).sort()}` === `${distinct(ys).sort()}`,
  ],
  [`map negate a, select a k, foldl ${MIX} k a, foldr ${MIX} k a, fold ${MIX} k a, map_foldl ${scan} 0 a, map_foldr ${scan} 0 a`]:
    ({ xs, k }) => [
      xs.map((x) => 0 - x),
      xs[k],
      xs.reduce(mix, k),
      xs.reduceRight((z, x) => mix(x, z), k),
      xs.reduce(mix, k),
      [sum(xs), sumsFromLeft(xs)],
      [sumsFromRight(xs), sum(xs)],
    ],
  [`map abs m, select m (1, 2), foldl ${MIX} k m, foldr~matrix ${MIX} k m, fold ${MIX} k m, (snd (map_foldl ${scan} 0 m))[1, 0]`]:
    ({ xs, k }) => [
      rows(xs.map(Math.abs)),
      2 * xs[2],
      rows(xs).flat().reduce(mix, k),
      rows(xs)
        .flat()
        .reduceRight((z, x) => mix(x, z), k),
      rows(xs)
        .map((row) => row.reduce(mix, k))
        .reduce(mix, k),
      sum(rows(xs).flat().slice(0, 4)),
    ],
  'eq (==) a a, eq (==) m (map abs m), eq (==) a (make_array (1, length xs) {fun i = a[i - 1]})': ({ xs }) => [
    true,
    xs.slice(0, 3).every((x) => x >= 0),
    false,
  ],
  'make_2_vectors (1, k) {fun i = i, -i}, make_3D_array ((1, 1), (1, 2), (k, k)) {fun (i, j, l) = i + j + l}': ({
    k,
  }) => [[upTo(k).map((i) => i + 1), upTo(k).map((i) => -1 - i)], [[[2 + k], [3 + k]]]],
  '{ p = I_array (0, 2); q = I_vector (0, 2); r = 2D_I_array ((0, 0), (0, 1)); fill (1, 2) {fun i = i, k} (p, q); fill~matrix ((0, 0), (1, 1)) snd r in p, q, r, take~M_array {M_vector (1, 1) of k} 1, bounds~I_matrix r }':
    ({ k }) => [
      [null, 1, 2],
      [null, k, k],
      [[null, 1]],
      k,
      [
        [0, 0],
        [0, 1],
      ],
    ],
};

test.each(Object.entries(CHECKS).map((entry, i) => [...entry, i]))('%s', async (expression, reference, i) => {
  const text = `def main xs ys s t k x =
    { typeof xs = list int; typeof ys = list int; typeof s = string; typeof t = string; typeof k = int; typeof x = float;
      a = make_array (0, length xs - 1) {fun i = nth i xs}; m = make_matrix ((0, 1), (0, 2)) {fun (i, j) = a[j] * (i + 1)}
    in ${expression} }`;
  const random = new Random(i);
  const list = (least: number) => upTo(least + random.below(4)).map(() => random.below(9) - 4);
  const string = (least: number) =>
    list(least)
      .map((n) => [...'0@AZ[azé😀'][n + 4])
      .join('');
  const program = await load(text, MACHINE_NAMES[i % MACHINE_NAMES.length], { strict: true });
  for (let trial = 0; trial < 6; trial++) {
    const values = {
      xs: list(4),
      ys: list(0),
      s: string(4),
      t: string(0),
      k: random.below(4),
      x: (random.below(39) - 19.5) / 2,
    };
    const args = Object.values({ ...values, x: { float: values.x } });
    expect(program.run(args, { pes: 3, order: 'random', seed: trial }).result, JSON.stringify(values)).toEqual(
      reference(values),
    );
  }
});

test.each([
  ['zip2 (1 to 2) (1 to 3)', /:1:14: error: the lists of zip2 differ in length/],
  ['substring "abc" 2 2', /:1:14: error: this substring does not lie within its string/],
  ['nth 3 "abc"', /index 3 is outside a string of 3 characters/],
  ['int_to_char 55296', /no character has the code 55296/],
  ['last Nil', /the list is empty/],
  ['hash 0 "a"', /a hash needs a range of at least 1/],
])('%s fails', async (expression, message) => {
  expect(await failure(() => run(`def main n = ${expression}`, 'ideal', [0]))).toMatch(message);
});

const ranks = [1, 2, 3];
const keys = [
  ...standardNames().flatMap(
    (name) => standardInstances(name.toLowerCase(), ranks)?.slice(0, 10) ?? name.toLowerCase(),
  ),
  ...'make_2_3d_arrays take~2d_m_array zip4 unzip3'.split(' '),
];

test('every standard name compiles', async () => {
  const names = standardNames().filter((name) => !['and', 'or'].includes(name));
  const program = await load(`def main n = ${names.map((name) => `(${name}, 0)`).join(', ')}`, 'ideal');
  expect(program.run([0]).result).toHaveLength(names.length);
});

test('every definition in the library has the type that it declares', () => {
  const defined = keys.filter((key) => standardEntry(key)?.clauses);
  const faults = defined.flatMap((key) => {
    const checker = new Checker(ranks, 0);
    const environment = new Environment(checker);
    declareLists(environment);
    // A program cannot see these, so they are put in its scope.
    checker.unifier.level = GENERIC;
    for (const name of '~after ~string ~symbol ~make_string ~functional'.split(' ')) {
      environment.define('value', name, { type: standardType(name, checker), constraints: [] });
    }
    checker.unifier.level = 0;
    const { clauses } = standardEntry(key);
    const type = standardType(key, checker);
    const before = new TypeWriter().phrase(type);
    checkFunction(clauses, type, clauses[0].body, environment);
    checker.overloads.settle(0);
    const after = new TypeWriter().phrase(type);
    const narrowed = after !== before && !before.includes('N') ? [`narrowed to ${after}`] : [];
    return [...checker.warnings.map(({ message }) => message), ...narrowed].map((message) => `${key}: ${message}`);
  });
  expect(defined.length).toBeGreaterThan(100);
  expect(faults).toEqual([]);
});
