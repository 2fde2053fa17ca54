import { type Diagnostic, GatefoldError } from '../base/errors.js';
import type { Source } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import { type CompileOptions, compileWithAdvice } from './compiler/compile.js';
import type { Target } from './compiler/spread.js';
import { counterparts } from './graph/counterparts.js';
import type { Graph } from './graph/graph.js';
import { MACHINES, type MachineEntry } from './machines.js';
import type { Json } from './runtime/json.js';
import { type CodeOptions, type Executable, isUnbounded, type Machine } from './runtime/machine.js';
import type { RunResult } from './runtime/result.js';
import { CALLS, checkChoice, type MachineOptions, PARTITIONS, settle } from './runtime/settings.js';
import { type FinishOptions, type Provenance, Simulation } from './runtime/simulation.js';

export interface LoadOptions extends CompileOptions, CodeOptions {
  /** By default, the machine whose assembly files have the source's extension, or else `ideal`. */
  readonly machine?: string;
}

/** A program that is ready to run on one machine, any number of times. */
export interface Program {
  readonly machine: string;
  /** What the compiler doubts, such as parts that do not type-check. */
  readonly warnings: readonly Diagnostic[];
  /** Which of the options that it was loaded with have no effect, and why. */
  readonly notes: readonly string[];
  /** The machine's own code. How loops are compiled depends on the options of the run. */
  listing(options?: MachineOptions): string;
  /** The graph from which that code is made. Assembly code has none. */
  graph(options?: MachineOptions): Graph | undefined;
  /** Starts a run that can be stepped. The arguments go to `main`. */
  start(args?: readonly Json[], options?: MachineOptions): Simulation;
  run(args?: readonly Json[], options?: MachineOptions & FinishOptions): RunResult;
}

/** The machine whose assembly language a source is written in, to judge by its name. */
export function assemblerFor({ name }: Source): MachineEntry | undefined {
  const plain = name.toLowerCase().replace(/\.gz$/, '');
  return MACHINES.find(({ extension }) => extension !== undefined && plain.endsWith(extension));
}

export function machineNamed(name: string): MachineEntry {
  const entry = MACHINES.find((candidate) => candidate.name === name);
  if (entry) return entry;
  const names = MACHINES.map((candidate) => candidate.name);
  throw new GatefoldError(`there is no machine '${name}'`, {
    hint: didYouMean(name, names) ?? `choose from ${names.join(', ')}`,
  });
}

function checkCodeOptions(entry: MachineEntry, { microcode, partition, calls }: CodeOptions): void {
  if (microcode && !entry.microcoded) throw new GatefoldError(`${entry.title} takes no microcode`);
  checkChoice('partition', partition, PARTITIONS);
  checkChoice('calls', calls, CALLS);
}

/** The options for the compiler that have no effect on this program. */
function ignoredChoices(entry: MachineEntry, options: LoadOptions, isAssembled: boolean): string[] {
  const given = (['partition', 'calls'] as const).filter((name) => options[name] !== undefined);
  if (!isAssembled) {
    return given.filter((name) => !entry.choices?.includes(name)).map((name) => `${entry.title} ignores --${name}`);
  }
  const flags = [...given, ...(options.optimize === false ? ['no-optimize'] : [])].map((name) => `--${name}`);
  return flags.length > 0 ? [`assembly code is not compiled, so it ignores ${flags.join(', ')}`] : [];
}

/** What the compiler needs in order to spread loops, unless all iterations are to stay where they start. */
function targetOf(machine: Machine, options: MachineOptions): Target | undefined {
  const { pes, latency, spread, placement, bound, parameters } = settle(options, machine.parameters);
  if (pes === 1 || spread === 'never' || placement === 'local' || isUnbounded(machine, parameters)) return undefined;
  return { pes, latency, spread, bound, initiations: parameters.initiations };
}

interface Version extends Provenance {
  readonly graph?: Graph;
  readonly executable: Executable;
}

type Versions = (settings: MachineOptions, misfit?: boolean) => Version;

/** The code for each occasion. Besides the plain version, the latest other one is kept. */
function versionsOf(source: Source, machine: Machine, options: LoadOptions): Versions {
  const { graph, advice } = compileWithAdvice(source, options);
  const plain = { ...advice, graph, executable: machine.translate(graph, options) };
  const hasLoops = graph.blocks.some(({ loop }) => loop);
  let latest: { readonly key: string; readonly version: Version } | undefined;
  return (settings, misfit = false) => {
    const occasion = { target: targetOf(machine, settings), misfit };
    if (!misfit && !(occasion.target && hasLoops)) return plain;
    const key = JSON.stringify(occasion);
    if (latest?.key !== key) {
      const own = compileWithAdvice(source, options, occasion).graph;
      const executable = machine.translate(own, options);
      latest = { key, version: { ...advice, graph: own, executable, known: counterparts(own, graph) } };
    }
    return latest.version;
  };
}

function assembled(source: Source, entry: MachineEntry, machine: Machine, options: LoadOptions): Versions {
  const owner = assemblerFor(source);
  if (owner !== entry || !machine.assemble) {
    throw new GatefoldError(`this is assembly code for ${owner?.title}, which ${entry.title} cannot run`, {
      place: source.name,
    });
  }
  const version = { executable: machine.assemble(source, options), isAssembled: true };
  return () => version;
}

/** Compiles Id, or assembles a machine's own language. */
export async function loadProgram(source: Source, options: LoadOptions = {}): Promise<Program> {
  const owner = assemblerFor(source);
  const entry = machineNamed(options.machine ?? owner?.name ?? 'ideal');
  const { machine } = await entry.load();
  checkCodeOptions(entry, options);
  const versionFor = owner ? assembled(source, entry, machine, options) : versionsOf(source, machine, options);
  const start: Program['start'] = (args = [], settings = {}) => {
    const simulationOf = (version: Version): Simulation =>
      new Simulation(machine, version.executable, args, settings, version);
    const simulation = simulationOf(versionFor(settings));
    return simulation.warnings.length > 0 ? simulationOf(versionFor(settings, true)) : simulation;
  };
  return {
    machine: entry.name,
    warnings: versionFor({}).graph?.warnings ?? [],
    notes: ignoredChoices(entry, options, owner !== undefined),
    listing: (settings = {}) => versionFor(settings).executable.listing(),
    graph: (settings = {}) => versionFor(settings).graph,
    start,
    run: (args, settings) => start(args, settings).finish(settings),
  };
}
