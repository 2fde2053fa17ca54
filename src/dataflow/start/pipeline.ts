import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import { allocates, Operator } from '../runtime/operators.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class } from '../runtime/statistics.js';
import { addressPart, pack, Type } from '../runtime/values.js';
import type { StartEngine } from './engine.js';
import { executeExtension } from './extensions.js';
import { type Instruction, Op, type Operand, Register, Work } from './instructions.js';
import { Cargo, Role } from './messages.js';
import { movePointer } from './pointers.js';
import { Registers } from './registers.js';

export const IDLE = -1;

/** A conventional processor. All three of a node are alike, and one pipeline may play several roles in turn. */
export class Pipeline {
  pc: number = IDLE;
  role: Role = Role.data;
  /** The instruction that sent the request that it is handling. */
  sender = 0;
  /** The first cycle after a blocking load. */
  resumesAt = 0;
  /** The cycles for which the manager has yet to keep the processor. */
  owed = 0;
  readonly registers: Registers;
  private readonly instructions: readonly Instruction[];
  private readonly runtime: Runtime;

  constructor(
    readonly engine: StartEngine,
    readonly node: number,
  ) {
    this.runtime = engine.runtime;
    this.instructions = engine.code.instructions;
    this.registers = new Registers(engine.code.registers, engine.runtime);
  }

  /** The second half of `next`: loads the registers from a continuation or a message. */
  begin(role: Role, token: number): void {
    const { registers } = this;
    const { tokens } = this.runtime;
    const { messages } = this.engine;
    this.role = role;
    this.pc = tokens.code[token];
    registers.forget();
    if (role === Role.data) registers.set(Register.dFP, Type.tag, tokens.frame[token]);
    else {
      const cargo = messages.cargoOf(token);
      let register: number = Register.sV1;
      registers.set(Register.sFP, role === Role.sync ? Type.tag : Type.address, tokens.frame[token]);
      if (cargo & Cargo.value) registers.set(register++, tokens.type[token], tokens.value[token]);
      if (cargo & Cargo.continuation) {
        registers.set(register, Type.tag, pack(0, tokens.extra[token]));
        registers.set(register + 1, Type.tag, tokens.address[token]);
      }
      this.sender = messages.senderOf(token);
    }
    this.engine.threads[role]++;
    tokens.release(token);
  }

  /** Spends a cycle on a request to the manager. */
  manage(): void {
    this.owed--;
    this.runtime.statistics.mix[Class.bubble]++;
  }

  step(): void {
    const { registers, engine, runtime, role } = this;
    const instruction = this.instructions[this.pc];
    const { a, b } = instruction;
    // The memory handlers have no source, so their faults are the requester's.
    engine.latest = instruction.isSystem ? this.sender : this.pc;
    if (runtime.observer) this.report(instruction);
    runtime.statistics.mix[instruction.class]++;
    engine.executed[role]++;
    if (role === Role.data) engine.work[instruction.work]++;
    this.pc++;
    switch (instruction.op) {
      case Op.compute:
        this.compute(instruction);
        break;
      case Op.move:
        registers.set(a.register, registers.typeOf(b), registers.read(b));
        break;
      case Op.load:
        this.load(a.register, b);
        break;
      case Op.store:
        this.store(a, registers.typeOf(b), registers.read(b));
        break;
      case Op.next:
        this.pc = IDLE;
        break;
      case Op.jump:
        this.pc = registers.label(a);
        break;
      case Op.jtrue:
      case Op.jfalse:
        if (runtime.alu.test(registers.typeOf(a), registers.read(a)) === (instruction.op === Op.jtrue))
          this.pc = registers.label(b);
        break;
      case Op.cmp:
        registers.set(a.register, Type.int, this.compare(b, instruction.c));
        break;
      case Op.jeq:
      case Op.jne:
      case Op.jlt:
      case Op.jle:
      case Op.jgt:
      case Op.jge:
        if (holds(instruction.op, registers.integer(a))) this.pc = registers.label(b);
        break;
      default:
        executeExtension(this, instruction);
    }
  }

  /** The address of a slot in one of this node's frames. */
  slot(operand: Operand): number {
    const { code, runtime } = this.engine;
    const frame = this.registers.frame(operand);
    if (!code.assembled) return frame + operand.offset;
    if (runtime.memory.home[frame] !== this.node)
      throw new Fault('this frame is on another node', "send it a value with 'start'");
    if (operand.offset < 1 || operand.offset >= code.blocks[0].size)
      throw new Fault('this slot lies outside the frame');
    return frame + operand.offset;
  }

  private compute({ n, a, b, c }: Instruction): void {
    const { registers } = this;
    const { alu, heap } = this.runtime;
    const type = registers.typeOf(b);
    const left = registers.read(b);
    const right = registers.read(c);
    if (type === Type.address && n <= Operator.sub) {
      registers.set(
        a.register,
        type,
        movePointer(heap, left, registers.typeOf(c), n === Operator.add ? right : -right),
      );
      return;
    }
    const value = alu.apply(n, type, left, registers.typeOf(c), right);
    if (alu.type === Type.pointer && allocates(n)) this.owed = this.engine.manager.charge();
    const carriesBounds = alu.type === Type.address && this.engine.code.assembled;
    registers.set(a.register, alu.type, carriesBounds ? pack(value, left) : value);
  }

  /** -1, 0 or 1. */
  private compare(left: Operand, right: Operand): number {
    const { registers } = this;
    const isPointer = registers.typeOf(left) === Type.address;
    const [a, b] = [left, right].map((operand) => {
      const type = registers.typeOf(operand);
      if (isPointer ? type !== Type.address : type !== Type.int && type !== Type.float) {
        throw registers.expected(isPointer ? 'a pointer to a cell' : 'a number', operand);
      }
      return isPointer ? addressPart(registers.read(operand)) : registers.read(operand);
    });
    return a === b ? 0 : a < b ? -1 : 1;
  }

  /** A slot that has not been written holds 0, as a join counter must. */
  private load(register: number, from: Operand): void {
    const { memory, heap } = this.runtime;
    const isCell = this.registers.typeOf(from) === Type.address;
    const address = isCell ? this.reach(from, Class.fetch) : this.slot(from);
    if (memory.presence[address] === Presence.full)
      this.registers.set(register, memory.type[address], memory.value[address]);
    else if (!isCell) this.registers.set(register, Type.int, 0);
    else throw new Fault(`${heap.describeCell(address)} is empty`, "only 'iload' and 'take' wait for a value");
  }

  private store(to: Operand, type: Type, value: number): void {
    const { memory } = this.runtime;
    const address = this.registers.typeOf(to) === Type.address ? this.reach(to, Class.store) : this.slot(to);
    if (memory.presence[address] === Presence.deferred) this.engine.structures.store(address, type, value);
    else memory.write(address, type, value);
  }

  /** A cell that a plain load or store uses, as on a conventional machine: a load from another node blocks. */
  private reach(operand: Operand, access: Class.fetch | Class.store): number {
    const { engine } = this;
    const { memory, statistics } = this.runtime;
    const cell = this.registers.cell(operand);
    const isLoad = access === Class.fetch;
    if (this.role !== Role.memory) {
      statistics.mix[Class.identity]--;
      statistics.mix[access]++;
    }
    if (this.role === Role.data) {
      engine.work[isLoad ? Work.localLoads : Work.localStores]--;
      engine.work[isLoad ? Work.remoteLoads : Work.remoteStores]++;
    }
    if (memory.home[cell] !== this.node) {
      statistics.messages += isLoad ? 2 : 1;
      if (isLoad) this.resumesAt = engine.block(this.node);
    }
    return cell;
  }

  private report({ text, origin }: Instruction): void {
    const unit = ['DP', 'SP', 'RMEM'][this.role];
    this.runtime.observer?.({
      cycle: this.engine.cycle + 1,
      pe: this.node,
      text: `${unit} ${this.pc}: ${text}`,
      fired: true,
      ...origin,
    });
  }
}

/** Whether a conditional jump is taken after a comparison. */
function holds(op: Op, sign: number): boolean {
  if (sign === 0) return op === Op.jeq || op === Op.jle || op === Op.jge;
  return op === Op.jne || (sign < 0 ? op === Op.jlt || op === Op.jle : op === Op.jgt || op === Op.jge);
}
