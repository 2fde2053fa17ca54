import type { Budget } from '../base/budget.js';
import { FALSE } from '../logic/aig.js';
import type { Status } from '../logic/prove/proof.js';
import { Runner, wordOf } from './runner.js';
import { reduce, type System, type Trace } from './system.js';

/** The bad literals of a system as the engines work on them. A target is known by its index in `original.bad`. */
export class Targets {
  /** The simplest system yet in which the open targets behave as they do in the original. */
  system: System;
  readonly statuses: Status[];
  /** For each refuted target, a trace whose last cycle is its first to hit the target. */
  readonly traces: Map<number, Trace> = new Map();
  /** No open target is hit in this many first cycles. */
  safeCycles = 0;
  /** From the id of a state variable to the id of one that it always equals, or to -1 for the constant 0. */
  private readonly merged: Map<number, { readonly id: number; readonly inverted: number }> = new Map();

  constructor(
    readonly original: System,
    private readonly budget: Budget,
  ) {
    this.statuses = original.bad.map(() => 'undecided');
    this.system = original;
    this.simplify();
  }

  open(): number[] {
    return this.statuses.flatMap((status, target) => (status === 'undecided' ? target : []));
  }

  count(status: Status): number {
    return this.statuses.filter((each) => each === status).length;
  }

  get settled(): boolean {
    return !this.statuses.includes('undecided');
  }

  prove(target: number): void {
    if (this.statuses[target] === 'refuted') throw new Error(`target ${target} was proved after it was refuted`);
    this.statuses[target] = 'proved';
  }

  /** Refutes every target that a trace hits in the original system, and returns whether there was one. */
  replay(trace: Trace): boolean {
    const runner = new Runner(this.original, this.budget);
    let hit = false;
    for (const [cycle, inputs] of trace.entries()) {
      for (let i = 0; i < inputs.length; i++) runner.inputs[i] = -inputs[i];
      runner.evaluate();
      for (const [target, literal] of this.original.bad.entries()) {
        if (wordOf(runner.values, literal) === 0) continue;
        if (this.statuses[target] === 'proved') throw new Error(`target ${target} was proved, but is refuted`);
        hit = true;
        this.statuses[target] = 'refuted';
        if (cycle + 1 < (this.traces.get(target)?.length ?? Infinity))
          this.traces.set(target, trace.slice(0, cycle + 1));
      }
      runner.advance();
    }
    return hit;
  }

  /** `replay`, for a trace that an engine vouches for. */
  refute(trace: Trace): void {
    if (!this.replay(trace)) throw new Error('an engine gave a trace that refutes nothing');
  }

  /** Drops the logic of the decided targets, and merges each node of `system` with the literal that it always equals. */
  simplify(equal?: Int32Array): void {
    const { state, inputCount, bad } = this.system;
    for (const [i, { id }] of equal ? state.entries() : []) {
      const literal = equal?.[1 + inputCount + i] ?? FALSE;
      const other = literal >> 1 === 0 ? -1 : state[(literal >> 1) - 1 - inputCount].id;
      if (other !== id) this.merged.set(id, { id: other, inverted: literal & 1 });
    }
    const open = bad.map((literal, target) => (this.statuses[target] === 'undecided' ? literal : FALSE));
    this.system = reduce({ ...this.system, bad: open }, equal);
    for (const target of this.open()) if (this.system.bad[target] === FALSE) this.prove(target);
  }

  /** The first state variable that this one is proved to follow in every reachable state; -1 stands for the constant 0. */
  leader(id: number): { id: number; inverted: number } {
    const leader = { id, inverted: 0 };
    for (let link = this.merged.get(id); link; link = this.merged.get(link.id)) {
      leader.id = link.id;
      leader.inverted ^= link.inverted;
    }
    return leader;
  }
}
