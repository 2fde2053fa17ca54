// Compiled code is trusted. These are the checks that keep a mistake in assembly code from going unseen.
import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import { NONE } from '../runtime/tokens.js';
import { Builtin, type Literal, Type } from '../runtime/values.js';
import { addressOf, contextOf, type Instruction, Opcode } from './code.js';
import { ContextWord } from './contexts.js';
import type { Parts } from './parts.js';

export function checkContext({ runtime }: Parts, context: number): void {
  if (runtime.memory.presence[context] !== Presence.full) throw new Fault('this context has been released');
}

/** Throws unless the instruction can run in this context, on this left operand. */
export function checkPacket(parts: Parts, instruction: Instruction, context: number, a: Literal): void {
  const { memory, heap, frames } = parts.runtime;
  const { opcode, constant, argument } = instruction;
  const need = (holds: boolean, wanted: string): void => {
    if (!holds) throw new Fault(`type error: expected ${wanted}, not ${heap.describe(a.type, a.value)}`);
  };
  checkContext(parts, context);
  if (constant !== NONE && memory.presence[context + ContextWord.constants + constant] !== Presence.full) {
    throw new Fault(`the constant c${constant} has not been stored`);
  }
  if (opcode >= Opcode.iFetch && opcode <= Opcode.mPut) need(a.type === Type.address, 'an address');
  if (opcode === Opcode.expand) {
    need(a.type === Type.pointer && memory.value[a.value] === Builtin.pair, 'a smash');
    need(memory.presence[a.value + 1] === Presence.full && memory.presence[a.value + 2] === Presence.full, 'a smash');
  }
  if (opcode !== Opcode.changeTag && opcode !== Opcode.storeConstant && opcode !== Opcode.use) return;

  need(a.type === Type.tag, opcode === Opcode.use ? 'a manager' : 'a tag');
  checkContext(parts, contextOf(a.value));
  const { name, base, length, constants } = parts.code.blocks[frames.blockOf(contextOf(a.value))];
  if (opcode === Opcode.storeConstant && argument >= constants)
    throw new Fault(`'${name}' has no constant c${argument}`);
  const target = addressOf(a.value) + argument;
  if (opcode === Opcode.changeTag && (target < base || target >= base + length)) {
    throw new Fault(`this sends a token beyond the end of '${name}'`);
  }
}
