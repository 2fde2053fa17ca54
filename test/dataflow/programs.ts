// Programs with results that were worked out by hand, or by the plain loops below.

const upTo = (n: number) => Array.from({ length: n }, (_, i) => i + 1);
const sum = (items: number[]) => items.reduce((total, item) => total + item, 0);

function histogram(trials: number) {
  const bins = Array(11).fill(0);
  let seed = 2024;
  const die = () => {
    seed = (seed * 48271) % 2147483647;
    return seed % 6;
  };
  for (let i = 0; i < trials; i++) bins[die() + die()]++;
  return bins;
}

export const EXAMPLES = [
  { file: 'fibonacci', args: [11], result: 89 },
  { file: 'inner-product', args: [30], result: sum(upTo(30).map((i) => i * (31 - i))) },
  {
    file: 'matrix-multiply',
    args: [4],
    result: sum(upTo(4).flatMap((i) => upTo(4).flatMap((j) => upTo(4).map((k) => (i + k) * (k - 2 * j))))),
  },
  // The central Delannoy number D(6).
  { file: 'wavefront', args: [7], result: 8989 },
  { file: 'daxpy', args: [20, 3], result: 2.75 * 210 },
  { file: 'lists', args: [25], result: [25, 25] },
  { file: 'merge-sort', args: [[5, -1, 8, 3, 3, 0, 12, 7, 2.5]], result: [-1, 0, 2.5, 3, 3, 5, 7, 8, 12] },
  { file: 'queens', args: [5], result: 10 },
  { file: 'histogram', args: [60], result: histogram(60) },
  { file: 'letters', args: ['Abracadabra!'], result: { letter: 'a', count: 5 } },
  { file: 'primes', args: [6], result: [2, 3, 5, 7, 11, 13] },
  { file: 'bank', args: [4], result: [103, 99, 99, 99] },
];

/** Each is the right side of `def main n = …`, run with n = 4, with perhaps more definitions after it. */
export const LANGUAGE: Record<string, [string, unknown]> = {
  'a recursive matrix': [
    `{ paths = {matrix (0,n),(0,n) of [0,j] = 1 || j <- 0 to n | [i,0] = 1 || i <- 1 to n
       | [i,j] = paths[i-1,j] + paths[i,j-1] || i <- 1 to n ; j <- 1 to n} ; total = 0
     in {for i <- 0 to n bound 4 do next total = total + paths[i,i] finally total} }`,
    99,
  ],
  precedence: [
    '-n ^ 2, 2 ^ 3 ^ 2, 1 + 2 * n - 1, 1 : 2 to n, 1 : Nil ++ 2 : Nil, n < 5 or false and false',
    [16, 512, 8, [1, 2, 3, 4], [1, 2], true],
  ],
  division: ['n / 8, div (-7) 2, mod (-7) n, mod 7 (-n), rem (-7) n, gcd 12 18, lcm n 6', [0.5, -3, 1, -1, -3, 6, 12]],
  'the largest integer': ['(2 ^ 52 - 1) * 2 + 1, div 9007199254740991 (-n)', [9007199254740991, -2251799813685247]],
  'case and comments': ["{ X' = N; Big? = x' > 3 % a comment\n IN IF big? THEN 1 ELSE 2 }", 1],
  'the commas of a conditional': [
    '(if n > 0 then 1, 2 else 3, 4), ((if n > 0 then 1 else 2), 3)',
    [
      [1, 2],
      [1, 3],
    ],
  ],
  ranges: [
    'n downto 1, 1 to 10 by n, 9 downto 1 by n, 5 to 1 by 2 - n, 3 to 1',
    [[4, 3, 2, 1], [1, 5, 9], [9, 5, 1], [5, 3, 1], []],
  ],
  guards: ['{ a = I_array (1, 2) in n > 2 or a[n] > 0, n < 2 and div 1 0 > 0 }', [true, false]],
  currying: [
    'map (f 1 2) (1 to 2), foldl (+) 0 (1 to n), foldr (:) Nil (1 to 2), g 1 2 3; def f a b c = a + b * c; def g a = f a',
    [[3, 5], 10, [1, 2], 7],
  ],
  'closures in a list': ['{: f n || f <- {: {fun x = x * k} || k <- 1 to 3}}', [4, 8, 12]],
  'self-application': ['{ f = {fun g k = if k == 0 then 1 else k * g g (k - 1)} in f f n }', 24],
  'mutual recursion that captures': [
    '{ def e k = if k == 0 then n else o (k - 1); def o k = if k == 0 then -n else e (k - 1) in e 6, e 7 }',
    [4, -4],
  ],
  'top-level values': [
    'table[n] + offset; table = {array (1, 5) of [i] = i * offset || i <- 1 to 5}; offset = 3 + 4',
    35,
  ],
  'algebraic types': [
    `map area (Circle 2 : Box n 3 : Dot : Nil), Box 1 Dot, map Circle (1 to 1), Dot == Dot, Dot == Circle 1;
     type shape *0 = Circle *0 | Box N (shape *0) | Dot; typeof area = (shape N) -> N;
     def area s = {case s of Circle r = 3 * r * r | Box w h = w * h | Dot = 0}`,
    [[12, 12, 0], { Box: [1, 'Dot'] }, [{ Circle: [1] }], true, false],
  ],
  'nested and constant patterns': [
    'f (0, Nil), f (1, 2 : 3 : Nil), f (-1, 5 : Nil), f (n, Nil); def f (0, _) = 0 | f (_, a : b : Nil) = a * b | f (-1, _ : _) = 9 | f _ = 1',
    [0, 6, 9, 1],
  ],
  'a generator that filters by pattern': ['{: x || (1, x) <- (1, 5) : (2, 6) : (1, 7) : Nil}', [5, 7]],
  'a non-strict call': ['{ p = f n (fst p) in snd p }; def f a b = if a > 9 then f 0 b else (a, b + 1)', 5],
  'a list that feeds itself': [
    '{ fibs = 1 : 1 : {: a + b || a, b <- take n (zip2 fibs (tl fibs) n)} in fibs }; def zip2 a b k = if k == 0 then Nil else (hd a, hd b) : zip2 (tl a) (tl b) (k - 1)',
    [1, 1, 2, 3, 5, 8],
  ],
  'a loop that uses its own result': [
    '{ mean = total / 20; t = 0; ds = Nil; total, out = {for x <- 1 to 20 do next t = t + x; next ds = x - mean : ds finally t, ds} in take 2 out }',
    [9.5, 8.5],
  ],
  'a loop constant that waits for the loop, through a call': [
    '{ a = I_array (1, 9); b = I_array (1, 9); fill 1 a b b[9] in a[1] }; def fill k a b v = if k > 0 then fill (k - 1) a b v else {for i <- 1 to 9 do a[i] = v; b[i] = i}',
    9,
  ],
  'iterations that need later ones': [
    '{ m = I_matrix ((1, 20), (1, 20)); {for i <- 1 to 20 do {for j <- 1 to 20 do m[i, j] = if i == 20 or j == 20 then 1 else m[i + 1, j + 1] + min 1 m[i, j + 1]}} in m[1, 1] }',
    20,
  ],
  'a loop of more iterations than a tag can count': [
    '{ s = 0 in {for i <- 1 to 700 do next s = s + i * n finally s} }',
    981400,
  ],
  'next in arms, in patterns and as a value': [
    `{ a = 0; b = 1; odd = 0; s = 0 in {for i <- 1 to 6 do next a, next b = b, a + b; if mod i 2 == 1 then next odd = odd + 1;
       {case i of 2 = { next s = s + next a } | _ = {}} finally a, odd, s} }`,
    [8, 3, 1],
  ],
  'a loop that never runs': ['{ s = 7 in {while n < 0 do next s = 0 finally s} }, {while false do finally 1}', [7, 1]],
  'bounds and empty cells': [
    '{ a = I_array (-1, 1); a[0] = n in a, bounds a, bounds (I_matrix ((1, 2), (3, n))), I_array (1, 0) }',
    [
      [null, 4, null],
      [-1, 1],
      [
        [1, 2],
        [3, 4],
      ],
      [],
    ],
  ],
  'barriers order takes and puts': [
    '{ m = mk_M_array (0, 0); m![0] = 1; --- step m 2; --- step m 3; --- r = m![0] in r }; def step m k = { m![0] = m![0] * 10 + k }',
    123,
  ],
  'a barrier waits for calls within calls': [
    '{ m = mk_M_array (0, 0); m![0] = 0; tree m n; --- in m![0] }; def tree m d = if d == 0 then { m![0] = m![0] + 1 } else { tree m (d - 1); tree m (d - 1) }',
    16,
  ],
  'a sequential loop keeps its order': [
    '{ m = mk_M_array (0, 0); m![0] = 0 in {for i <- 1 to n sequential do m![0] = m![0] * 10 + i finally m![0]} }',
    1234,
  ],
  'a sequential loop whose predicate takes': [
    '{ m = mk_M_array (0, 0); m![0] = 0; k = 0 in {while peek m < n sequential do m![0] = m![0] + 1; next k = k + 1 finally k} }; def peek m = { v = m![0]; m![0] = v in v }',
    4,
  ],
  'a conditional that binds': [
    '{ if n<-1 then a, b = 1, 2 else if n < 9 then a, b = 3, 4 else a, b = 5, 6 in a * b }',
    12,
  ],
  'a conditional statement whose test holds another': [
    '{ a = I_array (1, 1); if {case n of 0 = if true then false else true | _ = true} then a[1] = 1; if (if n > 0 then n else 0) == n then b = 2 else b = 3 in a[1] + b }',
    3,
  ],
  'standard names can be redefined': ['length 1, sum (1 to n); def length x = x + 41', [42, 10]],
};
