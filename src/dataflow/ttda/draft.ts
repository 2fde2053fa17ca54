import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import { Class } from '../runtime/statistics.js';
import { NONE } from '../runtime/tokens.js';
import { expectsReply, type Instruction, MAX_INSTRUCTIONS, Opcode } from './code.js';

export type Place = Pick<Instruction, 'block' | 'span' | 'node'>;

function classOf(opcode: Opcode): Class {
  if (opcode === Opcode.identity) return Class.identity;
  if (opcode === Opcode.iFetch || opcode === Opcode.mTake) return Class.fetch;
  return opcode === Opcode.iStore || opcode === Opcode.mPut ? Class.store : Class.other;
}

/** Code as it grows, for the compiler and for the assembler. */
export class Draft {
  readonly instructions: Instruction[] = [];

  /** Appends an instruction, and gives its left port. */
  add(opcode: Opcode, { block, span, node }: Place, fields: Partial<Instruction> = {}): number {
    if (this.instructions.length === MAX_INSTRUCTIONS) {
      throw new GatefoldError(`the program needs more than ${withCommas(MAX_INSTRUCTIONS)} instructions`, { span });
    }
    this.instructions.push({
      opcode,
      argument: 0,
      sizes: [],
      dyadic: false,
      literal: undefined,
      constant: NONE,
      destinations: [],
      whenFalse: [],
      class: classOf(opcode),
      block,
      span,
      node,
      awaits: [],
      ...fields,
    });
    return 2 * (this.instructions.length - 1);
  }

  at(port: number): Instruction {
    return this.instructions[port >> 1];
  }

  /** Puts an identity after each request from `first` on whose reply does not have exactly one destination. */
  routeReplies(first: number): void {
    for (const request of this.instructions.slice(first)) {
      const { opcode, destinations } = request;
      if (expectsReply(opcode) && destinations.length !== 1) {
        request.destinations = [this.add(Opcode.identity, request, { destinations })];
      }
    }
  }
}
