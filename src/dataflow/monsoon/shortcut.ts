import type { Alu } from '../runtime/alu.js';
import type { Memory } from '../runtime/memory.js';
import { Operator } from '../runtime/operators.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class } from '../runtime/statistics.js';
import { NONE, type TokenPool } from '../runtime/tokens.js';
import { addressPart, highPart, Type } from '../runtime/values.js';
import type { Image, Instruction } from './code.js';
import { State } from './controls.js';
import type { Datapath, Executor } from './datapath.js';
import type { Latches } from './latches.js';
import { Access, Column, predecode, ROW_BITS, Work } from './predecode.js';
import type { MonsoonProcessor } from './processor.js';
import type { Action } from './tables.js';

/**
 * Runs the common patterns from their predecoded rows, with the operands in the host's registers, and leaves all else
 * to the datapath. So does it with every token of a run that is watched, which lets the tests hold one against the other.
 */
export class Shortcut implements Executor {
  private readonly rows: Int32Array;
  private readonly actions: readonly (Action | undefined)[];
  private readonly instructions: readonly Instruction[];
  private readonly latches: Latches;
  private readonly tokens: TokenPool;
  private readonly memory: Memory;
  private readonly alu: Alu;
  private readonly mix: Float64Array;

  constructor(
    private readonly datapath: Datapath,
    image: Image,
    private readonly runtime: Runtime,
  ) {
    const { rows, actions } = predecode(image, datapath.frameStages.literals);
    this.rows = rows;
    this.actions = actions;
    this.instructions = image.instructions;
    this.latches = datapath.latches;
    this.tokens = runtime.tokens;
    this.memory = runtime.memory;
    this.alu = runtime.alu;
    this.mix = runtime.statistics.mix;
  }

  execute(token: number, pe: MonsoonProcessor): number {
    const { rows, tokens, memory, latches } = this;
    const code = tokens.code[token];
    const row = code << ROW_BITS;
    const access: Access = rows[row + Column.access];
    if (access === Access.general || this.runtime.observer !== undefined) return this.datapath.execute(token, pe);

    const frame = tokens.frame[token];
    let aType: Type = tokens.type[token];
    let a = tokens.value[token];
    let bType = aType;
    let b = a;
    latches.site = code >> 1;
    if (access !== Access.none) {
      const address = access === Access.literal ? rows[row + Column.word] : frame + rows[row + Column.word];
      if (access === Access.match) {
        const state: State = memory.presence[address];
        if (state === State.empty) {
          memory.presence[address] = State.waiting;
          memory.type[address] = aType;
          memory.value[address] = a;
          tokens.resting++;
          tokens.release(token);
          this.mix[Class.bubble]++;
          return NONE;
        }
        if (state !== State.waiting) return this.datapath.execute(token, pe);
        memory.presence[address] = State.empty;
        tokens.resting--;
      }
      if (rows[row + Column.swaps] === 0) {
        bType = memory.type[address];
        b = memory.value[address];
      } else {
        aType = memory.type[address];
        a = memory.value[address];
      }
    }
    this.mix[rows[row + Column.class]]++;

    const work: Work = rows[row + Column.work];
    let first = rows[row + Column.first];
    let second = rows[row + Column.second];
    if (work === Work.branch) {
      if (bType === Type.bool ? b === 0 : !this.alu.test(bType, b)) first = second;
      second = NONE;
    } else if (work === Work.send && aType === Type.tag && this.isLocal(a, rows[row + Column.operator], pe)) {
      if (first !== NONE) {
        const signal = tokens.create(first, frame, aType, 0);
        tokens.value[signal] = a;
        pe.user.push(signal);
      }
      tokens.code[token] = highPart(a) + rows[row + Column.operator];
      tokens.frame[token] = addressPart(a);
      tokens.type[token] = bType;
      tokens.value[token] = b;
      return token;
    } else if (work === Work.general || work === Work.send) {
      latches.code = code;
      latches.frame = frame;
      latches.aType = aType;
      latches.a = a;
      latches.bType = bType;
      latches.b = b;
      return this.datapath.complete(token, this.actions[code] as Action, this.instructions[code >> 1], pe);
    } else if (work !== Work.passA) {
      const operator: Operator = rows[row + Column.operator];
      const onIntegers = aType === Type.int && bType === Type.int;
      const sum = work === Work.add ? a + b : a - b;
      if (onIntegers && work === Work.compare) {
        a = (operator === Operator.lt ? a < b : a <= b) ? 1 : 0;
        aType = Type.bool;
      } else if (onIntegers && work !== Work.alu && Math.abs(sum) <= Number.MAX_SAFE_INTEGER) a = sum;
      else {
        a = this.alu.apply(operator, aType, a, bType, b);
        aType = this.alu.type;
      }
    }

    if (first === NONE) {
      tokens.release(token);
      return NONE;
    }
    if (second !== NONE) {
      const other = tokens.create(second, frame, aType, 0);
      tokens.value[other] = a;
      pe.user.push(other);
    }
    tokens.code[token] = first;
    tokens.type[token] = aType;
    tokens.value[token] = a;
    return token;
  }

  /** Whether a send goes to an instruction that exists, in a frame on this processor. */
  private isLocal(tag: number, offset: number, { id }: MonsoonProcessor): boolean {
    return this.memory.home[addressPart(tag)] === id && highPart(tag) + offset < this.actions.length;
  }
}
