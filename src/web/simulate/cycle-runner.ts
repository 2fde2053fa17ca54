import type { Progress } from '../../base/budget.js';
import { withCommas } from '../../base/text.js';
import type { Net } from '../../netlist/model.js';
import type { StepModel } from '../../netlist/step-model.js';
import { LANES, laneOf, ROW_BYTES } from '../../sim/assembly.js';
import { streamKernel } from '../../sim/compile.js';
import { Engine } from '../../sim/engine.js';
import { oscillation } from '../../sim/hazards.js';
import { isStateless } from '../../sim/kernel.js';
import type { WordArray } from '../../sim/memories.js';
import { describeNet } from '../../sim/signals.js';
import type { VectorSource } from './sources.js';

/** The circuit in one cycle, before the clock's edge. */
export interface Instant {
  /** 0 or 1 for each watched net. */
  readonly values: Uint8Array;
  readonly memories: readonly WordArray[];
  /** The shared nets whose drivers disagree. */
  readonly contention: readonly string[];
}

/** A compiled circuit that runs on from where it is, and goes back by starting again. */
export class CycleRunner {
  readonly engine: Engine;
  /** The row of the results that holds the first watched net. */
  readonly firstRow: number;
  private readonly block: Uint8Array;
  private source: VectorSource | undefined;
  /** The cycles that have been run. */
  private position = 0;
  private latest: (Instant & { readonly cycle: number }) | undefined;

  constructor(
    private readonly model: StepModel,
    private readonly watched: readonly Net[],
    private readonly onProgress: Progress,
  ) {
    this.engine = new Engine(streamKernel(model, {}, watched));
    this.firstRow = model.outputs.length + model.conflicts.length;
    this.block = new Uint8Array(this.engine.inputs.length);
  }

  /** Runs from the start, and tells `observe` of each block while the engine holds its results. */
  runAll(source: VectorSource, cycles: number, observe: (block: number, count: number) => void): void {
    this.restart(source);
    this.runTo(source, cycles, observe);
  }

  at(source: VectorSource, cycle: number): Instant {
    if (source === this.source && this.latest?.cycle === cycle) return this.latest;
    if (source !== this.source || cycle < this.position) this.restart(source);
    if (isStateless(this.model) && this.model.writes.length === 0) this.position = cycle;
    this.runTo(source, cycle);
    const memories = (this.engine.ports?.lanes[0] ?? []).map((array) => array.copy());
    this.runTo(source, cycle + 1);
    const { results } = this.engine;
    const { conflicts, outputs, netlist } = this.model;
    this.latest = {
      cycle,
      memories,
      values: Uint8Array.from(this.watched, (_, i) => laneOf(results, this.firstRow + i, 0)),
      contention: conflicts
        .filter((_, i) => laneOf(results, outputs.length + i, 0))
        .map(({ net }) => describeNet(netlist, net)),
    };
    return this.latest;
  }

  private restart(source: VectorSource): void {
    this.engine.reset();
    [this.source, this.position, this.latest] = [source, 0, undefined];
  }

  private runTo(source: VectorSource, end: number, observe?: (block: number, count: number) => void): void {
    const { engine } = this;
    while (this.position < end) {
      const [block, lane] = [Math.floor(this.position / LANES), this.position % LANES];
      const count = Math.min(end - this.position, LANES - lane);
      this.load(source, block, lane, count);
      const settled = engine.run(count);
      if (settled < count) {
        this.source = undefined;
        throw oscillation(`in cycle ${withCommas(this.position + settled)}`);
      }
      this.position += count;
      observe?.(block, count);
      this.onProgress(this.position, end);
    }
  }

  /** Puts `count` vectors of a block, from `lane` on, in the engine's first lanes. */
  private load(source: VectorSource, block: number, lane: number, count: number): void {
    const { inputs } = this.engine;
    source.fill(block, lane === 0 ? inputs : this.block);
    if (lane === 0) return;
    inputs.fill(0);
    for (let row = 0; row < inputs.length / ROW_BYTES; row++) {
      for (let i = 0; i < count; i++)
        inputs[row * ROW_BYTES + (i >> 3)] |= laneOf(this.block, row, lane + i) << (i & 7);
    }
  }
}

/** The number that some bits spell, highest first. */
export function numberOf(bits: Iterable<number>): bigint {
  return BigInt(`0b0${[...bits].join('')}`);
}
