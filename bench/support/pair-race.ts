import { circuitPath } from './corpus.js';
import { measureAbc, measureGatefold, type Run } from './measure.js';

export const PAIR_SECONDS = 60;
export const ONLY_N: readonly string[] = ['--types', 'N'];

export interface PairRun extends Run {
  readonly pairs: number;
  readonly outputs: number;
  readonly openOutputs: number;
}

/** Runs `gatefold symmetry` on a circuit of the corpus, with don't-cares ignored as ABC ignores them. */
export function measurePairs(file: string, flags: readonly string[]): PairRun {
  const words = ['symmetry', circuitPath(file), '--json', '--ignore-dont-cares', '--timeout', String(PAIR_SECONDS)];
  const run = measureGatefold([...words, ...flags]);
  const { totals, outputs }: { totals: { N: number }; outputs: { undecided: number }[] } = JSON.parse(run.stdout);
  const openOutputs = outputs.filter(({ undecided }) => undecided > 0).length;
  return { ...run, stdout: '', pairs: totals.N, outputs: outputs.length, openOutputs };
}

/** The time of the quicker of some ABC commands, or undefined if none ends within the limit. A loser is stopped early. */
export function abcSeconds(path: string, commands: readonly string[], limit: number): number | undefined {
  return commands.reduce<number | undefined>((best, command) => {
    const run = measureAbc(`read ${path}; ${command}`, { timeout: best ?? limit });
    return run.status === 0 ? run.seconds : best;
  }, undefined);
}
