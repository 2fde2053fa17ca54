import type { Span } from '../../base/source.js';
import { parameterSlot } from '../quanta/layout.js';
import type { Engine, Panel, Wait } from '../runtime/machine.js';
import type { Runtime } from '../runtime/runtime.js';
import type { Literal } from '../runtime/values.js';
import type { Datapath, Surroundings } from './datapath.js';
import { hybridPanels, hybridWaits } from './inspect.js';
import type { HybridCode } from './instructions.js';
import { Storage } from './storage.js';

/** What a processor is doing, for whoever looks into the machine. */
export interface ProcessorState {
  readonly running: readonly Datapath[];
  readonly enabled: readonly number[];
  readonly queueLength: number;
  readonly arriving: readonly { readonly cycle: number; readonly token: number }[];
}

/** The hybrid machine but for its scheduling, which is realistic or idealised. */
export abstract class HybridEngine implements Engine, Surroundings {
  readonly storage: Storage;
  readonly deadlockHint: string | undefined;
  latest = 0;
  aborts = 0;
  runs = 0;

  constructor(
    readonly code: HybridCode,
    readonly runtime: Runtime,
  ) {
    this.deadlockHint =
      code.method === 'single'
        ? 'a quantum may be holding back the very instruction that it waits for; try another --partition'
        : undefined;
    this.storage = new Storage(code, runtime, this);
  }

  abstract readonly cycle: number;
  abstract run(until: number, effort: number): boolean;
  abstract enable(continuation: number): void;
  abstract send(from: number, to: number, token: number): void;
  abstract notePut(frame: number, cell: number, value: number): void;
  protected abstract stateOf(pe: number, rows: number): ProcessorState;

  /** Starts the entry block on processor 0. */
  boot(args: readonly Literal[]): this {
    const frame = this.runtime.frames.allocate(0, this.code.blocks[0].size, 0);
    for (const [index, { type, value }] of args.entries())
      this.storage.write(frame + parameterSlot(index), type, value);
    this.enable(this.storage.rootOf(frame));
    return this;
  }

  widen(): boolean {
    return this.storage.manager.widen();
  }

  site(): Span | undefined {
    return this.code.instructions[this.latest].origin.span;
  }

  waits(): Wait[] {
    return hybridWaits(this);
  }

  inspect(pe: number, rows: number): Panel[] {
    return hybridPanels(this, this.stateOf(pe, rows), pe, rows);
  }

  details(): Record<string, number> {
    const { instructions } = this.runtime.statistics;
    const hundredths = (value: number): number => Math.round(100 * value) / 100;
    return {
      aborts: this.aborts,
      abortPercent: hundredths((100 * this.aborts) / Math.max(1, instructions)),
      runs: this.runs,
      runLength: hundredths(instructions / Math.max(1, this.runs)),
    };
  }
}
