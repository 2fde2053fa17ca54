import { loadProgram, type Program } from '../program.js';
import type { Json } from '../runtime/json.js';
import { FIBONACCI } from './iannucci-programs.js';

export interface Workload {
  readonly name: string;
  readonly text: string;
  readonly args: readonly Json[];
}

/** Culler and Papadopoulos measured simulated annealing on a tour of fifty cities. They do not give their program. */
export const SALESMAN: Workload = {
  name: 'salesman',
  args: [50, 300],
  text: `
def random seed = mod (seed * 48271) 2147483647;
def main n trials =
  { xs = {array (1, n) of [i] = float (mod (i * i * 37) 101) || i <- 1 to n};
    ys = {array (1, n) of [i] = float (mod (i * i * i * 53) 103) || i <- 1 to n};
    def distance a b = sqrt ((xs[a] - xs[b]) * (xs[a] - xs[b]) + (ys[a] - ys[b]) * (ys[a] - ys[b]));
    tour = {array (1, n) of [i] = i || i <- 1 to n};
    seed = 1990; heat = 20.0; saved = 0.0
  in {for _ <- 1 to trials do
        s1 = random seed; s2 = random s1; next seed = random s2;
        p = 2 + mod s1 (n - 2); q = 2 + mod s2 (n - 2);
        i = min p q; j = max p q;
        change = distance tour[i - 1] tour[j] + distance tour[i] tour[j + 1]
               - distance tour[i - 1] tour[i] - distance tour[j] tour[j + 1];
        accept = change < 0.0 or float (mod (next seed) 1000) < 1000.0 * exp (0.0 - change / heat);
        next tour = if accept
                    then {array (1, n) of [k] = tour[if k < i or k > j then k else i + j - k] || k <- 1 to n}
                    else tour;
        next saved = if accept then saved - change else saved;
        next heat = 0.99 * heat
      finally (saved, tour)} }`,
};

/** Programs of four kinds, for the papers that give a figure for programs in general. */
export const WORKLOADS: readonly Workload[] = [
  SALESMAN,
  { name: 'Fibonacci', args: [15], text: FIBONACCI },
  {
    name: 'matrix product',
    args: [12],
    text: `def main n = { a = {matrix (1, n), (1, n) of [i, j] = i + j || i <- 1 to n; j <- 1 to n};
      def dot r c = { s = 0 in {for k <- 1 to n do next s = s + a[r, k] * a[k, c] finally s} }
      in {matrix (1, n), (1, n) of [r, c] = dot r c || r <- 1 to n; c <- 1 to n} }`,
  },
  {
    name: 'relaxation',
    args: [100, 8],
    text: `def main n sweeps = { u = {array (0, n) of [i] = float (i * i) || i <- 0 to n}
      in {for _ <- 1 to sweeps do
            next u = {array (0, n) of [0] = u[0] | [n] = u[n] | [i] = (u[i - 1] + u[i + 1]) / 2.0 || i <- 1 to n - 1}
          finally u} }`,
  },
];

export function loadOn(machine: string, { name, text }: Pick<Workload, 'name' | 'text'>): Promise<Program> {
  return loadProgram({ name, text }, { machine });
}

/** A quantity that a paper states, with ours for each column. Null stands where the paper gives no number. */
export interface Measure {
  readonly measure: string;
  readonly paper: string | null;
  readonly ours: readonly number[];
  /** The decimal places that mean something. */
  readonly digits: number;
}

export interface Measurements {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly Measure[];
}

/** Makes rows that have a column for each of some runs. */
export function rowsOver<T>(
  runs: readonly T[],
): (measure: string, paper: string | null, digits: number, figure: (run: T) => number) => Measure {
  return (measure, paper, digits, figure) => ({ measure, paper, ours: runs.map(figure), digits });
}
