import { ContinuationQueue } from '../quanta/continuation-queue.js';
import type { Processor } from '../runtime/cluster.js';
import { TokenQueue } from '../runtime/tokens.js';
import type { StartEngine } from './engine.js';
import { Role } from './messages.js';
import { IDLE, Pipeline } from './pipeline.js';

const DATA = 1 << Role.data;
const SYNC = 1 << Role.sync;
const MEMORY = 1 << Role.memory;

/** For each setting of `multiplex`, the roles of each pipeline (Nikhil et al., §6.2). A higher bit is more urgent. */
const SHARING: readonly (readonly number[])[] = [[DATA, SYNC, MEMORY], [DATA | SYNC, MEMORY], [DATA | SYNC | MEMORY]];

/** A node: three queues, and up to three pipelines that serve them a whole thread at a time. */
export class StartNode implements Processor {
  /** By role. Messages always keep their order, which compiled code relies on. */
  readonly queues: TokenQueue[];
  readonly continuations: ContinuationQueue;
  readonly pipelines: Pipeline[];
  /** Whether the clock is sure to come to this node. */
  awake = false;
  /** One bit for each role whose queue holds something. */
  private waiting = 0;
  private readonly roles: readonly number[];

  constructor(
    private readonly engine: StartEngine,
    node: number,
  ) {
    const { tokens, settings } = engine.runtime;
    this.continuations = new ContinuationQueue(engine.runtime);
    this.queues = [this.continuations, new TokenQueue(tokens), new TokenQueue(tokens)];
    this.roles = SHARING[settings.parameters.multiplex];
    this.pipelines = this.roles.map(() => new Pipeline(engine, node));
  }

  receive(token: number): void {
    const role = this.engine.messages.roleOf(token);
    const queue = this.queues[role];
    queue.push(token);
    this.waiting |= 1 << role;
    if (queue.length > this.engine.longestQueues[role]) this.engine.longestQueues[role] = queue.length;
  }

  tick(): boolean {
    const { pipelines } = this;
    const { cycle } = this.engine.cluster;
    let goesOn = false;
    this.awake = true;
    // All take their work before any executes, so that what one sends is first seen in the following cycle.
    if (this.waiting !== 0) this.dispatch();
    for (let i = 0; i < pipelines.length; i++) {
      const pipeline = pipelines[i];
      if (pipeline.pc === IDLE) continue;
      if (pipeline.owed > 0) pipeline.manage();
      else if (pipeline.resumesAt <= cycle) pipeline.step();
      if (pipeline.pc !== IDLE && pipeline.resumesAt <= cycle + 1) goesOn = true;
    }
    this.awake = goesOn || this.canDispatch();
    return this.awake;
  }

  private canDispatch(): boolean {
    const { pipelines } = this;
    for (let i = 0; i < pipelines.length; i++)
      if (pipelines[i].pc === IDLE && this.waiting & this.roles[i]) return true;
    return false;
  }

  /** Gives each idle pipeline the first item of its most urgent queue. */
  private dispatch(): void {
    const { pipelines, queues } = this;
    for (let i = 0; i < pipelines.length; i++) {
      const ready = this.waiting & this.roles[i];
      if (ready === 0 || pipelines[i].pc !== IDLE) continue;
      const role = 31 - Math.clz32(ready);
      pipelines[i].begin(role, queues[role].pop());
      if (queues[role].length === 0) this.waiting &= ~(1 << role);
    }
  }
}
