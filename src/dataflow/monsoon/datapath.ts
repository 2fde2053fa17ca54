import type { Cluster } from '../runtime/cluster.js';
import { Fault } from '../runtime/fault.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class } from '../runtime/statistics.js';
import { NONE, type TokenPool } from '../runtime/tokens.js';
import { pack, Type } from '../runtime/values.js';
import { type Image, type Instruction, left } from './code.js';
import { ControlUnit } from './control-unit.js';
import { Cause, Condition, Enable, Unit, Wired } from './controls.js';
import { FormToken } from './form-token.js';
import { FrameStages, loadLiterals } from './frame-stages.js';
import { FunctionUnits } from './function-units.js';
import { Latches } from './latches.js';
import { type MonsoonProcessor, XA, XB } from './processor.js';
import type { Action } from './tables.js';
import { tokenText } from './text.js';

/** What takes a token through the pipeline, and gives the token that recirculates, if any. */
export interface Executor {
  execute(token: number, pe: MonsoonProcessor): number;
}

/** How far the token in hand has come, which decides what a fault means. */
export enum Phase {
  access,
  operands,
  operate,
  control,
  /** The token itself is gone. */
  form,
}

/** The stages of the pipeline, driven by the decode tables: nothing here knows an instruction by name. All PEs share it. */
export class Datapath implements Executor {
  exceptions = 0;
  phase: Phase = Phase.access;
  readonly latches: Latches = new Latches();
  readonly control: ControlUnit;
  readonly frameStages: FrameStages;
  readonly formToken: FormToken;
  private readonly units: FunctionUnits;
  private readonly instructions: readonly Instruction[];
  private readonly tokens: TokenPool;
  private readonly mix: Float64Array;

  constructor(
    private readonly image: Image,
    private readonly runtime: Runtime,
    private readonly cluster: Cluster<MonsoonProcessor>,
  ) {
    this.instructions = image.instructions;
    this.tokens = runtime.tokens;
    this.mix = runtime.statistics.mix;
    this.frameStages = new FrameStages(this.latches, loadLiterals(image, runtime.memory), runtime);
    this.units = new FunctionUnits(this.latches, runtime);
    this.formToken = new FormToken(this.latches, image, runtime, cluster);
    this.control = new ControlUnit(this.latches, this.formToken, image, runtime);
  }

  execute(token: number, pe: MonsoonProcessor): number {
    const { tokens, latches } = this;
    latches.load(token, tokens);
    const instruction = this.instructions[latches.code >> 1];
    if (latches.code >> 1 >= Wired.user) latches.site = latches.code >> 1;
    else this.enterSystem(token, pe);

    this.phase = Phase.access;
    const action = instruction.opcode.only ?? this.frameStages.access(instruction);
    if (this.runtime.observer !== undefined) this.report(token, pe, action !== undefined);
    if (action === undefined) {
      this.mix[Class.bubble]++;
      tokens.release(token);
      return NONE;
    }
    this.mix[action.class]++;
    this.phase = Phase.operands;
    this.units.sortOperands(instruction.registers, action, pe.threads);
    return this.complete(token, action, instruction, pe);
  }

  /** The stages after the operands are sorted. */
  complete(token: number, action: Action, instruction: Instruction, pe: MonsoonProcessor): number {
    const { latches } = this;
    if (action.traps) return this.raise(token, action.wired, Cause.trap, pe);
    this.phase = action.unit === Unit.control ? Phase.control : Phase.operate;
    if (action.unit === Unit.control) this.control.operate(action.op, pe);
    const holds = action.unit === Unit.control ? latches.bType === Type.tag : this.units.operate(action, instruction.s);
    if (
      action.emask !== 0 &&
      action.emask & (latches.y === 0 ? Condition.zero : latches.y < 0 ? Condition.negative : 0)
    ) {
      return this.raise(token, Wired.user, Cause.arithmetic, pe);
    }

    const enabled = holds ? Enable.true : Enable.false;
    if (!action.forwards) {
      this.tokens.release(token);
      this.phase = Phase.form;
      return this.formToken.general(action, instruction, enabled, pe);
    }
    const dest1 = action.enable1 === Enable.always || action.enable1 === enabled ? instruction.dest1 : NONE;
    const dest2 = action.enable2 === Enable.always || action.enable2 === enabled ? instruction.dest2 : NONE;
    return this.formToken.forward(token, dest1, dest2, pe);
  }

  /** Saves the operands, and recirculates the token to a handler, with the offending tag as its value. */
  raise(token: number, wired: Wired, cause: Cause, { threads }: MonsoonProcessor): number {
    const { latches, tokens } = this;
    const handler = wired === Wired.user ? this.image.handler : left(wired);
    if (handler === NONE) throw new Fault('this raises an exception, and the program has no handler');
    threads.write(XA, latches.aType, latches.a);
    threads.write(XB, latches.bType, latches.b);
    threads.culprits[threads.thread] = latches.site;
    threads.causes[threads.thread] = cause;
    this.exceptions++;
    if (wired !== Wired.user) this.runtime.statistics.managerRequests++;
    tokens.code[token] = handler;
    tokens.type[token] = Type.tag;
    tokens.value[token] = pack(latches.frame, latches.code);
    return token;
  }

  report(token: number, pe: MonsoonProcessor, fired: boolean): void {
    const { span, node } = this.instructions[this.latches.site];
    const text = tokenText(token, this.image, this.runtime);
    this.runtime.observer?.({ cycle: this.cluster.cycle + 1, pe: pe.id, text, fired, span, node });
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
}
