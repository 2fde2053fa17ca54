import { Fault } from '../runtime/fault.js';
import type { Heap } from '../runtime/heap.js';
import type { TokenPool } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';

/** What passes from stage to stage for the token in hand. Values stay here, since a float that is passed gets boxed. */
export class Latches {
  /** The address of the latest instruction of the program, as opposed to the run-time system. */
  site = 0;
  /** The token's tag. */
  code = 0;
  frame = 0;
  /** The operands. Until they are sorted by port, A is the token's value and B the memory operand. */
  aType: Type = Type.void;
  a: number = Number.NaN;
  bType: Type = Type.void;
  b: number = Number.NaN;
  /** The function unit's result. */
  yType: Type = Type.void;
  y: number = Number.NaN;

  /** Takes in a token. With no memory operand, B is its value too. */
  load(token: number, tokens: TokenPool): void {
    this.code = tokens.code[token];
    this.frame = tokens.frame[token];
    this.aType = this.bType = tokens.type[token];
    this.a = this.b = tokens.value[token];
  }

  swapOperands(): void {
    const { aType, a } = this;
    this.aType = this.bType;
    this.a = this.b;
    this.bType = aType;
    this.b = a;
  }
}

export function wrongType(wanted: string, type: Type, value: number, heap: Heap): Fault {
  return new Fault(`type error: expected ${wanted}, not ${heap.describe(type, value)}`);
}
