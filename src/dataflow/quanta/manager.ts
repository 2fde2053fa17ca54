import type { Block } from '../graph/graph.js';
import type { Runtime } from '../runtime/runtime.js';
import { loopsToWiden, Registry, Throttle } from '../runtime/throttle.js';
import { NONE } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';
import { LoopSlot } from './layout.js';

/** What the manager needs to know of a code block. */
export interface FrameKind extends Pick<Block, 'loop' | 'constants'> {
  readonly size: number;
}

export function frameKind(block: Block, size: number): FrameKind {
  return { loop: block.loop, constants: block.constants, size };
}

class LoopRun extends Throttle {
  /** Frames whose iterations have ended, with the constants still in them. */
  readonly spare: number[] = [];
  /** The iterations that have begun. */
  begun = 1;
}

/** Allocates frames, and bounds loops. It decides at once, on whichever node it is asked, and `charge` says what that costs. */
export class Manager {
  private readonly loops: Registry<LoopRun> = new Registry();

  constructor(
    private readonly runtime: Runtime,
    private readonly kinds: readonly FrameKind[],
    /** Whether the code resets an iteration's frame itself, so that the loop can use it again as it is. */
    private readonly recycles: boolean,
    /** Answers a request to go on. `next` is the following iteration's frame, or `NONE` at the end of the loop. */
    private readonly grant: (request: number, next: number) => void,
  ) {}

  /** Counts a request, and gives the cycles for which the processor that made it must work on it. */
  charge(): number {
    const { statistics, settings } = this.runtime;
    statistics.managerRequests++;
    statistics.managerCycles += settings.parameters.manager;
    return settings.parameters.manager;
  }

  /** A frame for a call that node `from` makes. For a loop, the value is its bound. */
  open(block: number, from: number, type: Type, value: number): number {
    const { runtime } = this;
    const { size, loop } = this.kinds[block];
    const frame = runtime.frames.allocate(block, size, runtime.place(from, loop));
    if (loop) {
      const run = new LoopRun(loop, runtime.boundOf(loop, type, value));
      runtime.memory.write(frame + LoopSlot.record, Type.int, this.loops.add(run));
    }
    return frame;
  }

  /** Takes a token that holds an iteration's frame and predicate, and grants it once the bound allows. */
  admit(request: number): void {
    const { tokens, alu } = this.runtime;
    const frame = tokens.frame[request];
    const goesOn = alu.test(tokens.type[request], tokens.value[request]);
    const loop = this.loopOf(frame);
    if (loop.open) this.grant(request, goesOn ? this.follow(frame, loop) : NONE);
    else loop.parked = request;
  }

  /** Ends an iteration, and takes its frame. The last keeps its frame, to signal the caller, and is told so. */
  retire(frame: number): boolean {
    const loop = this.loopOf(frame);
    const parked = loop.retire();
    if (loop.running === 0) return true;
    if (this.recycles && !loop.facts.spread) loop.spare.push(frame);
    else this.free(frame);
    if (parked !== NONE) this.admit(parked);
    return false;
  }

  /** Ends a call or a whole loop. */
  release(frame: number): void {
    const { frames, memory } = this.runtime;
    if (this.kinds[frames.blockOf(frame)].loop) {
      for (const spare of this.loopOf(frame).spare) this.free(spare);
      this.loops.remove(memory.value[frame + LoopSlot.record]);
    }
    this.free(frame);
  }

  /** The requests that wait at their loops' bounds. */
  parked(): number[] {
    return this.stalled().map(({ parked }) => parked);
  }

  /** As `Engine.widen`. */
  widen(): boolean {
    const loops = loopsToWiden(this.stalled());
    for (const loop of loops) this.admit(loop.widen());
    return loops.length > 0;
  }

  private stalled(): LoopRun[] {
    return this.loops.all().filter(({ parked }) => parked !== NONE);
  }

  private loopOf(frame: number): LoopRun {
    return this.loops.get(this.runtime.memory.value[frame + LoopSlot.record] | 0);
  }

  private free(frame: number): void {
    const { frames } = this.runtime;
    frames.release(frame, this.kinds[frames.blockOf(frame)].size);
  }

  private follow(frame: number, loop: LoopRun): number {
    const next = loop.spare.pop() ?? this.copy(frame, loop);
    this.runtime.memory.write(frame + LoopSlot.next, Type.tag, next);
    loop.running++;
    loop.begun++;
    return next;
  }

  private copy(frame: number, { facts, begun }: LoopRun): number {
    const { frames, memory } = this.runtime;
    const block = frames.blockOf(frame);
    const { size, constants } = this.kinds[block];
    const node = memory.home[frame];
    const copy = frames.allocate(block, size, facts.spread ? this.runtime.placeIteration(node, begun) : node);
    for (let slot: number = LoopSlot.record; slot < LoopSlot.constants + constants.length; slot++) {
      memory.write(copy + slot, memory.type[frame + slot], memory.value[frame + slot]);
    }
    return copy;
  }
}
