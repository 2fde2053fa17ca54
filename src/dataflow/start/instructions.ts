import type { Source, Span } from '../../base/source.js';
import type { FrameKind } from '../quanta/manager.js';
import type { Origin } from '../runtime/machine.js';
import { isArithmetic, type Operator } from '../runtime/operators.js';
import { Class } from '../runtime/statistics.js';
import { pack, type Shape, Type } from '../runtime/values.js';

/** Addresses count bytes, as in the paper, though memory is only ever used a word at a time. */
export const WORD = 8;

/** The registers that `next` loads. The general ones follow. */
export enum Register {
  dFP,
  sFP,
  sV1,
  sV2,
  sV3,
  general,
}

export enum Op {
  compute,
  cmp,
  move,
  load,
  store,
  jump,
  jeq,
  jne,
  jlt,
  jle,
  jgt,
  jge,
  jtrue,
  jfalse,
  next,
  start,
  post,
  join,
  rload,
  iload,
  take,
  rstore,
  istore,
  put,
  /** Joins a label and the current frame into one continuation. */
  link,
  falloc,
  ffree,

  // Only compiled code and the memory handlers use the rest.
  /** The entry so many places further on in the table of handlers that a continuation points to. */
  entry,
  /** Asks for a loop's predicate to be sent to a handler once the bound allows. */
  admit,
  /** Ends an iteration, and tells whether it was the last. Otherwise its frame is gone. */
  retire,
  jfull,
  /** Adds the message's continuation to a cell's pending list. */
  defer,
  /** Writes an empty cell, and queues a reply for every pending reader. */
  fill,
  /** The same, but only the oldest pending reader gets the value, and takes it. */
  offer,
  clear,
  /** Stands after the last instruction. */
  end,
}

/** A register, perhaps with a displacement, or else an immediate. */
export interface Operand {
  /** -1 for an immediate. */
  readonly register: number;
  /** In words. */
  readonly offset: number;
  readonly type: Type;
  readonly value: number;
}

export function inRegister(register: number, offset: number = 0): Operand {
  return { register, offset, type: Type.void, value: 0 };
}

export function constant(type: Type, value: number): Operand {
  return { register: -1, offset: 0, type, value };
}

export const ABSENT: Operand = constant(Type.void, 0);

/** A label is a continuation without a frame, and a frame pointer is one without a label. */
export function labelAt(address: number): Operand {
  return constant(Type.tag, pack(0, address));
}

/** The columns of the table in §5.3 of Nikhil et al. */
export enum Work {
  arithmetic,
  branches,
  localLoads,
  localStores,
  remoteLoads,
  remoteStores,
  other,
}

export function workOf(op: Op): Work {
  if (op <= Op.cmp) return Work.arithmetic;
  if (op === Op.load) return Work.localLoads;
  if (op === Op.store) return Work.localStores;
  if (op >= Op.jump && op <= Op.next) return Work.branches;
  if (op >= Op.rload && op <= Op.put) return op <= Op.take ? Work.remoteLoads : Work.remoteStores;
  return Work.other;
}

export function classOf(op: Op, operator: Operator): Class {
  if (op <= Op.cmp) return op === Op.cmp || isArithmetic(operator) ? Class.arithmetic : Class.other;
  if (op >= Op.rload && op <= Op.put) return op <= Op.take ? Class.fetch : Class.store;
  return [Op.move, Op.load, Op.store, Op.post, Op.join].includes(op) ? Class.identity : Class.other;
}

/** The operands are in the order in which assembly code gives them. */
export interface Instruction {
  readonly op: Op;
  /** The operator to compute; or the block of a new frame, which is -1 if a closure decides it. */
  readonly n: number;
  readonly a: Operand;
  readonly b: Operand;
  readonly c: Operand;
  readonly class: Class;
  readonly work: Work;
  /** Whether it belongs to a memory handler. */
  readonly isSystem: boolean;
  readonly text: string;
  readonly origin: Origin;
}

/** A join counter that, left part-way in a machine that has stopped, explains the stop. */
export interface Watch {
  readonly slot: number;
  readonly what: string;
  readonly span: Span | undefined;
}

export interface CodeBlock extends FrameKind {
  readonly name: string;
  /** The label of the table of handlers for its parameters. */
  readonly inlets?: string;
  readonly watches: readonly Watch[];
}

export interface StartCode {
  readonly source: Source;
  readonly shapes: readonly Shape[];
  readonly arity: number;
  readonly instructions: readonly Instruction[];
  readonly labels: ReadonlyMap<string, number>;
  readonly registers: readonly string[];
  readonly blocks: readonly CodeBlock[];
  /** The label of the first thread. */
  readonly main: string;
  /** Whether a person wrote it, so that pointers carry their bounds and frames may be left over. */
  readonly assembled: boolean;
}
