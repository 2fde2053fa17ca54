import { type Diagnostic, GatefoldError } from '../base/errors.js';
import type { Source } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import { type CompileOptions, compileId } from './compiler/compile.js';
import { MACHINES, type MachineEntry } from './machines.js';
import type { Json } from './runtime/json.js';
import type { Executable, Machine } from './runtime/machine.js';
import type { RunResult } from './runtime/result.js';
import type { MachineOptions } from './runtime/settings.js';
import { type FinishOptions, Simulation } from './runtime/simulation.js';

export interface LoadOptions extends CompileOptions {
  /** By default, the machine whose assembly files have the source's extension, or else `ideal`. */
  readonly machine?: string;
  /** ROM language that adds instructions to Monsoon's decode tables. */
  readonly microcode?: Source;
}

/** A program that is ready to run on one machine, any number of times. */
export interface Program {
  readonly machine: string;
  /** What the compiler doubts, such as parts that do not type-check. */
  readonly warnings: readonly Diagnostic[];
  /** The machine's own code. */
  listing(): string;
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

interface Built {
  readonly executable: Executable;
  readonly warnings: readonly Diagnostic[];
}

function build(source: Source, entry: MachineEntry, machine: Machine, options: LoadOptions): Built {
  if (options.microcode && !entry.microcoded) throw new GatefoldError(`${entry.title} takes no microcode`);
  const owner = assemblerFor(source);
  if (!owner) {
    const graph = compileId(source, options);
    return { executable: machine.translate(graph, options.microcode), warnings: graph.warnings };
  }
  if (owner === entry && machine.assemble)
    return { executable: machine.assemble(source, options.microcode), warnings: [] };
  throw new GatefoldError(`this is assembly code for ${owner.title}, which ${entry.title} cannot run`, {
    place: source.name,
  });
}

/** Compiles Id, or assembles a machine's own language. */
export async function loadProgram(source: Source, options: LoadOptions = {}): Promise<Program> {
  const entry = machineNamed(options.machine ?? assemblerFor(source)?.name ?? 'ideal');
  const { machine } = await entry.load();
  const { executable, warnings } = build(source, entry, machine, options);
  const start: Program['start'] = (args = [], settings = {}) => new Simulation(machine, executable, args, settings);
  return {
    machine: entry.name,
    warnings,
    listing: () => executable.listing(),
    start,
    run: (args, settings) => start(args, settings).finish(settings),
  };
}
