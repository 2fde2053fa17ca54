import type { Source, Span } from '../../base/source.js';
import type { Graph } from '../graph/graph.js';
import type { Runtime } from './runtime.js';
import type { CALLS, PARTITIONS, Parameter } from './settings.js';
import type { StepProfile } from './statistics.js';
import type { Literal, Shape } from './values.js';

/** A node of the program's graph. */
export interface NodeRef {
  readonly block: number;
  readonly node: number;
}

/** Where an instruction came from. Run-time support has neither. */
export interface Origin {
  readonly span?: Span;
  readonly node?: NodeRef;
}

/** One token or instruction that a processor has dealt with. */
export interface Activity extends Origin {
  /** Counted from 1. */
  readonly cycle: number;
  readonly pe: number;
  /** In the machine's own terms. */
  readonly text: string;
  /** False when an operand only settled down to wait. */
  readonly fired: boolean;
}

/** One part of a machine's state, such as a queue or a pipeline, as a table of text. */
export interface Panel {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many rows there would be without a limit. */
  readonly total: number;
}

/** Something that waits in a machine that has stopped. */
export type Wait = { readonly span: Span | undefined } & (
  | { readonly kind: 'cell'; readonly address: number }
  | { readonly kind: 'value'; readonly what: string }
  | { readonly kind: 'bound' }
);

/** A machine that has been started on a program. It raises the program's errors as a `Fault`. */
export interface Engine {
  /** The cycles that have passed. */
  readonly cycle: number;
  /**
   * Runs until cycle `until` has passed, and may stop short after about `effort` tokens or instructions.
   * Returns false once nothing is left that can run.
   */
  run(until: number, effort: number): boolean;
  /** With nothing left to run, widens loop bounds that the program did not give. Returns whether that helped. */
  widen(): boolean;
  /** The place of the latest instruction, which takes the blame for a fault. */
  site(): Span | undefined;
  /** With nothing left to run, what is still waiting. */
  waits(): Wait[];
  /** What to try against a deadlock, if the machine knows better than the usual advice. */
  readonly deadlockHint?: string;
  /** The state of one processor, in at most `rows` rows a panel. */
  inspect(pe: number, rows: number): Panel[];
  /** Figures that only this machine has. `pipelines` is how many instructions a node can execute at once. */
  details(): Record<string, number>;
  /** The profile by steps of the computation, of a machine that works in such steps and takes many cycles over each. */
  steps?(): StepProfile | undefined;
}

/** A program in one machine's own instructions. */
export interface Executable {
  readonly source: Source;
  readonly shapes: readonly Shape[];
  /** How many arguments it takes. */
  readonly arity: number;
  listing(): string;
  /** The first argument is the address of the cell in which the program stores its result. */
  start(runtime: Runtime, args: readonly Literal[]): Engine;
}

/** What changes the code that a machine is given. */
export interface CodeOptions {
  /** ROM language that adds to Monsoon's decode tables, or replaces words of them. */
  readonly microcode?: Source;
  /** How the hybrid's compiler divides a block into scheduling quanta. Default `dependence-sets`. */
  readonly partition?: (typeof PARTITIONS)[number];
  /** How the Tagged-Token machine passes arguments and results. Default `tokens`. */
  readonly calls?: (typeof CALLS)[number];
}

/** What a machine's module exports as `machine`. */
export interface Machine {
  /** Whether it has as many processors as it can use, and so takes no notice of their number or of latency. */
  readonly unbounded?: boolean;
  /** The parameter that, when it is 1, makes it so. It then heeds no other. */
  readonly unboundedBy?: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  translate(graph: Graph, options: CodeOptions): Executable;
  assemble?(source: Source, options: CodeOptions): Executable;
}

/** Whether, with these parameters, the machine has as many processors as it can use. */
export function isUnbounded(
  { unbounded, unboundedBy }: Machine,
  parameters: Readonly<Record<string, number>> = {},
): boolean {
  return unbounded === true || (unboundedBy !== undefined && parameters[unboundedBy] === 1);
}
