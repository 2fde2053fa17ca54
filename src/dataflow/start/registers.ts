import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { ADDRESS_SPACE, addressPart, highPart, Type } from '../runtime/values.js';
import type { Operand } from './instructions.js';
import { cellAt } from './pointers.js';

/** One processor's registers, and the checked reading of operands. Nothing in them outlasts a thread. */
export class Registers {
  private readonly types: Uint8Array;
  private readonly values: Float64Array;
  /** The thread in which each was last written. */
  private readonly written: Float64Array;
  private thread = 1;

  constructor(
    private readonly names: readonly string[],
    private readonly runtime: Runtime,
  ) {
    this.types = new Uint8Array(names.length);
    this.values = new Float64Array(names.length);
    this.written = new Float64Array(names.length);
  }

  forget(): void {
    this.thread++;
  }

  set(register: number, type: Type, value: number): void {
    this.types[register] = type;
    this.values[register] = value;
    this.written[register] = this.thread;
  }

  typeOf({ register, type }: Operand): Type {
    if (register < 0) return type;
    if (this.written[register] !== this.thread) throw this.unwritten(register);
    return this.types[register];
  }

  /** Only `typeOf` checks that a register has been written. */
  read(operand: Operand): number {
    return operand.register < 0 ? operand.value : this.values[operand.register];
  }

  integer(operand: Operand): number {
    if (this.typeOf(operand) !== Type.int) throw this.expected('an integer', operand);
    return this.read(operand);
  }

  label(operand: Operand): number {
    const value = this.read(operand);
    if (this.typeOf(operand) !== Type.tag || value < ADDRESS_SPACE) throw this.expected('a label', operand);
    return highPart(value);
  }

  frame(operand: Operand): number {
    const value = this.read(operand);
    const frame = value < ADDRESS_SPACE ? value | 0 : addressPart(value);
    if (this.typeOf(operand) !== Type.tag || frame === 0) throw this.expected('a frame pointer', operand);
    if (this.runtime.memory.presence[frame] !== Presence.full) throw new Fault('this frame has been released');
    return frame;
  }

  cell(operand: Operand): number {
    if (this.typeOf(operand) !== Type.address) throw this.expected('a pointer to a cell', operand);
    return cellAt(this.runtime.heap, this.read(operand), operand.offset);
  }

  /** The names and values of those that this thread has written. */
  contents(): string[][] {
    return this.names.flatMap((name, register) =>
      this.written[register] === this.thread
        ? [[name, this.describe(this.types[register], this.values[register])]]
        : [],
    );
  }

  expected(wanted: string, operand: Operand): Fault {
    return new Fault(`type error: expected ${wanted}, not ${this.describe(this.typeOf(operand), this.read(operand))}`);
  }

  private describe(type: Type, value: number): string {
    if (type !== Type.tag) return this.runtime.heap.describe(type, value);
    const parts = [
      highPart(value) > 0 && `label ${highPart(value)}`,
      addressPart(value) > 0 && `frame ${addressPart(value)}`,
    ];
    return parts.filter(Boolean).join(' in ');
  }

  private unwritten(register: number): Fault {
    return new Fault(
      `${this.names[register]} is read before this thread has written it`,
      "registers do not outlast 'next'; a thread starts with dFP, and a handler with sFP and sV1",
    );
  }
}
