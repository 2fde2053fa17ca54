import type { Processor } from '../runtime/cluster.js';
import { TokenQueue } from '../runtime/tokens.js';
import type { StartEngine } from './engine.js';
import { Role } from './messages.js';
import { IDLE, Pipeline } from './pipeline.js';

/** For each setting of `multiplex`, the roles that each pipeline plays, most urgent first (Nikhil et al., §6.2). */
const SHARING: readonly (readonly (readonly Role[])[])[] = [
  [[Role.data], [Role.sync], [Role.memory]],
  [[Role.sync, Role.data], [Role.memory]],
  [[Role.memory, Role.sync, Role.data]],
];

/** A node: three queues, and up to three pipelines that serve them a whole thread at a time. */
export class StartNode implements Processor {
  /** By role. Messages always keep their order, which compiled code relies on. */
  readonly queues: TokenQueue[];
  readonly pipelines: Pipeline[];
  /** Whether the clock is sure to come to this node. */
  awake = false;
  private readonly roles: readonly (readonly Role[])[];

  constructor(
    private readonly engine: StartEngine,
    node: number,
  ) {
    const { tokens, settings, random } = engine.runtime;
    this.queues = [
      new TokenQueue(tokens, settings.order ?? 'lifo', random),
      new TokenQueue(tokens),
      new TokenQueue(tokens),
    ];
    this.roles = SHARING[settings.parameters.multiplex];
    this.pipelines = this.roles.map(() => new Pipeline(engine, node));
  }

  receive(token: number): void {
    const role = this.engine.messages.roleOf(token);
    const queue = this.queues[role];
    queue.push(token);
    if (queue.length > this.engine.longestQueues[role]) this.engine.longestQueues[role] = queue.length;
  }

  tick(): boolean {
    const { pipelines } = this;
    const { cycle } = this.engine;
    this.awake = true;
    // All take their work before any executes, so that what one sends is first seen in the following cycle.
    for (let i = 0; i < pipelines.length; i++) {
      const role = pipelines[i].pc === IDLE ? this.waitingRole(i) : -1;
      if (role >= 0) pipelines[i].begin(role, this.queues[role].pop());
    }
    for (const pipeline of pipelines) if (pipeline.pc !== IDLE && pipeline.resumesAt <= cycle) pipeline.step();
    for (let i = 0; i < pipelines.length; i++) {
      if (pipelines[i].pc === IDLE ? this.waitingRole(i) >= 0 : pipelines[i].resumesAt <= cycle + 1) return true;
    }
    this.awake = false;
    return false;
  }

  /** The most urgent of a pipeline's roles that has work, or -1. */
  private waitingRole(pipeline: number): number {
    const roles = this.roles[pipeline];
    for (let i = 0; i < roles.length; i++) if (this.queues[roles[i]].length > 0) return roles[i];
    return -1;
  }
}
