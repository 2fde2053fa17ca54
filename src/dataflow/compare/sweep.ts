import { GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { withCommas } from '../../base/text.js';
import type { CompileOptions } from '../compiler/compile.js';
import { MACHINES } from '../machines.js';
import { assemblerFor, machineNamed } from '../program.js';
import { type CodeOptions, isUnbounded } from '../runtime/machine.js';
import { ignoredOptions } from '../runtime/notes.js';
import { type MachineOptions, settle } from '../runtime/settings.js';

const MAX_RUNS = 10_000;

/** What to vary, and what all runs have in common. */
export interface SweepOptions extends CompileOptions, CodeOptions, Omit<MachineOptions, 'pes' | 'latency' | 'bound'> {
  /** By default all of them, or for assembly code its own machine. */
  readonly machines?: readonly string[];
  /** Default 1, 4 and 16. */
  readonly pes?: readonly number[];
  /** Default 1 and 10. */
  readonly latencies?: readonly number[];
  /** For the loops that give no bound. By default each machine's own. */
  readonly bounds?: readonly number[];
}

/** One run of a comparison. Null stands for what the ideal machine lacks, and for a machine's own bound. */
export interface Setting {
  readonly machine: string;
  readonly pes: number | null;
  readonly latency: number | null;
  readonly bound: number | null;
}

function ascending(
  given: readonly number[] | undefined,
  otherwise: readonly (number | null)[],
): readonly (number | null)[] {
  return given?.length ? [...new Set(given)].sort((a, b) => a - b) : otherwise;
}

/** The options for one run. A machine gets only the parameters that it has. */
export async function optionsFor(
  { machine: name, pes, latency, bound }: Setting,
  sweep: SweepOptions,
): Promise<MachineOptions> {
  const { machine } = await machineNamed(name).load();
  const parameters = Object.entries(sweep.parameters ?? {}).filter(([key]) => Object.hasOwn(machine.parameters, key));
  const options = { ...sweep, pes: pes ?? undefined, latency: latency ?? undefined, bound: bound ?? undefined };
  return settle({ ...options, parameters: Object.fromEntries(parameters) }, machine.parameters);
}

/** For each machine, the options of a comparison that it ignores. The lists are left out, since the table shows those. */
export async function ignoredIn(source: Source, settings: readonly Setting[], sweep: SweepOptions): Promise<string[]> {
  const notes: string[] = [];
  for (const name of new Set(settings.map(({ machine }) => machine))) {
    const entry = machineNamed(name);
    const { machine } = await entry.load();
    const given = Object.entries(sweep.parameters ?? {});
    const has = ([key]: [string, number]): boolean => Object.hasOwn(machine.parameters, key);
    const lacking = [
      ...given.filter((parameter) => !has(parameter)).map(([key]) => `--set ${key}`),
      ...(['partition', 'calls'] as const)
        .filter((choice) => sweep[choice] !== undefined && !entry.choices?.includes(choice))
        .map((choice) => `--${choice}`),
    ];
    if (lacking.length > 0) notes.push(`${name} ignores ${lacking.join(', ')}`);
    const most = Math.max(...settings.map(({ machine: other, pes }) => (other === name ? (pes ?? 1) : 1)));
    const { placement, spread, order, bounds } = sweep;
    const options = { pes: most > 1 ? most : undefined, placement, spread, order, bound: bounds?.[0] };
    const parameters = Object.fromEntries(given.filter(has));
    const ignored = ignoredOptions(machine, { ...options, parameters }, assemblerFor(source) !== undefined);
    notes.push(...ignored.map((note) => `${name}: ${note}`));
  }
  return notes;
}

/** Every combination, checked, with the machine varying slowest. The ideal machine runs once for each bound. */
export async function settingsOf(source: Source, sweep: SweepOptions): Promise<Setting[]> {
  const owner = assemblerFor(source);
  const names = sweep.machines?.length
    ? [...new Set(sweep.machines)]
    : (owner ? [owner] : MACHINES).map(({ name }) => name);
  const loaded = await Promise.all(names.map(async (name) => ({ name, ...(await machineNamed(name).load()) })));
  const known = loaded.flatMap(({ machine }) => Object.keys(machine.parameters));
  for (const key of Object.keys(sweep.parameters ?? {})) {
    if (!known.includes(key))
      throw new GatefoldError(`none of these machines has a parameter '${key}'`, { hint: didYouMean(key, known) });
  }
  const counts = ascending(sweep.pes, [1, 4, 16]);
  const latencies = ascending(sweep.latencies, [1, 10]);
  const bounds = ascending(sweep.bounds, [null]);
  if (names.length * counts.length * latencies.length * bounds.length > MAX_RUNS) {
    throw new GatefoldError(`this comparison has more than ${withCommas(MAX_RUNS)} runs`, {
      hint: 'shorten the lists',
    });
  }
  const grid = counts.flatMap((pes) => latencies.map((latency) => ({ pes, latency })));
  const settings = loaded.flatMap(({ name, machine }) =>
    (isUnbounded(machine, sweep.parameters) ? [{ pes: null, latency: null }] : grid).flatMap((size) =>
      bounds.map((bound) => ({ machine: name, ...size, bound })),
    ),
  );
  for (const setting of settings) await optionsFor(setting, sweep);
  return settings;
}
