import type { Alu } from '../runtime/alu.js';
import type { Heap } from '../runtime/heap.js';
import type { Runtime } from '../runtime/runtime.js';
import { NONE } from '../runtime/tokens.js';
import { addressPart, pack, Type } from '../runtime/values.js';
import type { RegisterUse } from './code.js';
import { PointerOp, Unit } from './controls.js';
import { type Latches, wrongType } from './latches.js';
import type { Threads } from './processor.js';
import type { Action } from './tables.js';
import { operateOnWord } from './word-unit.js';

/** The three ALU stages, but for the machine control unit. Only that one changes memory. */
export class FunctionUnits {
  private readonly alu: Alu;
  private readonly heap: Heap;

  constructor(
    private readonly latches: Latches,
    { alu, heap }: Runtime,
  ) {
    this.alu = alu;
    this.heap = heap;
  }

  /** Sorts the operands by port. Temporaries are saved before that, and stand in for operands after. */
  sortOperands(registers: RegisterUse | undefined, { flip }: Action, threads: Threads): void {
    const { latches } = this;
    if (registers === undefined) {
      if ((latches.code & 1) !== flip) latches.swapOperands();
      return;
    }
    const { value, operand, a, b } = registers;
    if (value !== NONE) threads.write(value, latches.aType, latches.a);
    if (operand !== NONE) threads.write(operand, latches.bType, latches.b);
    if ((latches.code & 1) !== flip) latches.swapOperands();
    if (a !== NONE) {
      latches.aType = threads.typeOf(a);
      latches.a = threads.valueIn(a);
    }
    if (b !== NONE) {
      latches.bType = threads.typeOf(b);
      latches.b = threads.valueIn(b);
    }
  }

  /** Leaves Y, and gives the condition. */
  operate({ unit, op }: Action, s: number): boolean {
    const { alu, latches } = this;
    if (unit === Unit.pointer) {
      latches.yType = latches.aType;
      latches.y = latches.a;
      if (op === PointerOp.test) return alu.test(latches.bType, latches.b);
      if (op !== PointerOp.a) this.movePointer(op, s);
      return latches.bType === Type.tag;
    }
    if (unit === Unit.word) operateOnWord(op, latches, this.heap);
    else {
      latches.y = alu.apply(op, latches.aType, latches.a, latches.bType, latches.b);
      latches.yType = alu.type;
    }
    return latches.y !== 0;
  }

  private movePointer(op: PointerOp, s: number): void {
    const { latches, heap } = this;
    if (op === PointerOp.offset) {
      if (latches.aType === Type.tag) latches.y += pack(0, s);
      return;
    }
    latches.yType = op === PointerOp.b ? latches.bType : Type.address;
    if (op === PointerOp.b) latches.y = latches.b;
    else if (op === PointerOp.frameWord) latches.y = addressPart(latches.a) + s;
    else if (op === PointerOp.objectWord) latches.y += 1 + s;
    else if (latches.aType !== Type.address) throw wrongType('an address', latches.aType, latches.a, heap);
    else if (latches.bType !== Type.int) throw wrongType('an integer', latches.bType, latches.b, heap);
    else latches.y = heap.stepFrom(latches.a, latches.b);
  }
}
