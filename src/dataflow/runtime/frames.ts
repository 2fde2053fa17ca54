import { IntList } from '../../base/int-list.js';
import { withCommas } from '../../base/text.js';
import { Fault } from './fault.js';
import { type Memory, Presence } from './memory.js';
import { Type } from './values.js';

/** Activation frames. Word 0 names the frame's code block, and is full while the frame is in use. */
export class FramePool {
  live = 0;
  peak = 0;
  allocated = 0;
  private readonly all: IntList = new IntList();
  /** Released frames, by size. */
  private readonly free: IntList[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly limit: number,
  ) {}

  /** An empty frame on a node. `size` includes word 0. */
  allocate(block: number, size: number, node: number): number {
    if (this.live === this.limit) {
      throw new Fault(
        `out of frames: more than ${withCommas(this.limit)} activations at once`,
        'look for a recursion that never ends, bound a loop, or raise --max-frames',
      );
    }
    const { memory } = this;
    const free = this.free[size];
    const frame = free !== undefined && free.length > 0 ? free.pop() : this.fresh(size);
    memory.write(frame, Type.frame, block);
    memory.home[frame] = node;
    this.allocated++;
    if (++this.live > this.peak) this.peak = this.live;
    return frame;
  }

  /** Clears the frame's constants. A token that still waits in it is a fault of the code that ran there. */
  release(frame: number, size: number): void {
    const { presence } = this.memory;
    for (let address = frame; address < frame + size; address++) {
      // Monsoon has further states, which count tokens.
      if (presence[address] === Presence.waiting || presence[address] > Presence.deferred)
        throw new Fault('a frame was released while a token waited in it');
      presence[address] = Presence.empty;
    }
    this.free[size].push(frame);
    this.live--;
  }

  blockOf(frame: number): number {
    return this.memory.value[frame] | 0;
  }

  /** The frames in use, up to so many. */
  inUse(most: number = this.live): number[] {
    const frames: number[] = [];
    for (const frame of this.all.view()) {
      if (frames.length >= most) break;
      if (this.memory.presence[frame] === Presence.full) frames.push(frame);
    }
    return frames;
  }

  private fresh(size: number): number {
    const frame = this.memory.allocate(size);
    this.free[size] ??= new IntList();
    this.all.push(frame);
    return frame;
  }
}
