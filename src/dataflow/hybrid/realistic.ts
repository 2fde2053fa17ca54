import { ContinuationQueue } from '../quanta/continuation-queue.js';
import { Cluster, type Processor } from '../runtime/cluster.js';
import { multistage, Network } from '../runtime/network.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class } from '../runtime/statistics.js';
import { NONE } from '../runtime/tokens.js';
import { Datapath } from './datapath.js';
import { HybridEngine, type ProcessorState } from './engine.js';
import type { HybridCode } from './instructions.js';

/** Runs one continuation until it suspends or ends, and then the next in its queue. */
class HybridProcessor implements Processor {
  readonly datapath: Datapath;
  readonly queue: ContinuationQueue;
  /** Whether the clock is sure to come to this processor. */
  awake = false;
  /** The cycles that an abort has yet to waste. */
  private bubbles = 0;
  private readonly abortCycles: number;

  constructor(private readonly machine: HybridEngine) {
    this.datapath = new Datapath(machine);
    this.queue = new ContinuationQueue(machine.runtime);
    this.abortCycles = machine.runtime.settings.parameters.abort;
  }

  tick(): boolean {
    const { datapath, queue } = this;
    if (datapath.owed > 0) {
      datapath.owed--;
      this.bubbles = 1;
    } else if (this.bubbles === 0) {
      if (datapath.active === NONE && queue.length > 0) datapath.resume(queue.pop());
      if (datapath.active !== NONE) {
        if (datapath.aborts()) this.bubbles = this.abortCycles;
        else datapath.execute();
      }
    }
    if (this.bubbles > 0) {
      this.bubbles--;
      this.machine.runtime.statistics.mix[Class.bubble]++;
    }
    this.awake = datapath.active !== NONE || queue.length > 0 || this.bubbles + datapath.owed > 0;
    return this.awake;
  }

  receive(token: number): void {
    this.awake = true;
    this.machine.latest = this.machine.runtime.tokens.code[token];
    this.machine.storage.accept(token);
  }
}

/** So many processors, each of which executes one instruction a cycle, on a network with latency. */
export class RealisticEngine extends HybridEngine {
  private readonly cluster: Cluster<HybridProcessor>;

  constructor(code: HybridCode, runtime: Runtime) {
    super(code, runtime);
    const { pes, latency, parameters } = runtime.settings;
    this.cluster = new Cluster(pes, new Network(multistage(pes), latency, runtime.statistics, parameters));
    for (let pe = 0; pe < pes; pe++) this.cluster.nodes.push(new HybridProcessor(this));
  }

  get cycle(): number {
    return this.cluster.cycle;
  }

  run(until: number, effort: number): boolean {
    return this.cluster.run(until, effort);
  }

  enable(continuation: number): void {
    const { memory, tokens } = this.runtime;
    const pe = memory.home[tokens.frame[continuation]];
    const processor = this.cluster.nodes[pe];
    processor.queue.push(continuation);
    if (!processor.awake) this.cluster.schedule(0, pe, NONE);
    processor.awake = true;
  }

  send(from: number, to: number, token: number): void {
    this.cluster.send(from, to, token);
  }

  notePut(frame: number, cell: number, value: number): void {
    this.cluster.nodes[this.runtime.memory.home[frame]].queue.notePut(frame, cell, value);
  }

  protected stateOf(pe: number, rows: number): ProcessorState {
    const { datapath, queue } = this.cluster.nodes[pe];
    const running = datapath.active === NONE ? [] : [datapath];
    return { running, enabled: queue.front(rows), queueLength: queue.length, arriving: this.cluster.inFlight(pe) };
  }
}
