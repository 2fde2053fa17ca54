import type { Json } from '../runtime/json.js';

/** A program of Iannucci's Figures 11 and 14. He did not publish the source, so each is written from its name. */
interface Benchmark {
  readonly name: string;
  readonly text: string;
  readonly args: readonly Json[];
  readonly paper: {
    readonly ttda: number;
    readonly hybrid: number;
    readonly aborts: number;
    readonly runLength: number;
  };
}

const upTo = (n: number): number[] => Array.from({ length: n }, (_, i) => i + 1);
const vector = (n: number): Json => ({ array: upTo(n) });
const sumOver = (term: string): string => `{ s = 0 in {for i <- 1 to n do next s = s + ${term} finally s} }`;

export const FIBONACCI = 'def fib n = if n < 2 then n else fib (n - 1) + fib (n - 2); def main n = fib n';

export const BENCHMARKS: readonly Benchmark[] = [
  {
    name: 'CONS',
    text: 'def main x xs = x : xs',
    args: [1, []],
    paper: { ttda: 14, hybrid: 14, aborts: 4, runLength: 1.3 },
  },
  { name: 'CAR', text: 'def main xs = hd xs', args: [[1]], paper: { ttda: 9, hybrid: 4, aborts: 1, runLength: 1 } },
  { name: 'CDR', text: 'def main xs = tl xs', args: [[1]], paper: { ttda: 9, hybrid: 4, aborts: 1, runLength: 1 } },
  {
    name: 'Fibonacci 10',
    text: FIBONACCI,
    args: [10],
    paper: { ttda: 3708, hybrid: 3265, aborts: 265, runLength: 3.4 },
  },
  {
    name: 'Reverse 9',
    text: 'def onto xs ys = if nil? xs then ys else onto (tl xs) (hd xs : ys); def main xs = onto xs Nil',
    args: [upTo(9)],
    paper: { ttda: 497, hybrid: 585, aborts: 67, runLength: 3.3 },
  },
  {
    name: 'Length 9',
    text: 'def count xs = if nil? xs then 0 else 1 + count (tl xs); def main xs = count xs',
    args: [upTo(9)],
    paper: { ttda: 506, hybrid: 439, aborts: 68, runLength: 2.4 },
  },
  {
    name: 'Multiplicative reduction 9',
    text: 'def main xs = foldr (*) 1 xs',
    args: [upTo(9)],
    paper: { ttda: 1014, hybrid: 909, aborts: 121, runLength: 2.7 },
  },
  {
    name: 'Trivial sum 500',
    text: `def main n = ${sumOver('i')}`,
    args: [500],
    paper: { ttda: 5023, hybrid: 3513, aborts: 2, runLength: 585 },
  },
  {
    name: 'Sum of squares 500',
    text: `def main n a = ${sumOver('a[i] * a[i]')}`,
    args: [500, vector(500)],
    paper: { ttda: 19_072, hybrid: 23_058, aborts: 3004, runLength: 3.8 },
  },
  {
    name: 'Linear recurrence 500',
    text: 'def main n = { a = I_array (1, n); x = 1 in {for i <- 1 to n do a[i] = x; next x = 0.5 * x + i finally a} }',
    args: [500],
    paper: { ttda: 18_047, hybrid: 15_275, aborts: 2, runLength: 2182 },
  },
  {
    name: 'Pointwise product 20',
    text: 'def main n a b = {array (1, n) of [i] = a[i] * b[i] || i <- 1 to n}',
    args: [20, vector(20), vector(20)],
    paper: { ttda: 290, hybrid: 445, aborts: 42, runLength: 6.5 },
  },
  {
    name: 'Inner product 20',
    text: `def main n a b = ${sumOver('a[i] * b[i]')}`,
    args: [20, vector(20), vector(20)],
    paper: { ttda: 285, hybrid: 359, aborts: 41, runLength: 5.4 },
  },
  {
    name: 'Matrix multiplication 10x10',
    text: `def main n = { a = {matrix (1, n), (1, n) of [i, j] = i + j || i <- 1 to n; j <- 1 to n}
      in {matrix (1, n), (1, n) of [r, c] = ${sumOver('a[r, i] * a[i, c]')} || r <- 1 to n; c <- 1 to n} }`,
    args: [10],
    paper: { ttda: 20_716, hybrid: 26_255, aborts: 2445, runLength: 5 },
  },
];
