import type { Node } from '../graph/graph.js';
import { isArithmetic } from './operators.js';

/** The instruction classes of Culler and Papadopoulos, §5. A bubble is a first operand, which only waits. */
export enum Class {
  identity,
  arithmetic,
  fetch,
  store,
  other,
  bubble,
}

export function classOf(node: Node): Class {
  switch (node.op) {
    case 'compute':
      return isArithmetic(node.operator) ? Class.arithmetic : Class.other;
    case 'fetch':
    case 'take':
      return Class.fetch;
    case 'store':
    case 'put':
      return Class.store;
    case 'param':
    case 'receive':
    case 'gate':
    case 'join':
      return Class.identity;
    default:
      return Class.other;
  }
}

/** The counters that every machine keeps. */
export class Statistics {
  readonly mix: Float64Array = new Float64Array(Class.bubble + 1);
  /** Reads that wait now, the most that waited at once, and all that ever had to. */
  deferred = 0;
  peakDeferred = 0;
  deferrals = 0;
  messages = 0;
  hops = 0;
  /** Cycles that messages spent waiting for busy links. */
  blocked = 0;
  /** Cycles that processors stood still because the network had no room for their messages. */
  stalled = 0;
  /** Requests for frames, heap space and loop counters, and the cycles charged beyond the instructions that made them. */
  managerRequests = 0;
  managerCycles = 0;

  get instructions(): number {
    const { mix } = this;
    return mix[Class.identity] + mix[Class.arithmetic] + mix[Class.fetch] + mix[Class.store] + mix[Class.other];
  }

  defer(): void {
    this.deferrals++;
    if (++this.deferred > this.peakDeferred) this.peakDeferred = this.deferred;
  }
}

const MAX_SAMPLES = 512;

/** A run over time, in equal steps. The last step may be cut short. */
export interface Profile {
  readonly cyclesPerStep: number;
  /** The instructions executed in each step. */
  readonly instructions: readonly number[];
  /** The frames in use at the end of each step. */
  readonly frames: readonly number[];
}

/** A profile whose unit of time is a step of the computation, and the number of those. */
export interface StepProfile {
  readonly count: number;
  readonly profile: Profile;
}

/** Keeps a profile small by doubling its step whenever it is full. */
export class ProfileRecorder implements Profile {
  cyclesPerStep = 1;
  instructions: number[] = [];
  frames: number[] = [];
  private counted = 0;

  /** The cycle at which the current step ends. */
  get due(): number {
    return (this.instructions.length + 1) * this.cyclesPerStep;
  }

  record(totalInstructions: number, frames: number): void {
    this.instructions.push(totalInstructions - this.counted);
    this.frames.push(frames);
    this.counted = totalInstructions;
    if (this.instructions.length < MAX_SAMPLES) return;
    this.instructions = this.instructions.flatMap((count, i, all) => (i % 2 === 1 ? [all[i - 1] + count] : []));
    this.frames = this.frames.filter((_, i) => i % 2 === 1);
    this.cyclesPerStep *= 2;
  }

  /** The profile so far, with what the unfinished step holds. */
  snapshot(totalInstructions: number, frames: number): Profile {
    const open = totalInstructions > this.counted;
    return {
      cyclesPerStep: this.cyclesPerStep,
      instructions: [...this.instructions, ...(open ? [totalInstructions - this.counted] : [])],
      frames: [...this.frames, ...(open ? [frames] : [])],
    };
  }
}
