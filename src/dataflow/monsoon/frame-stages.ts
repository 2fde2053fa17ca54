import { Fault } from '../runtime/fault.js';
import type { Memory } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import type { TokenPool } from '../runtime/tokens.js';
import { addressPart, Builtin, pack, Type } from '../runtime/values.js';
import { type Image, type Instruction, left, right } from './code.js';
import { Addressing, State, StoreOp } from './controls.js';
import type { Latches } from './latches.js';
import type { Action, Transition } from './tables.js';

/** Puts the literals in memory, behind a header that keeps pointers from straying into them, and gives their address. */
export function loadLiterals({ literals }: Image, memory: Memory): number {
  const first = memory.allocate(1 + literals.length) + 1;
  memory.write(first - 1, Type.header, Builtin.nil);
  for (const [i, { type, value }] of literals.entries()) memory.write(first + i, type, value);
  return first;
}

/** The effective address, presence bits and frame store stages. */
export class FrameStages {
  private readonly memory: Memory;
  private readonly tokens: TokenPool;

  constructor(
    private readonly latches: Latches,
    readonly literals: number,
    { memory, tokens }: Runtime,
  ) {
    this.memory = memory;
    this.tokens = tokens;
  }

  /** All three stages. It gives the second-level word, and without one the token leaves a bubble. */
  access(instruction: Instruction): Action | undefined {
    const address = this.effectiveAddress(instruction);
    const transition = this.presenceBits(instruction, address);
    if (instruction.opcode.addressing !== Addressing.none) this.frameStore(transition.storeOp, address);
    return transition.action;
  }

  effectiveAddress({ opcode, r }: Instruction): number {
    return r + (opcode.addressing === Addressing.frame ? this.latches.frame : this.literals);
  }

  presenceBits({ opcode }: Instruction, address: number): Transition {
    const { memory, latches } = this;
    const port = latches.code & 1;
    const typeCode = ((port === 0 ? opcode.leftCodes : opcode.rightCodes) >> (2 * latches.aType)) & 3;
    const state = opcode.addressing === Addressing.none ? State.empty : memory.presence[address];
    const transition = opcode.transitions[(port << 5) | (typeCode << 3) | state];
    if (transition === undefined) throw new Fault(`'${opcode.name}' is not defined for a word that is ${State[state]}`);
    if (opcode.addressing === Addressing.none) return transition;
    memory.presence[address] = transition.next;
    this.tokens.resting += transition.resting;
    return transition;
  }

  /** Reads the memory operand into B, writes the token's value, or both. */
  frameStore(storeOp: StoreOp, address: number): void {
    const { memory, latches } = this;
    if (storeOp === StoreOp.none) return;
    if (storeOp !== StoreOp.write) {
      latches.bType = memory.type[address];
      latches.b = memory.value[address];
    }
    if (storeOp === StoreOp.read) return;
    memory.type[address] = latches.aType;
    memory.value[address] = latches.a;
    if (storeOp >= StoreOp.defer) this.linkReader(storeOp, address);
  }

  /** A deferred reader leaves in the cell the tag of one of the two words after its fetch. */
  private linkReader(storeOp: StoreOp, cell: number): void {
    const { latches, memory } = this;
    const frame = addressPart(latches.a);
    memory.value[cell] = pack(frame, storeOp === StoreOp.defer ? left(latches.site + 2) : right(latches.site + 1));
    latches.a = pack(frame, left(latches.site + 1));
  }
}
