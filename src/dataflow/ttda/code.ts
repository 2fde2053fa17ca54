import type { Span } from '../../base/source.js';
import type { LoopFacts } from '../graph/graph.js';
import type { NodeRef, Wait } from '../runtime/machine.js';
import type { Class } from '../runtime/statistics.js';
import { addressPart, highPart, type Literal, pack, type Shape } from '../runtime/values.js';

export enum Opcode {
  // These make only ordinary tokens (d = 0).
  identity,
  compute,
  switch,
  extractTag,
  changeTag,
  d,
  compress,
  expand,
  /** D and its inverse as assembly code has them, with destinations of their own. */
  nextInitiation,
  firstInitiation,
  // These make a request for an I-structure controller (d = 1).
  iFetch,
  iStore,
  mTake,
  mPut,
  // These use a manager (d = 2).
  getContext,
  releaseContext,
  storeConstant,
  allocate,
  admit,
  retire,
  /** Appendix A: a context, with an I-structure for its arguments and one for its results. */
  invoke,
  increment,
  decrement,
  createManager,
  use,
  exit,
}

/** The section of a processing element that a token is for: its d field. */
export enum Section {
  matching,
  structures,
  manager,
}

/** A destination is `2 * address + port`. */
export interface Instruction {
  readonly opcode: Opcode;
  /** An operator, an offset, a constant's place, or a code block, which is -1 for a closure's. */
  readonly argument: number;
  /** For `invoke`, the lengths of the two structures; for `createManager`, its slots. */
  readonly sizes: readonly number[];
  /** Whether two tokens enable it, so that they must pass through the waiting-matching store. */
  readonly dyadic: boolean;
  /** An operand in the instruction itself. */
  readonly literal: Literal | undefined;
  /** An operand's place in the constant area, or `NONE`. */
  readonly constant: number;
  destinations: readonly number[];
  /** The second list of a switch or an `expand`. */
  whenFalse: readonly number[];
  readonly class: Class;
  readonly block: number;
  readonly span: Span;
  readonly node: NodeRef | undefined;
  /** What a token that is left waiting here says about a deadlock. */
  readonly awaits: readonly Wait[];
}

/** Argument i goes to the instruction at `base + i`. */
export interface CodeBlock {
  readonly name: string;
  readonly base: number;
  readonly length: number;
  readonly constants: number;
  readonly results: number;
  readonly loop: LoopFacts | undefined;
  /** Whether it is the body of a manager, whose initiation numbers go round. */
  readonly isManager?: boolean;
}

export interface Code {
  readonly instructions: readonly Instruction[];
  readonly blocks: readonly CodeBlock[];
  readonly shapes: readonly Shape[];
  /** Whether a person wrote it, so that operands need checking and tokens may be left over. */
  readonly assembled: boolean;
  /** Whether any structure has a reference count. */
  readonly counted: boolean;
}

/** The most that the initiation field holds. A token's `extra` has the initiation in these bits, and d above them. */
export const INITIATION_BITS = 8;
export const INITIATION_MASK: number = 2 ** INITIATION_BITS - 1;

/** The most instructions that a tag can tell apart. */
export const MAX_INSTRUCTIONS: number = 2 ** (27 - INITIATION_BITS);

/** A request names one destination for its reply. A store signals at once, and these others expect none. */
export function expectsReply(opcode: Opcode): boolean {
  return (
    opcode >= Opcode.iFetch && ![Opcode.iStore, Opcode.releaseContext, Opcode.retire, Opcode.exit].includes(opcode)
  );
}

/** A tag as a value. The context stands for a colour in one copy of a code block. */
export function tagOf(context: number, initiation: number, address: number): number {
  return pack(context, (address << INITIATION_BITS) | initiation);
}

export const contextOf: (tag: number) => number = addressPart;
export const initiationOf = (tag: number): number => highPart(tag) & INITIATION_MASK;
export const addressOf = (tag: number): number => highPart(tag) >> INITIATION_BITS;
