import { loadProgram } from '../program.js';
import type { RunResult } from '../runtime/result.js';
import { conventionalDaxpy, splitPhaseDaxpy } from './daxpy-code.js';
import type { Beside } from './iannucci.js';

export const KINDS = ['arithmetic', 'branches', 'localLoads', 'localStores', 'remoteLoads', 'remoteStores'] as const;
type Counts = Readonly<Record<(typeof KINDS)[number], Beside>>;

/** The data processor's instructions for one trip round a loop that is unrolled k times. */
export interface DaxpyRow {
  readonly unrolling: number;
  readonly conventional: Counts;
  readonly start: Counts;
  /** The mean cost of a blocking load, in cycles, at which both keep the data processor busy equally long. */
  readonly breakEven: Beside;
}

const TRIPS = 4;
const NODES = 4;

/** What one more trip adds to any figure of a run, which leaves out the code before and after the loop. */
async function perTrip(
  text: string,
  k: number,
  latency: number,
): Promise<(figure: (run: RunResult) => number) => number> {
  const program = await loadProgram({ name: 'daxpy.start', text });
  const [short, long] = [TRIPS * k, 2 * TRIPS * k].map((n) => {
    const vector = { array: Array.from({ length: n }, (_, i) => i) };
    return program.run([n, 2.5, vector, vector], { pes: NODES, latency });
  });
  return (figure) => (figure(long) - figure(short)) / TRIPS;
}

async function measure(k: number): Promise<DaxpyRow> {
  const prompt = await perTrip(conventionalDaxpy(k), k, 0);
  const split = await perTrip(splitPhaseDaxpy(k), k, 10);
  const beside = (trip: typeof prompt, paper: readonly number[]): Counts =>
    Object.fromEntries(
      KINDS.map((kind, i) => [kind, { ours: trip((run) => run.details[kind]), paper: paper[i] }]),
    ) as Counts;
  // At latency 0 a blocking load costs one cycle. The loads may take between them what *T spends beyond that run.
  const spare = split((run) => run.details.dataInstructions) - prompt((run) => run.cycles);
  return {
    unrolling: k,
    conventional: beside(prompt, [1 + 4 * k, 1, 0, 0, 2 * k, k]),
    start: beside(split, [1 + 4 * k, 2, 4 + 2 * k, 2, 2 * k, k]),
    breakEven: {
      ours: 1 + spare / prompt((run) => run.details.remoteLoads),
      paper: (9 * k + 9 - (5 * k + 2)) / (2 * k),
    },
  };
}

/** Nikhil et al., §5.3: DAXPY with blocking and with split-phase loads. */
export function daxpyCounts(): Promise<DaxpyRow[]> {
  return Promise.all([1, 2, 4, 8].map(measure));
}
