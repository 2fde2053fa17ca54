import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { assemblerFor, loadProgram, type Program } from '../program.js';
import type { Json } from '../runtime/json.js';
import type { RunResult } from '../runtime/result.js';
import { optionsFor, type Setting, type SweepOptions, settingsOf } from './sweep.js';

export type FinishedRun = Setting & RunResult;

/** A run that ended in the program's own error, or at a limit. */
interface FailedRun extends Setting {
  readonly error: string;
  readonly timedOut: boolean;
}

export type ComparedRun = FinishedRun | FailedRun;

export interface Comparison {
  /** Whether all the runs that finished gave the same result. */
  readonly agree: boolean;
  readonly runs: readonly ComparedRun[];
  /** What the compiler doubts. `compareMachines` gives these. */
  readonly warnings?: readonly Diagnostic[];
}

/** All that a thread needs to do any run of a comparison. */
export interface Study {
  readonly source: Source;
  readonly args: readonly Json[];
  readonly sweep: SweepOptions;
  /** As `Date.now()` counts. */
  readonly deadline?: number;
}

export interface Attempt {
  readonly run: ComparedRun;
  readonly diagnostics: readonly Diagnostic[];
}

export function isFinished(run: ComparedRun): run is FinishedRun {
  return !('error' in run);
}

/** Does runs one at a time, compiling once for each machine. What is wrong before a run starts is thrown. */
export function runner({ source, args, sweep, deadline }: Study): (setting: Setting) => Promise<Attempt> {
  const programs = new Map<string, Program>();
  return async (setting) => {
    const { machine } = setting;
    const program = programs.get(machine) ?? (await loadProgram(source, { ...sweep, machine }));
    programs.set(machine, program);
    const simulation = program.start(args, await optionsFor(setting, sweep));
    try {
      const timeout = deadline === undefined ? undefined : Math.max(0, deadline - Date.now()) / 1000;
      return { run: { ...setting, ...simulation.finish({ timeout }) }, diagnostics: [] };
    } catch (error) {
      if (!(error instanceof GatefoldError)) throw error;
      const timedOut = error.diagnostics[0].message.startsWith('out of time');
      if (timedOut) return { run: { ...setting, error: 'out of time', timedOut }, diagnostics: [] };
      return { run: { ...setting, error: error.message, timedOut }, diagnostics: error.diagnostics };
    }
  };
}

export function comparisonOf(runs: readonly ComparedRun[]): Comparison {
  return { agree: new Set(runs.filter(isFinished).map(({ result }) => JSON.stringify(result))).size <= 1, runs };
}

/** The warnings about the program and its arguments, which are the same for every machine. */
export async function warningsOf({ source, args, sweep }: Study): Promise<readonly Diagnostic[]> {
  if (assemblerFor(source)) return [];
  const program = await loadProgram(source, { optimize: sweep.optimize, strict: sweep.strict });
  return [...program.warnings, ...program.start(args).warnings];
}

/** Runs one program on several machines and settings, one after another, and checks that the results agree. */
export async function compareMachines(
  source: Source,
  args: readonly Json[] = [],
  sweep: SweepOptions = {},
): Promise<Comparison> {
  const attempt = runner({ source, args, sweep });
  const runs: ComparedRun[] = [];
  for (const setting of await settingsOf(source, sweep)) runs.push((await attempt(setting)).run);
  return { ...comparisonOf(runs), warnings: await warningsOf({ source, args, sweep }) };
}

/** How many times sooner a run ends than the one on the fewest processors with all else the same. */
export function speedUp(run: FinishedRun, runs: readonly ComparedRun[]): number | undefined {
  const base = runs.find(
    ({ machine, latency, bound }) => machine === run.machine && latency === run.latency && bound === run.bound,
  );
  return run.pes !== null && base && isFinished(base) ? base.cycles / run.cycles : undefined;
}
