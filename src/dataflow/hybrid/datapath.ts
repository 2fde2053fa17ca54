import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import { allocates } from '../runtime/operators.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class } from '../runtime/statistics.js';
import { NONE } from '../runtime/tokens.js';
import { addressPart, highPart, pack, Type } from '../runtime/values.js';
import { checkInstruction } from './checks.js';
import { type HybridCode, type Instruction, Mode, Opcode, type Place, REGISTERS } from './instructions.js';
import { instructionText } from './listing.js';
import { Kind, type Storage, type Transport } from './storage.js';

/** What all datapaths of one machine share. */
export interface Surroundings extends Transport {
  readonly code: HybridCode;
  readonly runtime: Runtime;
  readonly storage: Storage;
  readonly cycle: number;
  /** The latest instruction, which takes the blame for a fault. */
  latest: number;
  aborts: number;
  /** How many times a continuation has become the running one. */
  runs: number;
  /** Tells the scheduler of a put from some frame. */
  notePut(frame: number, cell: number, value: number): void;
}

/** The active continuation, the registers, and the logic that executes one instruction. */
export class Datapath {
  /** The running continuation's token, or `NONE`. */
  active: number = NONE;
  pc = 0;
  frame = 0;
  node = 0;
  /** One bit for each register that has been written since the continuation was resumed. Nothing saves the others. */
  valid = 0;
  /** The cycles for which the manager has yet to keep the processor. */
  owed = 0;
  readonly types: Uint8Array = new Uint8Array(REGISTERS);
  readonly values: Float64Array = new Float64Array(REGISTERS);
  private readonly instructions: readonly Instruction[];
  private readonly runtime: Runtime;
  private readonly isAssembled: boolean;

  constructor(private readonly machine: Surroundings) {
    this.instructions = machine.code.instructions;
    this.runtime = machine.runtime;
    this.isAssembled = machine.code.graph === undefined;
  }

  resume(continuation: number): void {
    const { tokens, memory } = this.runtime;
    this.active = continuation;
    this.pc = tokens.code[continuation];
    this.frame = tokens.frame[continuation];
    this.node = memory.home[this.frame];
    this.valid = 0;
    this.machine.runs++;
  }

  /** If the next instruction reads an empty slot suspensively, aborts it and leaves the continuation in that slot. */
  aborts(): boolean {
    const { a, b } = this.instructions[this.pc];
    const lacking = this.lacks(a) ? a : this.lacks(b) ? b : undefined;
    if (lacking === undefined) return false;
    if (this.runtime.observer) this.report(false);
    this.runtime.tokens.code[this.active] = this.pc;
    this.machine.storage.suspend(this.active, this.frame + lacking.index);
    this.machine.aborts++;
    this.active = NONE;
    return true;
  }

  execute(): void {
    const { runtime, pc } = this;
    const instruction = this.instructions[pc];
    const { a, b, to, n } = instruction;
    if (runtime.observer) this.report(true);
    runtime.statistics.mix[instruction.class]++;
    this.machine.latest = pc;
    if (this.isAssembled) checkInstruction(this.machine, this, instruction);
    this.pc = pc + 1;
    switch (instruction.opcode) {
      case Opcode.compute: {
        const value = runtime.alu.apply(n, this.typeOf(a), this.read(a), this.typeOf(b), this.read(b));
        this.write(to, runtime.alu.type, value);
        if (instruction.class === Class.other && allocates(n)) this.owed = this.machine.storage.manager.charge();
        break;
      }
      case Opcode.move:
        this.write(to, this.typeOf(a), this.read(a));
        break;
      case Opcode.test:
        break;
      case Opcode.reset:
        runtime.memory.presence[this.frame + to.index] = Presence.empty;
        break;
      case Opcode.branch:
        this.pc = n;
        break;
      case Opcode.branchFalse:
        if (!runtime.alu.test(this.typeOf(a), this.read(a))) this.pc = n;
        break;
      case Opcode.continue:
        this.machine.enable(this.machine.storage.continuation(n, this.frame));
        break;
      case Opcode.link:
        this.write(to, Type.tag, pack(this.frame, n));
        break;
      case Opcode.moveRemote:
        this.moveRemote(instruction, pc);
        break;
      case Opcode.loadFrameIndex:
        this.request(Kind.fetch, pc, this.cellOf(instruction), Type.void, 0);
        break;
      case Opcode.takeFrameIndex:
        this.request(Kind.take, pc, this.cellOf(instruction), Type.void, 0);
        break;
      case Opcode.store:
        this.request(Kind.store, pc, this.read(a) | 0, this.typeOf(b), this.read(b));
        break;
      case Opcode.put:
        this.machine.notePut(this.frame, this.read(a), this.read(b));
        this.request(Kind.put, pc, this.read(a) | 0, this.typeOf(b), this.read(b));
        break;
      default:
        this.manage(instruction, pc);
    }
    if (instruction.stops) this.stop();
  }

  private manage({ opcode, to, a, n }: Instruction, pc: number): void {
    const { storage } = this.machine;
    const { runtime, frame } = this;
    this.owed = storage.manager.charge();
    if (opcode === Opcode.getContext) {
      const value = this.read(a);
      this.write(to, Type.tag, storage.open(n < 0 ? runtime.entryOf(value) : n, this.node, this.typeOf(a), value));
    } else if (opcode === Opcode.admit)
      storage.manager.admit(runtime.tokens.create(pc, frame, this.typeOf(a), this.read(a)));
    else if (opcode === Opcode.releaseContext) storage.manager.release(frame);
    else if (!storage.manager.retire(frame)) this.stop();
  }

  private moveRemote({ a, b, n }: Instruction, pc: number): void {
    const { storage } = this.machine;
    const pointer = this.read(a);
    const frame = addressPart(pointer);
    const slot = frame + highPart(pointer) + n;
    const home = this.runtime.memory.home[frame];
    if (home === this.node) storage.write(slot, this.typeOf(b), this.read(b));
    else this.machine.send(this.node, home, storage.token(Kind.write, pc, frame, slot, this.typeOf(b), this.read(b)));
  }

  private cellOf({ a, b, n }: Instruction): number {
    const base = this.read(a);
    return (n < 0 ? base : this.runtime.alu.apply(n, this.typeOf(a), base, this.typeOf(b), this.read(b))) | 0;
  }

  private request(kind: Kind, pc: number, cell: number, type: Type, value: number): void {
    const { storage } = this.machine;
    storage.route(this.node, this.runtime.memory.home[cell], storage.token(kind, pc, this.frame, cell, type, value));
  }

  private stop(): void {
    this.runtime.tokens.release(this.active);
    this.active = NONE;
  }

  private lacks({ mode, index }: Place): boolean {
    return mode === Mode.suspensive && this.runtime.memory.presence[this.frame + index] !== Presence.full;
  }

  typeOf({ mode, index, type }: Place): Type {
    if (mode >= Mode.frame) return this.runtime.memory.type[this.frame + index];
    if (mode !== Mode.register) return type;
    if (((this.valid >> index) & 1) === 0) {
      throw new Fault(
        `register r${index} was read after a suspension, or before it was written`,
        'keep in the frame what must outlast a suspensive read',
      );
    }
    return this.types[index];
  }

  read(operand: Place): number {
    if (operand.mode >= Mode.frame) return this.runtime.memory.value[this.frame + operand.index];
    return operand.mode === Mode.register ? this.values[operand.index] : operand.value;
  }

  private write({ mode, index }: Place, type: Type, value: number): void {
    if (mode !== Mode.register) this.machine.storage.write(this.frame + index, type, value);
    else {
      this.types[index] = type;
      this.values[index] = value;
      this.valid |= 1 << index;
    }
  }

  private report(fired: boolean): void {
    const instruction = this.instructions[this.pc];
    const text = `${this.pc} @${this.frame}: ${instructionText(instruction, this.machine.code)}`;
    this.runtime.observer?.({ cycle: this.machine.cycle + 1, pe: this.node, text, fired, ...instruction.origin });
  }
}
