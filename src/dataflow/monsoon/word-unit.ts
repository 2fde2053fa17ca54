import { Fault } from '../runtime/fault.js';
import type { Heap } from '../runtime/heap.js';
import { Type } from '../runtime/values.js';
import { WordOp } from './controls.js';
import { type Latches, wrongType } from './latches.js';

/** Past this many places, no bit of an integer is left. */
const WIDTH = 64;
/** A program may not forge pointers or tags, which the simulator trusts. */
const SETTABLE: readonly Type[] = [Type.void, Type.int, Type.float, Type.bool];

function bitwise(op: WordOp, a: bigint, b: bigint): bigint {
  if (op === WordOp.and) return a & b;
  if (op === WordOp.or) return a | b;
  if (op === WordOp.xor) return a ^ b;
  return op === WordOp.not ? ~a : a << BigInt(Math.max(-WIDTH, Math.min(WIDTH, Number(b))));
}

function setType(latches: Latches, heap: Heap): void {
  const { a, bType, b } = latches;
  if (bType !== Type.int || !SETTABLE.includes(b)) {
    throw wrongType(`the code of a plain type, from ${Type.void} to ${Type.bool}`, bType, b, heap);
  }
  if (b === Type.int && !Number.isSafeInteger(a)) throw wrongType('a whole number', latches.aType, a, heap);
  latches.yType = b;
  latches.y = b === Type.void ? 0 : b === Type.bool ? Number(a !== 0) : a + 0;
}

/** Bit operations on integers in two's complement, or on two booleans, and the type propagation unit. It leaves Y. */
export function operateOnWord(op: WordOp, latches: Latches, heap: Heap): void {
  const { aType, a, bType, b } = latches;
  if (op === WordOp.setType) {
    setType(latches, heap);
    return;
  }
  const onBooleans = op <= WordOp.xor && aType === Type.bool && bType === Type.bool;
  latches.yType = onBooleans ? Type.bool : Type.int;
  latches.y = aType;
  if (op === WordOp.getType) return;
  if (!onBooleans && aType !== Type.int) throw wrongType('an integer', aType, a, heap);
  if (!onBooleans && op !== WordOp.not && bType !== Type.int) throw wrongType('an integer', bType, b, heap);
  latches.y = Number(bitwise(op, BigInt(a), op === WordOp.not ? 0n : BigInt(b)));
  if (!Number.isSafeInteger(latches.y)) throw new Fault('integer overflow: the result cannot be held exactly');
}
