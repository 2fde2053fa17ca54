import { type Network, Timetable } from './network.js';
import { NONE } from './tokens.js';

/** One node of a machine. */
export interface Processor {
  /** Does one cycle's work. Returns false if it has nothing to do until a token or an alarm wakes it. */
  tick(): boolean;
  receive(token: number): void;
  /** For how many cycles after this one a tick would do nothing, unless a token comes. */
  quietFor?(): number;
  /**
   * For the only node of a machine, which sends nothing. It ticks on from the cycle after this one, up to cycle `last`,
   * as long as it has work queued, and leaves the clock at the cycle of its last tick.
   */
  runAhead?(last: number): void;
  /** Takes the place of a tick while the network has no room for a message that the node has sent. */
  hold?(): void;
}

/** The clock of a machine. It visits only the nodes that have work, and leaps over cycles in which none has. */
export class Cluster<Node extends Processor> {
  /** The cycles that have passed, which during a tick is the number of the current one, from 0. */
  cycle = 0;
  readonly nodes: Node[] = [];
  private readonly timetable: Timetable = new Timetable();
  private readonly awake: Int32Array;
  private readonly isAwake: Uint8Array;
  private awakeCount = 0;
  /** For each node, the cycle in which its last message finds room in the network. */
  private readonly heldUntil: Float64Array;

  constructor(
    size: number,
    private readonly network: Network,
  ) {
    this.awake = new Int32Array(size);
    this.isAwake = new Uint8Array(size);
    this.heldUntil = new Float64Array(size);
  }

  /** Sends a token across the network, to another node. */
  send(from: number, to: number, token: number): void {
    this.timetable.add(this.network.arrival(from, to, this.cycle), to, token);
    if (this.network.entered > this.heldUntil[from]) this.heldUntil[from] = this.network.entered;
  }

  /** Hands a token to a node so many cycles from now, without the network. With `NONE` it is just an alarm. */
  schedule(delay: number, node: number, token: number): void {
    this.timetable.add(this.cycle + delay, node, token);
  }

  /** The tokens on their way to a node. */
  inFlight(node: number): { cycle: number; token: number }[] {
    return this.timetable.dueAt(node).filter(({ token }) => token !== NONE);
  }

  /** As `Engine.run`, with effort counted in ticks. */
  run(until: number, effort: number): boolean {
    const { timetable } = this;
    for (let spent = 0; this.cycle < until && spent < effort; this.cycle++) {
      if (this.awakeCount === 0) {
        if (timetable.length === 0) return false;
        this.cycle = Math.max(this.cycle, Math.min(until, timetable.firstCycle));
        if (this.cycle === until) break;
      }
      if (timetable.length > 0) this.deliver();
      if (this.network.buffer > 0) spent += this.tickUnheld();
      else spent += this.awakeCount === 1 ? this.tickAlone(until, effort - spent) : this.tickAll();
    }
    return this.awakeCount > 0 || timetable.length > 0;
  }

  private deliver(): void {
    const { timetable } = this;
    while (timetable.firstCycle <= this.cycle) {
      const node = timetable.firstNode;
      const token = timetable.pop();
      if (token !== NONE) this.nodes[node].receive(token);
      if (this.isAwake[node] === 0) this.awake[this.awakeCount++] = node;
      this.isAwake[node] = 1;
    }
  }

  /** Ticks the only node that is awake until a token is due, leaping over the gaps in its work. Gives the ticks. */
  private tickAlone(until: number, effort: number): number {
    const { timetable } = this;
    const node = this.nodes[this.awake[0]];
    let ticks = 1;
    for (; node.tick(); ticks++, this.cycle++) {
      const last = (timetable.length > 0 ? Math.min(until, timetable.firstCycle) : until) - 1;
      if (node.runAhead && this.awake.length === 1) {
        const from = this.cycle;
        node.runAhead(Math.min(last, from + effort - ticks));
        ticks += this.cycle - from;
      }
      const quiet = node.quietFor?.() ?? 0;
      if (quiet > 0) this.cycle = Math.max(this.cycle, Math.min(this.cycle + quiet, last));
      if (this.cycle >= last || ticks >= effort) return ticks;
    }
    this.isAwake[this.awake[0]] = 0;
    this.awakeCount = 0;
    return ticks;
  }

  /** As `tickAll`, for a network whose buffers can fill. */
  private tickUnheld(): number {
    const { awake, awakeCount, nodes } = this;
    let kept = 0;
    for (let i = 0; i < awakeCount; i++) {
      const node = awake[i];
      const isHeld = this.heldUntil[node] > this.cycle;
      if (isHeld) {
        this.network.statistics.stalled++;
        nodes[node].hold?.();
      }
      if (isHeld || nodes[node].tick()) awake[kept++] = node;
      else this.isAwake[node] = 0;
    }
    this.awakeCount = kept;
    return awakeCount;
  }

  private tickAll(): number {
    const { awake, awakeCount, nodes } = this;
    let kept = 0;
    for (let i = 0; i < awakeCount; i++) {
      const node = awake[i];
      if (nodes[node].tick()) awake[kept++] = node;
      else this.isAwake[node] = 0;
    }
    this.awakeCount = kept;
    return awakeCount;
  }
}
