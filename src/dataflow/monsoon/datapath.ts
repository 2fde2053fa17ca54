import type { Cluster } from '../runtime/cluster.js';
import { Fault } from '../runtime/fault.js';
import { type Memory, Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class } from '../runtime/statistics.js';
import { NONE, type TokenPool } from '../runtime/tokens.js';
import { addressPart, highPart, pack, Type } from '../runtime/values.js';
import { type Image, type Instruction, left, type RegisterUse, right } from './code.js';
import { ControlUnit } from './control-unit.js';
import { Addressing, Enable, Payload, PointerOp, Route, StoreOp, Target, Unit, Wired } from './controls.js';
import { type MonsoonProcessor, XA, XB } from './processor.js';
import type { Action, Transition } from './tables.js';
import { tokenText } from './text.js';

/**
 * The stages of the pipeline, driven by the decode tables alone: nothing here knows an instruction by name.
 * One datapath serves all processors, and its fields are the latches between the stages.
 * A request's `extra` is the instruction that made it, and its `address` the token that waits for its acknowledgement.
 */
export class Datapath {
  /** The address of the latest instruction of the program, as opposed to the run-time system. */
  site = 0;
  recirculated = 0;
  exceptions = 0;
  code = 0;
  frame = 0;
  aType: Type = Type.void;
  a = 0.5;
  bType: Type = Type.void;
  b = 0.5;
  yType: Type = Type.void;
  y = 0.5;
  readonly control: ControlUnit;
  private readonly instructions: readonly Instruction[];
  private readonly memory: Memory;
  private readonly tokens: TokenPool;
  private readonly literals: number;

  constructor(
    private readonly image: Image,
    private readonly runtime: Runtime,
    private readonly cluster: Cluster<MonsoonProcessor>,
  ) {
    this.instructions = image.instructions;
    this.memory = runtime.memory;
    this.tokens = runtime.tokens;
    this.control = new ControlUnit(this, image, runtime);
    this.literals = this.memory.allocate(image.literals.length);
    for (const [i, { type, value }] of image.literals.entries()) this.memory.write(this.literals + i, type, value);
  }

  /** Takes a token through the pipeline, and gives the token that recirculates, if any. */
  execute(token: number, pe: MonsoonProcessor): number {
    const { tokens } = this;
    const code = tokens.code[token];
    const instruction = this.instructions[code >> 1];
    this.code = code;
    this.frame = tokens.frame[token];
    if (code >= left(Wired.user)) this.site = code >> 1;
    else this.enterSystem(token, pe);
    const { action } = this.accessFrame(token, instruction);
    if (this.runtime.observer) this.report(token, pe, action !== undefined);
    if (instruction.registers) this.useRegisters(instruction.registers, pe);
    tokens.release(token);
    this.runtime.statistics.mix[action ? action.class : Class.bubble]++;
    if (!action) return NONE;
    // So far A is the token's value, and B the memory operand.
    if (((code & 1) === 1) !== action.flip) this.swapOperands();
    if (instruction.registers) this.readRegisters(instruction.registers, pe);
    if (action.traps) return this.raise(action.wired, pe);
    if (action.unit === Unit.alu && this.image.handler !== NONE && this.fails(action))
      return this.raise(Wired.user, pe);
    return this.formTokens(action, instruction, this.operate(action, instruction, pe), pe);
  }

  /** Sends a token on its way without recirculating it. Between two nodes, such tokens keep their order. */
  post(token: number, pe: MonsoonProcessor): void {
    if (!this.leaves(token, pe)) pe.system.push(token);
  }

  /** A token for a tag that the program has supplied. */
  tokenFor(tagType: Type, tag: number, type: Type, value: number): number {
    if (tagType !== Type.tag) throw this.expected('a tag', tagType, tag);
    const code = highPart(tag);
    if (code >= left(this.instructions.length)) throw new Fault('this sends a token beyond the end of the code');
    return this.tokens.create(code, addressPart(tag), type, value);
  }

  request(wired: Wired, address: number, type: Type, value: number): number {
    const request = this.tokens.create(left(wired), address, type, value);
    this.tokens.extra[request] = this.site;
    this.tokens.address[request] = NONE;
    return request;
  }

  private enterSystem(token: number, pe: MonsoonProcessor): void {
    const { tokens } = this;
    if (this.code >= left(Wired.frame)) this.site = pe.threads.culprits[pe.threads.thread];
    else {
      this.site = tokens.extra[token];
      if (tokens.address[token] !== NONE) this.post(tokens.address[token], pe);
    }
  }

  /** The effective address, presence bits and frame store stages. */
  private accessFrame(token: number, { opcode, r }: Instruction): Transition {
    const { memory, tokens } = this;
    const type = tokens.type[token];
    this.aType = this.bType = type;
    this.a = this.b = tokens.value[token];
    const port = this.code & 1;
    const row = (port << 4) | ((((port === 0 ? opcode.leftCodes : opcode.rightCodes) >> (2 * type)) & 3) << 2);
    const address = r + (opcode.addressing === Addressing.frame ? this.frame : this.literals);
    const state = opcode.addressing === Addressing.none ? Presence.empty : memory.presence[address];
    const transition = opcode.transitions[row | state];
    if (!transition) throw new Fault(`'${opcode.name}' is not defined for a word that is ${Presence[state]}`);
    if (opcode.addressing === Addressing.none) return transition;
    const { storeOp, next } = transition;
    memory.presence[address] = next;
    tokens.resting += (next === Presence.waiting ? 1 : 0) - (state === Presence.waiting ? 1 : 0);
    if (storeOp === StoreOp.none) return transition;
    if (storeOp !== StoreOp.write) {
      this.bType = memory.type[address];
      this.b = memory.value[address];
    }
    if (storeOp === StoreOp.read) return transition;
    memory.type[address] = type;
    memory.value[address] = storeOp < StoreOp.defer ? this.a : this.readerTag(storeOp);
    return transition;
  }

  /** The tag to leave in a cell for a deferred reader: one of the two words after its fetch. */
  private readerTag(storeOp: StoreOp): number {
    const frame = addressPart(this.a);
    if (storeOp === StoreOp.defer) return pack(frame, left(this.site + 2));
    this.a = pack(frame, left(this.site + 1));
    return pack(frame, right(this.site + 1));
  }

  private swapOperands(): void {
    const { aType, a } = this;
    this.aType = this.bType;
    this.a = this.b;
    this.bType = aType;
    this.b = a;
  }

  private useRegisters({ value, operand }: RegisterUse, { threads }: MonsoonProcessor): void {
    if (value !== NONE) threads.write(value, this.aType, this.a);
    if (operand !== NONE) threads.write(operand, this.bType, this.b);
  }

  private readRegisters({ a, b }: RegisterUse, { threads }: MonsoonProcessor): void {
    if (a !== NONE) {
      this.aType = threads.typeOf(a);
      this.a = threads.valueIn(a);
    }
    if (b !== NONE) {
      this.bType = threads.typeOf(b);
      this.b = threads.valueIn(b);
    }
  }

  private fails({ op }: Action): boolean {
    try {
      this.runtime.alu.apply(op, this.aType, this.a, this.bType, this.b);
      return false;
    } catch (error) {
      if (error instanceof Fault) return true;
      throw error;
    }
  }

  /** Saves the operands, and recirculates a token to the handler. Its value is the offending tag. */
  private raise(wired: Wired, { threads }: MonsoonProcessor): number {
    const handler = wired === Wired.user ? this.image.handler : left(wired);
    if (handler === NONE) throw new Fault('this raises an exception, and the program has no handler');
    threads.write(XA, this.aType, this.a);
    threads.write(XB, this.bType, this.b);
    threads.culprits[threads.thread] = this.site;
    this.exceptions++;
    this.recirculated++;
    return this.tokens.create(handler, this.frame, Type.tag, pack(this.frame, this.code));
  }

  /** The function units. They leave Y, and give the condition. */
  private operate({ unit, op }: Action, { s }: Instruction, pe: MonsoonProcessor): boolean {
    const { alu } = this.runtime;
    if (unit === Unit.alu) {
      this.y = alu.apply(op, this.aType, this.a, this.bType, this.b);
      this.yType = alu.type;
      return this.y !== 0;
    }
    this.yType = op === PointerOp.b ? this.bType : this.aType;
    this.y = op === PointerOp.b ? this.b : this.a;
    if (unit === Unit.control) this.control.operate(op, pe);
    else if (op === PointerOp.test) return alu.test(this.bType, this.b);
    else if (op === PointerOp.offset) this.y = this.aType === Type.tag ? this.a + pack(0, s) : this.a;
    else if (op > PointerOp.offset) this.formAddress(op, s);
    return this.bType === Type.tag;
  }

  private formAddress(op: PointerOp, s: number): void {
    this.yType = Type.address;
    if (op === PointerOp.frameWord) this.y = addressPart(this.a) + s;
    else if (op === PointerOp.objectWord) this.y = this.a + 1 + s;
    else if (this.aType !== Type.address) throw this.expected('an address', this.aType, this.a);
    else if (this.bType !== Type.int) throw this.expected('an integer', this.bType, this.b);
    else this.y = this.runtime.heap.stepFrom(this.a, this.b);
  }

  private formTokens(action: Action, instruction: Instruction, condition: boolean, pe: MonsoonProcessor): number {
    if (action.deferred > 0) this.runtime.statistics.defer();
    else if (action.deferred < 0) this.runtime.statistics.deferred--;
    const enabled = condition ? Enable.true : Enable.false;
    let first = NONE;
    let second = NONE;
    if (action.enable1 === Enable.always || action.enable1 === enabled) {
      first = this.form(action.target1, action.payload1, action, instruction, pe);
    }
    if (action.enable2 === Enable.always || action.enable2 === enabled) {
      second = this.form(action.target2, action.payload2, action, instruction, pe);
    }
    if (action.acknowledged && first !== NONE) {
      this.tokens.address[first] = second;
      second = NONE;
    }
    if (first !== NONE && action.target1 > Target.dest2 && this.leaves(first, pe)) first = NONE;
    if (second !== NONE && action.target2 > Target.dest2 && this.leaves(second, pe)) second = NONE;
    if (first === NONE) first = second;
    else if (second !== NONE) pe.user.push(second);
    if (first === NONE) return NONE;
    if (action.route === Route.direct) {
      this.recirculated++;
      return first;
    }
    (action.route === Route.system ? pe.system : pe.user).append(first);
    return NONE;
  }

  private form(
    target: Target,
    payload: Payload,
    action: Action,
    instruction: Instruction,
    pe: MonsoonProcessor,
  ): number {
    const code = target === Target.dest1 ? instruction.dest1 : target === Target.dest2 ? instruction.dest2 : 0;
    if (code === NONE) return NONE;
    let type = this.yType;
    let value = this.y;
    if (payload === Payload.a || payload === Payload.b) {
      type = payload === Payload.a ? this.aType : this.bType;
      value = payload === Payload.a ? this.a : this.b;
    } else if (payload !== Payload.y) {
      type = Type.tag;
      value = pack(this.frame, payload === Payload.tag1 ? instruction.dest1 : instruction.dest2);
    }
    if (target <= Target.dest2) return this.tokens.create(code, this.frame, type, value);
    if (target === Target.y) return this.tokenFor(this.yType, this.y, type, value);
    if (target === Target.self) return this.tokens.create(this.code, this.frame, type, value);
    if (target === Target.request) {
      if (this.yType !== Type.address) throw this.expected('an address', this.yType, this.y);
      return this.request(action.wired, this.y, type, value);
    }
    pe.threads.typeOf(XA);
    const culprit = this.instructions[pe.threads.culprits[pe.threads.thread]];
    const resumed = target === Target.resume1 ? culprit.dest1 : culprit.dest2;
    return resumed === NONE ? NONE : this.tokens.create(resumed, this.frame, type, value);
  }

  /** Puts a token on the network if its frame or cell is on another node. */
  private leaves(token: number, { id }: MonsoonProcessor): boolean {
    const node = this.memory.home[this.tokens.frame[token]];
    if (node !== id) this.cluster.send(id, node, token);
    return node !== id;
  }

  private expected(wanted: string, type: Type, value: number): Fault {
    return new Fault(`type error: expected ${wanted}, not ${this.runtime.heap.describe(type, value)}`);
  }

  private report(token: number, pe: MonsoonProcessor, fired: boolean): void {
    const { span, node } = this.instructions[this.site];
    const text = tokenText(token, this.image, this.runtime);
    this.runtime.observer?.({ cycle: this.cluster.cycle + 1, pe: pe.id, text, fired, span, node });
  }
}
