import { Fault } from '../runtime/fault.js';
import { allocates } from '../runtime/operators.js';
import type { Runtime } from '../runtime/runtime.js';
import { NONE } from '../runtime/tokens.js';
import type { Type } from '../runtime/values.js';
import type { Image, Instruction } from './code.js';
import { Addressing, ControlOp, Enable, State, StoreOp, Target, Unit, Wired } from './controls.js';
import { FrameStages } from './frame-stages.js';
import { FunctionUnits } from './function-units.js';
import { Latches } from './latches.js';
import { type MonsoonProcessor, STAGES } from './processor.js';
import type { Action } from './tables.js';
import { destinationText, instructionText } from './text.js';

enum Stage {
  fetch,
  address,
  presence,
  store,
  operands,
  operate,
  nextAddress,
  form,
}

/**
 * A stopped processor, with every token's work done up to the stage that holds it. The oldest goes first, as in the
 * pipeline, through the same stages as in a run. `undo` takes it all back, so that looking changes nothing.
 */
export class StageView {
  /** By stage: its thread, and what it has just done. */
  readonly threads: number[] = [];
  readonly work: string[] = [];
  /** The words whose presence bits are set, and whose value comes in the next cycle. */
  readonly unwritten: Set<number> = new Set();
  private readonly undoing: (() => void)[] = [];
  private readonly latches: Latches = new Latches();
  private readonly frameStages: FrameStages;
  private readonly units: FunctionUnits;

  constructor(
    private readonly image: Image,
    private readonly runtime: Runtime,
    private readonly pe: MonsoonProcessor,
    cycle: number,
    literals: number,
  ) {
    const { tokens } = runtime;
    const { resting } = tokens;
    this.undoing.push(() => {
      tokens.resting = resting;
    });
    this.frameStages = new FrameStages(this.latches, literals, runtime);
    this.units = new FunctionUnits(this.latches, runtime);
    for (let stage = STAGES - 1; stage >= 0; stage--) {
      const thread = (cycle - pe.lag - 1 - stage) & (STAGES - 1);
      this.threads[stage] = thread;
      try {
        this.work[stage] = pe.pipeline[thread] === NONE ? '' : this.advance(thread, stage);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.work[stage] = `exception: ${error.message}`;
      }
    }
  }

  undo(): void {
    for (const undo of this.undoing.reverse()) undo();
  }

  private describe(type: Type, value: number): string {
    return this.runtime.heap.describe(type, value);
  }

  private advance(thread: number, stage: Stage): string {
    const { latches, frameStages } = this;
    const { tokens, memory } = this.runtime;
    const token = this.pe.pipeline[thread];
    latches.load(token, tokens);
    latches.site = latches.code >> 1 < Wired.frame ? tokens.extra[token] : latches.code >> 1;
    const instruction = this.image.instructions[latches.code >> 1];
    if (stage === Stage.fetch) return instructionText(instruction, this.image).replace(/ +/g, ' ');

    const address = frameStages.effectiveAddress(instruction);
    const hasWord = instruction.opcode.addressing !== Addressing.none;
    if (stage === Stage.address) return hasWord ? `address ${address}` : 'no operand';

    const [state, type, value] = [memory.presence[address], memory.type[address], memory.value[address]];
    this.undoing.push(() => {
      [memory.presence[address], memory.type[address], memory.value[address]] = [state, type, value];
    });
    const { storeOp, next, action } = frameStages.presenceBits(instruction, address);
    if (stage === Stage.presence) {
      if (hasWord && storeOp >= StoreOp.write && state === State.empty) this.unwritten.add(address);
      return hasWord ? `${State[state]} → ${State[next]}` : 'no operand';
    }

    if (hasWord) frameStages.frameStore(storeOp, address);
    if (stage > Stage.store) return action ? this.compute(thread, stage, instruction, action) : 'bubble';
    if (!hasWord || storeOp === StoreOp.none) return 'no access';
    const [read, written] = [this.describe(type, value), this.describe(memory.type[address], memory.value[address])];
    if (storeOp === StoreOp.read) return `read ${read}`;
    return storeOp === StoreOp.write ? `write ${written}` : `exchange ${read} for ${written}`;
  }

  private compute(thread: number, stage: Stage, instruction: Instruction, action: Action): string {
    const { latches, units } = this;
    const { threads } = this.pe;
    threads.thread = thread;
    const restore = threads.save();
    this.undoing.push(() => {
      threads.thread = thread;
      restore();
    });
    units.sortOperands(instruction.registers, action, threads);
    if (stage === Stage.operands) {
      return `A = ${this.describe(latches.aType, latches.a)}, B = ${this.describe(latches.bType, latches.b)}`;
    }
    if (action.traps) return 'exception';
    // These change the machine, which they do as their token leaves.
    if (action.unit === Unit.control) return `control: ${ControlOp[action.op]}`;
    if (action.unit === Unit.alu && allocates(action.op)) return 'allocation';

    const enabled = units.operate(action, instruction.s) ? Enable.true : Enable.false;
    const result = `Y = ${this.describe(latches.yType, latches.y)}`;
    if (stage === Stage.operate) return result;
    const tags = [
      { enable: action.enable1, target: action.target1 },
      { enable: action.enable2, target: action.target2 },
    ].flatMap(({ enable, target }) =>
      enable === Enable.always || enable === enabled ? this.tags(target, instruction) : [],
    );
    return `${result}, ${tags.length > 0 ? `to ${tags.join(', ')}` : 'no token'}`;
  }

  private tags(target: Target, { dest1, dest2 }: Instruction): string[] {
    if (target > Target.dest2) return [target === Target.y ? 'Y' : Target[target]];
    const destination = target === Target.dest1 ? dest1 : dest2;
    return destination === NONE ? [] : [destinationText(destination)];
  }
}
