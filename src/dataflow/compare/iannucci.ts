import { loadProgram, type Program } from '../program.js';
import { BENCHMARKS, FIBONACCI } from './iannucci-programs.js';

/** A figure that Gatefold measures, beside the published one. */
export interface Beside {
  readonly ours: number;
  readonly paper: number;
}

export interface CountsRow {
  readonly program: string;
  readonly ttda: Beside;
  readonly hybrid: Beside;
}

export interface AbortsRow {
  readonly program: string;
  readonly aborts: Beside;
  readonly percent: Beside;
  readonly runLength: Beside;
}

export interface LatencyExperiment {
  readonly paperPercent: number;
  /** Mean cycles over the seeds, at latency 0 and at latency 10. */
  readonly rows: readonly {
    readonly pes: number;
    readonly prompt: number;
    readonly delayed: number;
    readonly percent: number;
  }[];
}

const SEEDS = 5;
const IDEALISED = { parameters: { idealised: 1 } };

const load = (name: string, text: string, machine: string): Promise<Program> =>
  loadProgram({ name, text }, { machine });

/** Figure 11: the same graph's instructions on the Tagged-Token machine and on the hybrid. */
export function instructionCounts(): Promise<CountsRow[]> {
  return Promise.all(
    BENCHMARKS.map(async ({ name, text, args, paper }) => {
      const count = async (machine: 'ttda' | 'hybrid'): Promise<Beside> => ({
        ours: (await load(name, text, machine)).run(args).instructions,
        paper: paper[machine],
      });
      return { program: name, ttda: await count('ttda'), hybrid: await count('hybrid') };
    }),
  );
}

/** Figure 14, on the idealised hybrid. */
export function abortsAndRuns(): Promise<AbortsRow[]> {
  return Promise.all(
    BENCHMARKS.map(async ({ name, text, args, paper }) => {
      const { details } = (await load(name, text, 'hybrid')).run(args, IDEALISED);
      return {
        program: name,
        aborts: { ours: details.aborts, paper: paper.aborts },
        percent: { ours: details.abortPercent, paper: (100 * paper.aborts) / paper.hybrid },
        runLength: { ours: details.runLength, paper: paper.runLength },
      };
    }),
  );
}

/** §4.2: Fibonacci 14 with calls placed at random. The text gives no number of processors, so this tries several. */
export async function latencySlowDown(seed: number): Promise<LatencyExperiment> {
  const program = await load('Fibonacci', FIBONACCI, 'hybrid');
  const meanCycles = (pes: number, latency: number): number => {
    const runs = Array.from({ length: SEEDS }, (_, i) =>
      program.run([14], { pes, latency, placement: 'random', seed: seed + i }),
    );
    return runs.reduce((sum, { cycles }) => sum + cycles, 0) / SEEDS;
  };
  const rows = [4, 8, 16, 32, 64, 128].map((pes) => {
    const [prompt, delayed] = [0, 10].map((latency) => meanCycles(pes, latency));
    return { pes, prompt, delayed, percent: 100 * (delayed / prompt - 1) };
  });
  return { paperPercent: 13.2, rows };
}
