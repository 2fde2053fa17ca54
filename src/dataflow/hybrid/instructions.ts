import type { Graph } from '../graph/graph.js';
import type { FrameKind } from '../quanta/manager.js';
import type { Method } from '../quanta/plan.js';
import type { Origin } from '../runtime/machine.js';
import type { Class } from '../runtime/statistics.js';
import { type Shape, Type } from '../runtime/values.js';

export const REGISTERS = 16;

/** Iannucci's four addressing modes, and the lack of an operand. */
export enum Mode {
  none,
  immediate,
  register,
  frame,
  /** A frame slot that suspends the continuation while it is empty. */
  suspensive,
}

export interface Place {
  readonly mode: Mode;
  /** The register or the slot. */
  readonly index: number;
  /** Of an immediate. */
  readonly type: Type;
  readonly value: number;
}

export function place(mode: Mode, index: number): Place {
  return { mode, index, type: Type.void, value: 0 };
}

export function immediate(type: Type, value: number): Place {
  return { mode: Mode.immediate, index: 0, type, value };
}

export const NOWHERE: Place = place(Mode.none, 0);

/** The parallel machine language. `n` is the instruction's argument. */
export enum Opcode {
  /** to ← operator n of a and b. */
  compute,
  move,
  /** Sends b to the slot that lies n past the one that a points to. */
  moveRemote,
  /** Asks for the cell that operator n finds from a and b, or for cell a if n is -1. The value comes to a slot. */
  loadFrameIndex,
  takeFrameIndex,
  /** Sends b to cell a. */
  store,
  put,
  test,
  reset,
  branch,
  branchFalse,
  continue,
  /** to ← a pointer to slot n of this frame. */
  link,
  /** to ← a frame for block n, or for closure a if n is -1. */
  getContext,
  /** Asks the manager to copy predicate a to a slot once the loop's bound allows. */
  admit,
  /** Ends the continuation, unless this is the last iteration to end. */
  endIteration,
  releaseContext,
}

export interface Instruction {
  readonly opcode: Opcode;
  readonly to: Place;
  readonly a: Place;
  readonly b: Place;
  readonly n: number;
  /** Whether the continuation ends here. */
  readonly stops: boolean;
  readonly class: Class;
  readonly origin: Origin;
}

export interface CodeBlock extends FrameKind {
  readonly name: string;
  readonly kind: string;
  readonly entry: number;
}

export interface HybridCode {
  /** Assembly code has none, and is not trusted. */
  readonly graph: Graph | undefined;
  readonly shapes: readonly Shape[];
  /** How it was partitioned. */
  readonly method?: Method;
  readonly instructions: readonly Instruction[];
  readonly blocks: readonly CodeBlock[];
  /** The dependence set of each quantum, by the address at which it starts. */
  readonly quanta: ReadonlyMap<number, bigint>;
}
