import type { Alu } from '../runtime/alu.js';
import type { Cluster } from '../runtime/cluster.js';
import { Fault } from '../runtime/fault.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class } from '../runtime/statistics.js';
import { NONE, type TokenPool } from '../runtime/tokens.js';
import { addressPart, pack, Type } from '../runtime/values.js';
import { type Image, type Instruction, left, type RegisterUse } from './code.js';
import { ControlUnit } from './control-unit.js';
import { Enable, PointerOp, Unit, Wired } from './controls.js';
import { FormToken } from './form-token.js';
import { FrameStages } from './frame-stages.js';
import { Latches, wrongType } from './latches.js';
import { type MonsoonProcessor, XA, XB } from './processor.js';
import type { Action } from './tables.js';
import { tokenText } from './text.js';

/** The stages of the pipeline, driven by the decode tables: nothing here knows an instruction by name. All PEs share it. */
export class Datapath {
  exceptions = 0;
  readonly latches: Latches = new Latches();
  readonly control: ControlUnit;
  private readonly frameStages: FrameStages;
  private readonly formToken: FormToken;
  private readonly instructions: readonly Instruction[];
  private readonly tokens: TokenPool;
  private readonly alu: Alu;
  private readonly mix: Float64Array;

  constructor(
    private readonly image: Image,
    private readonly runtime: Runtime,
    private readonly cluster: Cluster<MonsoonProcessor>,
  ) {
    this.instructions = image.instructions;
    this.tokens = runtime.tokens;
    this.alu = runtime.alu;
    this.mix = runtime.statistics.mix;
    this.frameStages = new FrameStages(this.latches, image, runtime);
    this.formToken = new FormToken(this.latches, image, runtime, cluster);
    this.control = new ControlUnit(this.latches, this.formToken, image, runtime);
  }

  /** Takes a token through the pipeline, and gives the token that recirculates, if any. */
  execute(token: number, pe: MonsoonProcessor): number {
    const { tokens, latches } = this;
    const code = tokens.code[token];
    const instruction = this.instructions[code >> 1];
    latches.code = code;
    latches.frame = tokens.frame[token];
    latches.aType = latches.bType = tokens.type[token];
    latches.a = latches.b = tokens.value[token];
    if (code >> 1 >= Wired.user) latches.site = code >> 1;
    else this.enterSystem(token, pe);
    const action = instruction.opcode.only ?? this.frameStages.access(instruction);
    if (this.runtime.observer !== undefined) this.report(token, pe, action !== undefined);
    if (action === undefined) {
      this.mix[Class.bubble]++;
      tokens.release(token);
      return NONE;
    }
    this.mix[action.class]++;
    if (instruction.registers !== undefined) this.useRegisters(instruction.registers, action, pe);
    else if ((code & 1) !== action.flip) latches.swapOperands();
    if (action.traps || (this.image.handler !== NONE && this.fails(action))) return this.raise(token, action, pe);

    const enabled = this.operate(action, instruction, pe) ? Enable.true : Enable.false;
    if (!action.forwards) {
      tokens.release(token);
      return this.formToken.general(action, instruction, enabled, pe);
    }
    const dest1 = action.enable1 === Enable.always || action.enable1 === enabled ? instruction.dest1 : NONE;
    const dest2 = action.enable2 === Enable.always || action.enable2 === enabled ? instruction.dest2 : NONE;
    return this.formToken.forward(token, dest1, dest2, pe);
  }

  /** The run-time system works on behalf of an instruction. A request is acknowledged as it is served. */
  private enterSystem(token: number, pe: MonsoonProcessor): void {
    const { tokens, latches } = this;
    if (latches.code >> 1 >= Wired.frame) {
      latches.site = pe.threads.culprits[pe.threads.thread];
      this.runtime.statistics.managerCycles++;
    } else {
      latches.site = tokens.extra[token];
      if (tokens.address[token] !== NONE) this.formToken.post(tokens.address[token], pe);
    }
  }

  /** Saves the operands before they are sorted by port, and substitutes registers for them after. */
  private useRegisters({ value, operand, a, b }: RegisterUse, { flip }: Action, { threads }: MonsoonProcessor): void {
    const { latches } = this;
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

  /** Whether the ALU would raise an exception. */
  private fails({ unit, op }: Action): boolean {
    const { aType, a, bType, b } = this.latches;
    try {
      if (unit === Unit.alu) this.alu.apply(op, aType, a, bType, b);
      return false;
    } catch (error) {
      if (error instanceof Fault) return true;
      throw error;
    }
  }

  /** Saves the operands, and recirculates the token to the handler, with the offending tag as its value. */
  private raise(token: number, { traps, wired }: Action, { threads }: MonsoonProcessor): number {
    const { latches, tokens } = this;
    const handler = traps && wired !== Wired.user ? left(wired) : this.image.handler;
    if (handler === NONE) throw new Fault('this raises an exception, and the program has no handler');
    threads.write(XA, latches.aType, latches.a);
    threads.write(XB, latches.bType, latches.b);
    threads.culprits[threads.thread] = latches.site;
    this.exceptions++;
    if (handler < left(Wired.user)) this.runtime.statistics.managerRequests++;
    tokens.code[token] = handler;
    tokens.type[token] = Type.tag;
    tokens.value[token] = pack(latches.frame, latches.code);
    return token;
  }

  /** The function units. They leave Y, and give the condition. */
  private operate({ unit, op }: Action, { s }: Instruction, pe: MonsoonProcessor): boolean {
    const { alu, latches } = this;
    if (unit === Unit.alu) {
      latches.y = alu.apply(op, latches.aType, latches.a, latches.bType, latches.b);
      latches.yType = alu.type;
      return latches.y !== 0;
    }
    latches.yType = latches.aType;
    latches.y = latches.a;
    if (unit === Unit.control) this.control.operate(op, pe);
    else if (op === PointerOp.test) return alu.test(latches.bType, latches.b);
    else if (op !== PointerOp.a) this.movePointer(op, s);
    return latches.bType === Type.tag;
  }

  private movePointer(op: PointerOp, s: number): void {
    const { latches } = this;
    const { heap } = this.runtime;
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

  private report(token: number, pe: MonsoonProcessor, fired: boolean): void {
    const { span, node } = this.instructions[this.latches.site];
    const text = tokenText(token, this.image, this.runtime);
    this.runtime.observer?.({ cycle: this.cluster.cycle + 1, pe: pe.id, text, fired, span, node });
  }
}
