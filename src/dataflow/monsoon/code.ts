import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { LoopFacts } from '../graph/graph.js';
import type { NodeRef, Wait } from '../runtime/machine.js';
import { NONE } from '../runtime/tokens.js';
import type { Literal, Shape } from '../runtime/values.js';
import { SYSTEM_CODE } from './controls.js';
import type { DecodeTables, Opcode } from './tables.js';

/** What an instruction does with the thread's temporary registers. Each is a register's number, or `NONE`. */
export interface RegisterUse {
  /** Where the token's value and the memory operand are saved. */
  readonly value: number;
  readonly operand: number;
  /** Where the ALU's operands come from instead. */
  readonly a: number;
  readonly b: number;
}

/** A destination is `2 * address + port`, with port 0 on the left. */
export interface Instruction {
  readonly opcode: Opcode;
  /** A word of the frame, or a literal's number. */
  readonly r: number;
  /** A small operand: an offset between destinations, a word's place, a code block or an operator. */
  s: number;
  dest1: number;
  dest2: number;
  readonly registers: RegisterUse | undefined;
  readonly span: Span | undefined;
  readonly node: NodeRef | undefined;
}

/** The destinations in a loop's code that the run-time system sends to. */
export interface Ring {
  readonly facts: LoopFacts;
  readonly constants: number;
  /** Makes a frame tell the one before it that it is free. */
  readonly announce: number;
  /** Takes the tag of the frame before. */
  readonly previous: number;
  readonly span: Span;
}

/** A code block. Argument i is sent to the i-th instruction. */
export interface Segment {
  readonly name: string;
  readonly entry: number;
  readonly frameSize: number;
  readonly ring?: Ring;
  /** The slots in which a resting token has something to say about a deadlock. */
  readonly watched: readonly { readonly slot: number; readonly wait: Wait }[];
}

export const left = (address: number): number => 2 * address;
export const right = (address: number): number => 2 * address + 1;

/** Instruction memory, which starts with the run-time system, and the literals. Every processor has a copy. */
export class Image {
  readonly instructions: Instruction[] = [];
  readonly segments: Segment[] = [];
  readonly literals: Literal[] = [];
  /** The destination that takes the program's own exceptions. */
  handler: number = NONE;
  private readonly literalNumbers: Map<string, number> = new Map();

  constructor(
    readonly tables: DecodeTables,
    readonly shapes: readonly Shape[],
  ) {
    for (const handler of SYSTEM_CODE) {
      for (const [i, name] of handler.entries()) {
        this.add(name, { dest1: i + 1 < handler.length ? left(this.instructions.length + 1) : NONE });
      }
    }
  }

  /** Appends an instruction, and gives its address. */
  add(mnemonic: string, fields: Partial<Omit<Instruction, 'opcode'>>): number {
    const opcode = this.tables.get(mnemonic);
    if (!opcode) throw new GatefoldError(`the decode tables have no '${mnemonic}', which this program needs`);
    const { r = 0, s = 0, dest1 = NONE, dest2 = NONE, registers, span, node } = fields;
    return this.instructions.push({ opcode, r, s, dest1, dest2, registers, span, node }) - 1;
  }

  /** Appends the two words that follow a fetch: its link in a chain of deferred readers, and the end of a chain. */
  addChain(slot: number): void {
    const { span, node } = this.instructions[this.instructions.length - 1];
    this.add('chain_m', { r: slot, span, node });
    this.add('identity', { span, node });
  }

  /** Sets the first destination, which a fetch shares with its two words. */
  direct(address: number, destination: number): void {
    const words = this.instructions[address].opcode.chained ? 3 : 1;
    for (let word = 0; word < words; word++) this.instructions[address + word].dest1 = destination;
  }

  literal(literal: Literal): number {
    const key = `${literal.type} ${literal.value} ${Object.is(literal.value, -0)}`;
    const number = this.literalNumbers.get(key) ?? this.literals.push(literal) - 1;
    this.literalNumbers.set(key, number);
    return number;
  }
}
