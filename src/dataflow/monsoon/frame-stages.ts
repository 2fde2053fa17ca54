import { Fault } from '../runtime/fault.js';
import { type Memory, Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import type { TokenPool } from '../runtime/tokens.js';
import { addressPart, pack } from '../runtime/values.js';
import { type Image, type Instruction, left, right } from './code.js';
import { Addressing, StoreOp } from './controls.js';
import type { Latches } from './latches.js';
import type { Action } from './tables.js';

/** The effective address, presence bits and frame store stages. */
export class FrameStages {
  private readonly memory: Memory;
  private readonly tokens: TokenPool;
  private readonly literals: number;

  constructor(
    private readonly latches: Latches,
    image: Image,
    { memory, tokens }: Runtime,
  ) {
    this.memory = memory;
    this.tokens = tokens;
    this.literals = memory.allocate(image.literals.length);
    for (const [i, { type, value }] of image.literals.entries()) memory.write(this.literals + i, type, value);
  }

  /** Reads the memory operand into B, and gives the second-level word. Without one, the token leaves a bubble. */
  access({ opcode, r }: Instruction): Action | undefined {
    const { memory, latches } = this;
    const port = latches.code & 1;
    const typeCode = ((port === 0 ? opcode.leftCodes : opcode.rightCodes) >> (2 * latches.aType)) & 3;
    const address = r + (opcode.addressing === Addressing.frame ? latches.frame : this.literals);
    const state = opcode.addressing === Addressing.none ? Presence.empty : memory.presence[address];
    const transition = opcode.transitions[(port << 4) | (typeCode << 2) | state];
    if (transition === undefined)
      throw new Fault(`'${opcode.name}' is not defined for a word that is ${Presence[state]}`);
    const { storeOp, next, action } = transition;
    if (opcode.addressing === Addressing.none) return action;
    memory.presence[address] = next;
    this.tokens.resting += (next === Presence.waiting ? 1 : 0) - (state === Presence.waiting ? 1 : 0);
    if (storeOp === StoreOp.none) return action;
    if (storeOp !== StoreOp.write) {
      latches.bType = memory.type[address];
      latches.b = memory.value[address];
    }
    if (storeOp === StoreOp.read) return action;
    memory.type[address] = latches.aType;
    memory.value[address] = latches.a;
    if (storeOp >= StoreOp.defer) this.linkReader(storeOp, address);
    return action;
  }

  /** A deferred reader leaves in the cell the tag of one of the two words after its fetch. */
  private linkReader(storeOp: StoreOp, cell: number): void {
    const { latches, memory } = this;
    const frame = addressPart(latches.a);
    memory.value[cell] = pack(frame, storeOp === StoreOp.defer ? left(latches.site + 2) : right(latches.site + 1));
    latches.a = pack(frame, left(latches.site + 1));
  }
}
