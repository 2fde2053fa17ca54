import { describe, expect, test } from 'vitest';
import { failure, load, MACHINE_NAMES, run } from '../support.js';

const TYPES = 'type r = {record f = int; i = .int; m = !int}; type t = A int .int !int | B;\ndef main n =\n';

// Each is the body of main, on line 3, and is run with n = 4.
describe.each(MACHINE_NAMES)('%s', (machine) => {
  test.each([
    ['1 + error (conc "no " (int_to_string n))', /:3:5: error: no 4\n/],
    ['{array (1, n) of 1 2 3}', /:3:9: error: these bounds hold 4 elements, and the literal gives 3/],
    ['(3D_I_array ((1, 2), (1, 3), (1, 9)))[1, n, 1]', /:3:1: error: index 4 is out of bounds \(1,3\)/],
    [
      '(3D_I_array ((1, 2), (1, 3), (1, 9)))[1, 1]',
      /:3:1: error: type error: expected a matrix, not an array of 3 dimensions/,
    ],
    ['(I_matrix ((1, 2), (1, 3)))[1, 1, 1]', /type error: expected an array of at least 3 dimensions, not a matrix/],
    ['(3D_I_array ((1, 2), (0, 3), (1, 9)))[2, 1, n]', /deadlock: this waits for element \[2,1,4\] of an array of 3/],
    ['{ x = {record f = n; i = 1}; x.i = 1 }', /error: second write to field i of a record of type r/],
    ['(if n > 0 then B else A 1 2 3).A_1', /:3:1: error: the pattern A does not match B/],
    ['{: x || x : _ = n to 1}', /:3:9: error: (no pattern matches Nil|the list is empty)/],
    ['"a" < n', /:3:1: error: type error: cannot compare "a" with 4/],
    ['{array (1, 1) of accumulate (+) of [1] = n}', /deadlock: this waits for element \[1\]/],
  ])('%s', async (body, message) => {
    expect(await failure(() => run(TYPES + body, machine, [4], { pes: 2 }))).toMatch(message);
  });
});

test.each([
  ['1 : #n', /:3:5: error: delayed components \(§6.2 of the Id manual\) are not supported/],
  ['{#: i || i <- 1 to n}', /:3:2: error: delayed components/],
  ['upfrom 1', /:3:1: error: 'upfrom' is not supported: Gatefold leaves out endless lists/],
  ['downfrom 1 by 2', /:3:1: error: 'downfrom' is not supported/],
  ['print_int n F_ok', /error: 'F_ok' is not supported: Gatefold leaves out input and output/],
  ['dealloc n', /:3:1: error: 'dealloc' is not supported: Gatefold leaves out storage management/],
  ['{ @release n }', /:3:4: error: the pragma '@release' is not supported/],
  ['~after 1 2', /:3:1: error: '~after' is not defined/],
  ['lenght "a"', /did you mean 'length'/],
  ['"abc\n"', /:3:1: error: this string is not closed on its line/],
  ["'ab'", /:3:1: error: single quotes hold one character/],
  ['"\\q"', /:3:2: error: '\\q' is not an escape/],
  ['"\\1"', /:3:2: error: '\\1' is not an escape/],
  ['“a”', /:3:1: error: unexpected character.*plain double quotes/s],
  ['{case n of 1 = 1 |.. 2 = 2 | 3 = 3}', /:3:19: error: the catch-all clause must be the last/],
  ['{array (1, 2) of 1 -2}', /:3:20: error: expected an element.*such as \(-1\)/s],
  ['{matrix (1, 1), (1, 1) of [1, 1, 1] = 0}', /:3:27: error: 'matrix' takes 2 indices/],
  ['{array (1, 1) of [1] = 0 array (1, 1) of [1] = 0}', /expected 'accumulate'/],
  ['65D_I_array n', /:3:1: error: an array has at most 64 dimensions/],
  ['n.ff', /:3:3: error: no type has a field 'ff'/],
  ['{record i = 1}', /:3:1: error: this record lacks its field 'f'/],
  ['{record f = 1; f = 2}', /:3:16: error: the field 'f' is given twice/],
  ['{record f = 1; A_1 = 2}', /:3:16: error: 'A_1' is not a field of the record 'r'/],
  ['A _ 1 2', /:3:3: error: only an I-field or an M-field can be left empty/],
  ['n.m', /:3:1: error: 'm' is an M-field/],
  ['n!i', /:3:1: error: 'i' is an I-field/],
  ['{ n.f = 1 }', /:3:3: error: 'f' is a functional field/],
  ['{case n of A x y z = z}', /:3:18: error: this is an M-field/],
  ['{case n of A (!x) _ _ = x}', /:3:14: error: only an M-field can be taken by a pattern/],
  ['n; type s = {record f = int}', /'f' is defined twice.*two record types/s],
  ['n; abstype s typeof e = s rep int { }', /:3:21: error: the abstract type does not define 'e'/],
  ['n; instance main = main', /:3:13: error: 'main' is not overloaded/],
  [
    'g n; overload g = *0 -> int; instance g = length~list, length~string',
    /:3:1: error: cannot tell whether 'g' is length~list or length~string/,
  ],
  [
    'g 1.0; overload g = *0 -> int; instance g = length~list',
    /:3:1: error: type mismatch: 'g' has no instance of type float/,
  ],
])('refuses %s', async (body, message) => {
  expect(await failure(() => load(TYPES + body, 'ideal'))).toMatch(message);
});
