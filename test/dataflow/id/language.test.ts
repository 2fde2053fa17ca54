// The language, in the order of the manual's sections. Every result was worked out from the manual's rules.
import { describe, expect, test } from 'vitest';
import { evaluateId } from '../evaluator.js';
import { load, MACHINE_NAMES, SETTINGS } from '../support.js';

/** Each is the right side of `def main n = …`, run with n = 4, with perhaps more statements after it. */
const CASES: Record<string, [string, unknown]> = {
  '2.6 names with digits and tildes': ['3rd + a~b? + (if n>0then 1else 2); 3rd = 3; a~b? = 10', 14],
  '2.6 words that the manual reserves are still names': [
    '{ record = 1; seq = 2; rep = 3; accumulate = 4; instance = 5; overload = 6; typesyn = 7; array = 8; from = 9 in {array (1, 1) of [1] = record + seq + rep + accumulate + instance + overload + typesyn + array + from} }',
    [45],
  ],
  '2.9 synonyms': [
    'swap (n, 1); typesyn two *0 = *0, *0; typesyn whole = int; typeof swap = two whole -> two whole; def swap (a, b) = b, a',
    [1, 4],
  ],
  '2.11 predicates and selectors': [
    'Dot? Dot, Dot? (Box 1 n), map Box? (Dot : Box 1 2 : Nil), (Box 1 n).Box_2, (1 to n).Cons_2.cons_1, True? true, False? true; type t = Dot | Box int int',
    [true, false, [false, true], 4, 2, true, false],
  ],
  '2.19 characters': [
    String.raw`'a', '\n', '\'', '\101', '\x3b1', '\0' < '%', 'é' == 'é', {case 'b' of 'a' = 1 | 'b' = 2 |.. _ = 3}`,
    ['a', '\n', "'", 'A', 'α', true, true, 2],
  ],
  '2.20 strings': [
    String.raw`"a\t\"b\" % \x41\1011", "", "ab" < "abc", "b" > "abc", "a" == "A", conc "a" "b" == "ab", length "😀é", {case conc "n" "o" of "yes" = 1 | "no" = 2}`,
    ['a\t"b" % AA1', '', true, true, false, true, 2, 2],
  ],
  '2.21 symbols': [
    String.raw`\Up, \up == \UP, \7am <> \up, string_to_symbol "Up" == \up, {case \b of \a = 1 | \b = 2}`,
    ['\\up', true, true, true, 2],
  ],
  '2.23 records': [
    `{ p = {record kids = {record tag = 2; kids = Nil} : Nil; tag = n}; tag = 7 in p, (hd p.kids).tag + tag };
     type node *0 = {record tag = *0; kids = list (node *0);}`,
    [{ tag: 4, kids: [{ tag: 2, kids: [] }] }, 9],
  ],
  '2.23 a record exists before its fields': [
    '{ r = {record a = r.b + 1; b = n} in r.a }; type t = {record a = int; b = int}',
    5,
  ],
  '2.24 both arms take in commas': ['if n > 9 then 1, 2 else 3, 4', [3, 4]],
  '2.29 catch-all clauses': [
    'f 0 1, f n 1, {case n of 1 = 1 |.. k = -k}, {fun Nil = 0 |.. (x : _) = x} (n : Nil); def f 0 _ = 9 |.. f a b = a + b',
    [9, 5, -4, 4],
  ],
  '2.33 bindings among generators': [
    '{: q, r || k = n + 1; x <- 1 to 9 when x > 5; q, r = div x k, mod x k unless r == 3}',
    [
      [1, 1],
      [1, 2],
      [1, 4],
    ],
  ],
  '2.34 literals': [
    '{array (0, 2) of n (-1) (n * n)}, {matrix (1, 2), (1, 3) of 1 2 3 4 5 6}[2, 1], {3D_array (1, 1), (1, 2), (0, 1) of 1 2 3 4}, {vector (1, 0) of}',
    [
      [4, -1, 16],
      4,
      [
        [
          [1, 2],
          [3, 4],
        ],
      ],
      [],
    ],
  ],
  '2.34 a literal exists before its elements': ['{ a = {array (1, 3) of (a[2] + 1) (a[3] + 1) n} in a }', [6, 5, 4]],
  '2.34 four dimensions': [
    '{ a = {4D_array (1, 2), (-1, 1), (0, 3), (5, 6) of [i, j, k, l] = 1000 * i + 100 * j + 10 * k + l || i <- 1 to 2; j <- -1 to 1; k <- 0 to 3; l <- 5 to 6} in a[2, -1, 3, 5], a[1, 1, 0, 6], bounds a, bounds {array (1, n) of} }',
    [
      1935,
      1106,
      [
        [1, 2],
        [-1, 1],
        [0, 3],
        [5, 6],
      ],
      [1, 4],
    ],
  ],
  '2.34 an index that is a value': [
    `{ a = {matrix (1, 2), (1, 2) of [p] = fst p * 10 + snd p || p <- {: i, j || i <- 1 to 2; j <- 1 to 2}};
       c = 3D_I_array ((0, 0), (0, 0), (0, 1)); q = 0, 0, 1; c[q] = n in at a (2, 1), c }; def at a p = a[p]`,
    [21, [[[null, 4]]]],
  ],
  '2.34 several arrays at once': [
    '{2_vectors (1, 3) of [i] = i, i > 1 || i <- 1 to 3}, {2_matrices (1, 1), (1, 2) of [1, j] = divide n j || j <- 1 to 2}; def divide a b = div a b, a / b',
    [
      [
        [1, 2, 3],
        [false, true, true],
      ],
      [[[4, 2]], [[4, 2]]],
    ],
  ],
  '2.35 an accumulator': [
    '{array (0, 3) of [i] = 0 || i <- 0 to 2 accumulate (+) of [mod x 3] = x || x <- 1 to 10 | [0] = 100}',
    [118, 22, 15, null],
  ],
  '2.35 an accumulator is hyperstrict': [
    '{ a = {array (0, 0) of 0 accumulate (+) of [0] = slow x || x <- 1 to n} in a[0] }; def slow x = if x == 0 then 0 else 1 + slow (x - 1)',
    10,
  ],
  '2.35 accumulators of several shapes': [
    `{2_arrays (0, 1) of [i] = 0, 99 || i <- 0 to 1
      matrix (0, 0), (0, 1) of [0, j] = false || j <- 0 to 1
      accumulate (+), min, {fun _ v = v} of [mod x 2, mod x 2, (0, 1)] = x, x, true || x <- 1 to 7}`,
    [[12, 16], [2, 1], [[false, true]]],
  ],
  '2.36 an abstract type': [
    `size (add 'a' (add 'b' none)), size (add n none);
     abstype (bag *0) typeof none = bag *0; typeof add = *0 -> bag *0 -> bag *0; typeof size = bag *0 -> int
     rep (counted *0) { type counted *0 = Counted int (list *0); step = 1;
       none = Counted 0 Nil; def add x (Counted k xs) = Counted (k + step) (x : xs); def size b = b.Counted_1 }; step = 9`,
    [2, 1],
  ],
  '2.37 the older loop header': [
    '{ s = 0 in {for j from 1 to n next s = s + j finally s}, {for j from n downto 2 do next s = 10 * s + j finally s} }',
    [10, 432],
  ],
  '2.38 an error that is not reached': ['if n < 0 then error "negative" else n', 4],
  '3.3 identity': ['{ a = I_array (1, 1); b = I_array (1, 1) in same? a a, same? a b }', [true, false]],
  '3.7 a group keeps its barrier to itself': [
    '{ a = I_array (1, 2); ( x = a[1]; --- a[2] = x + 1; ) a[1] = n in a }',
    [4, 5],
  ],
  '3.7 a barrier waits for a name': [
    '{ m = {M_array (0, 0) of 1}; y = slow m n; ( _ = y; --- z = m![0] ) in z }; def slow m k = if k > 0 then slow m (k - 1) else { m!![0] = 7; --- in 0 }',
    7,
  ],
  '3.7 a barrier in a loop orders the iterations': [
    `{ m = {M_array (0, 1) of 0 0}; i = 1;
       {for k <- 1 to n do m![0] = wait (9 - 2 * k) m k; ---};
       {while i <= n do next i = i + 1; _ = late (9 - 2 * i) m i; ---}; --- in m![0], m![1] };
     def wait d m k = if d > 0 then wait (d - 1) m k else m![0] * 10 + k;
     def late d m k = if d > 0 then late (d - 1) m k else { m![1] = m![1] * 10 + k }`,
    [1234, 1234],
  ],
  '3.7 a barrier in a group leaves a loop parallel': [
    '{ a = mk_M_array (1, 5); a![5] = 0; {for i <- 1 to n do ( x = a![i + 1]; --- a![i] = x + 1 )}; --- in a![1] }',
    4,
  ],
  '3.8 seq': [
    '{ m = {M_array (0, 0) of 1} in {seq push m 2; push m 3; m![0]} }; def push m k = { m![0] = m![0] * 10 + k }',
    123,
  ],
  '4.3 I-fields': [
    `{ first = Link 0 _; last = first; {for i <- 1 to n do next last = Link i _; last.Link_2 = next last finally { last.Link_2 = End }}
     in total first }; type chain = End | Link int .chain; def total End = 0 | total (Link x rest) = x + total rest`,
    10,
  ],
  '4.4 and 5.4 fields of records': [
    `{ r = {record fixed = 1; later = _}; seen = r.later + 1; r.later = n; r!count = 5; ---
       r!count = r!count + seen; --- before = r!!count; --- r!!count = 0; --- in before, r };
     type t = {record fixed = int; later = . int; count = ! int; unused = . int}`,
    [10, { fixed: 1, later: 4, count: 0, unused: null }],
  ],
  '5.2 examine and replace': [
    '{ m = {M_matrix (1, 1), (1, 2) of 1 2}; a = m!![1, 1] + m!![1, 1]; m!![1, 2] = n; c = mk_3D_M_array ((0, 0), (0, 0), (0, 0)); c![0, 0, 0] = 3; --- in a, m![1, 2], c![0, 0, 0] }',
    [2, 4, 3],
  ],
  '5.3 M-fields in patterns': [
    `{ c = Counter true 0; xs = {: tick c || _ <- 1 to n}; --- Counter _ (!!k) = c in sum xs, k, tick (Counter false _) };
     type counter = Counter bool !int;
     def tick c = {case c of Counter true (!k) = { c!Counter_2 = k + 1 in k } | Counter false _ = -1}`,
    [6, 4, -1],
  ],
  '6.1 a delayed value is computed at most once': [
    '{ m = {M_array (0, 0) of 0}; d = {# { m![0] = m![0] + 1; --- in n }}; never = {# div n 0}; s = force d + force d; --- in s, m![0] }',
    [8, 1],
  ],
  '6.1 an endless stream': [
    'item n (from 10); type stream = More int (delay stream); def from k = More k {# from (k + 1)}; def item k (More x rest) = if k == 0 then x else item (k - 1) (force rest)',
    14,
  ],
  '7 bounds on generators, and pragmas': [
    '{: f i || i <- 1 to n bound 2 when i > 1}, {array (1, 2) of [i] = i || i <- 1 to 2 sequential}, { s = 0 in {for i <- 1 to n do @unroll completely; @peel 1; next s = s + i finally s} }; def f x {@inlinable} = x * x',
    [[4, 9, 16], [1, 2], 10],
  ],
  'A.2 integer division': [
    '{: div a b, rem a b, quo a b, mod a b || a <- 7 : -7 : Nil; b <- 2 : -2 : Nil}',
    [
      [3, 1, 3, 1],
      [-3, 1, -4, -1],
      [-3, -1, -4, 1],
      [3, -1, 3, -1],
    ],
  ],
  'A.2 rounding and atan': [
    'map round (0.5 : 1.5 : 2.5 : -0.5 : -2.5 : -3.5 : 0.49999999999999994 : 2.6 : Nil), atan 1.0 1.0, map (atan 0.0) (-1.0 : Nil)',
    [[0, 2, 2, 0, -2, -4, 0, 3], Math.PI / 4, [Math.PI]],
  ],
};

/** The evaluator knows no types, which these need. */
const RESOLVED_BY_TYPE: typeof CASES = {
  '2.8 overloading': [
    `size (n + 0), size "ab", size (true, 'c' : Nil), twice "abc"; overload size = *0 -> int; instances size = size~int, size~string; instance size = size~pair;
     def size~int k = k + div 0 1; size~string = length~string; def size~pair (_, xs) = 1 + length~list xs; def twice x = 2 * size x`,
    [4, 2, 2, 6],
  ],
  '2.8 an instance added to a standard name': [
    'length (Rope n), length "ab", length (1 to 3); type rope = Rope int; def length~rope (Rope k) = k; instance length = length~rope',
    [4, 2, 3],
  ],
  '2.11 a predicate that is spelt like a standard function': [
    'even? n, Even? Odd, zero? Zero, zero? n; type parity = Even | Odd; type nat = Zero | Succ nat',
    [true, false, true, false],
  ],
  "2.11 a predicate that is spelt like the program's function": ['leaf? n; type t = Leaf; def leaf? k = k + 1', 5],
};

const program = (body: string) => `def main n = ${body}`;

test.each(Object.entries(CASES))('the sequential evaluator: %s', (_, [body, result]) => {
  expect(evaluateId(program(body), [4])).toEqual(result);
});

describe.each(MACHINE_NAMES)('%s', (machine) => {
  test.each(Object.entries({ ...CASES, ...RESOLVED_BY_TYPE }))('%s', async (_, [body, result]) => {
    for (const optimize of machine === 'ideal' ? [true, false] : [true]) {
      const loaded = await load(program(body), machine, { optimize, strict: true });
      for (const settings of [SETTINGS[0], SETTINGS[2]]) {
        expect(loaded.run([4], settings)).toMatchObject({ result, leftover: { tokens: 0, frames: 0 } });
      }
    }
  });

  test('a literal may be longer than an object can be', async () => {
    const text = `def main n = {array (1, 1100) of ${Array.from({ length: 1100 }, (_, i) => i).join(' ')}}[n]`;
    expect((await load(text, machine)).run([1099]).result).toBe(1098);
  });

  test('strings, characters and symbols are arguments', async () => {
    const loaded = await load(String.raw`def main s c y = conc~string s "!", c < 'b', y == \up, s == "é😀"`, machine);
    expect(loaded.run(['é😀', { char: 'a' }, { symbol: 'Up' }]).result).toEqual(['é😀!', true, true, true]);
  });
});
