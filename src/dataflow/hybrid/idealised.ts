import { NONE } from '../runtime/tokens.js';
import { Datapath } from './datapath.js';
import { HybridEngine, type ProcessorState } from './engine.js';

/** Iannucci's idealised model (§4): a processor for every continuation, no latency, and no time lost to an abort. */
export class IdealisedEngine extends HybridEngine {
  cycle = 0;
  private running: Datapath[] = [];
  private readonly idle: Datapath[] = [];
  private readonly enabled: number[] = [];
  private widest = 0;

  run(until: number, effort: number): boolean {
    for (let spent = 0; this.cycle < until && spent < effort; this.cycle++) {
      for (const continuation of this.enabled.splice(0)) {
        const datapath = this.idle.pop() ?? new Datapath(this);
        datapath.resume(continuation);
        this.running.push(datapath);
      }
      // All look at their operands before any executes, so that a result is first seen in the following cycle.
      this.keep((datapath) => !datapath.aborts());
      if (this.running.length === 0) return false;
      spent += this.running.length;
      this.widest = Math.max(this.widest, this.running.length);
      for (const datapath of this.running) datapath.execute();
      this.keep(({ active }) => active !== NONE);
    }
    return this.running.length + this.enabled.length > 0;
  }

  enable(continuation: number): void {
    this.enabled.push(continuation);
  }

  send(_from: number, _to: number, token: number): void {
    this.storage.accept(token);
  }

  /** Every continuation runs, so none can be starved. */
  notePut(): void {}

  override details(): Record<string, number> {
    return { ...super.details(), criticalPath: this.cycle, peakParallelism: this.widest };
  }

  protected stateOf(pe: number): ProcessorState {
    const { memory, tokens } = this.runtime;
    const enabled = this.enabled.filter((continuation) => memory.home[tokens.frame[continuation]] === pe);
    return {
      running: this.running.filter(({ node }) => node === pe),
      enabled,
      queueLength: enabled.length,
      arriving: [],
    };
  }

  private keep(goesOn: (datapath: Datapath) => boolean): void {
    const kept: Datapath[] = [];
    for (const datapath of this.running) (goesOn(datapath) ? kept : this.idle).push(datapath);
    this.running = kept;
  }
}
