// Papadopoulos, §6.5: with one stack to pop and one to push, the real pipeline works through the steps of an ideal machine.
import type { Cluster } from '../runtime/cluster.js';
import type { Runtime } from '../runtime/runtime.js';
import { ProfileRecorder, type StepProfile } from '../runtime/statistics.js';
import { NONE, TokenQueue } from '../runtime/tokens.js';
import type { Executor } from './datapath.js';
import { MonsoonProcessor, STAGES } from './processor.js';

/** Nothing recirculates. Tokens enter only from the stack of this step, and the usual queues gather those of the next. */
export class TwoStackProcessor extends MonsoonProcessor {
  readonly current: TokenQueue;
  /** The registers that a token would have kept by recirculating. */
  private readonly saved: Map<number, () => void> = new Map();

  constructor(id: number, datapath: Executor, cluster: Cluster<MonsoonProcessor>, runtime: Runtime) {
    super(id, datapath, cluster, runtime);
    this.current = new TokenQueue(runtime.tokens);
  }

  override tick(): boolean {
    const { threads, pipeline } = this;
    const thread = (this.clock.cycle - this.lag) & (STAGES - 1);
    threads.thread = thread;
    if (pipeline[thread] !== NONE) {
      const result = this.datapath.execute(pipeline[thread], this);
      if (result !== NONE) this.user.push(result);
      if (result !== NONE && threads.written[thread] !== 0) this.saved.set(result, threads.save());
      this.notePeaks();
    }
    const token = this.current.length > 0 ? this.current.pop() : NONE;
    pipeline[thread] = token;
    this.occupied &= ~(1 << thread);
    if (token !== NONE) {
      this.occupied |= 1 << thread;
      this.dequeued++;
      threads.written[thread] = 0;
      this.saved.get(token)?.();
      this.saved.delete(token);
    }
    return this.occupied > 0;
  }

  /** What the user queue holds is for the next step. */
  override runAhead(): void {}

  override quietFor(): number {
    return 0;
  }

  /** Starts the next step, and says whether this processor has a part in it. */
  swap(): boolean {
    for (const queue of [this.arrivals, this.system, this.user]) {
      while (queue.length > 0) this.current.append(queue.pop());
    }
    return this.current.length > 0;
  }
}

/** Swaps every processor's stacks when all have emptied theirs and the network is still, and counts the steps. */
export class StepClock {
  count = 0;
  /** The most instructions of one step. */
  widest = 0;
  private readonly profile: ProfileRecorder = new ProfileRecorder();
  private before = 0;
  private isOpen = false;

  constructor(
    private readonly processors: readonly TwoStackProcessor[],
    private readonly cluster: Cluster<MonsoonProcessor>,
    private readonly runtime: Runtime,
  ) {}

  /** Ends a step, and says whether there is another. */
  turn(): boolean {
    const { statistics, frames } = this.runtime;
    this.widest = Math.max(this.widest, statistics.instructions - this.before);
    this.before = statistics.instructions;
    if (this.isOpen && this.count === this.profile.due) this.profile.record(this.before, frames.live);
    const busy = this.processors.filter((pe) => pe.swap());
    for (const { id } of busy) this.cluster.schedule(0, id, NONE);
    this.isOpen = busy.length > 0;
    if (this.isOpen) this.count++;
    return this.isOpen;
  }

  snapshot(): StepProfile {
    const { statistics, frames } = this.runtime;
    return { count: this.count, profile: this.profile.snapshot(statistics.instructions, frames.live) };
  }
}
