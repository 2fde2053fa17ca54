import { SimdEvaluator } from '../../logic/simd-evaluator.js';
import type { StepModel } from '../../netlist/step-model.js';
import { laneMask, ROW_WORDS } from '../assembly.js';
import { type Detector, injectFaults, type Search } from './injection.js';
import type { FaultCode } from './list.js';
import { Observability } from './observability.js';

/** The most blocks in a batch, and the most words in all the rows of one. */
const MOST_BLOCKS = 16;
const MOST_WORDS: number = 2 ** 22;
/** The graph is rebuilt without the detected faults once this share of its faults is left. */
const REBUILD_SHARE = 0.5;

/** A graph with some faults' switches in it, and room for a batch of patterns. */
interface Stage {
  readonly model: StepModel;
  readonly observability: Observability;
  /** Those nearest the outputs first. */
  readonly faults: readonly { readonly fault: FaultCode; readonly node: number }[];
  /** The patterns of the batch that are in use. */
  readonly valid: Int32Array;
}

/** Fault simulation of a circuit without state, on up to 2,048 vectors at once. A fault is the inversion of its switch. */
export class ParallelPatterns implements Detector {
  private readonly evaluator: SimdEvaluator = new SimdEvaluator();
  private stage: Stage;
  private blocks = 0;

  constructor(private readonly search: Search) {
    // The first vectors detect most faults, so the first batch is short.
    this.stage = this.build(1);
  }

  apply(inputs: Uint8Array, count: number): void {
    const { model, valid } = this.stage;
    const { values, words } = this.evaluator;
    const rows = new Int32Array(inputs.buffer, inputs.byteOffset, inputs.length / 4);
    const first = ROW_WORDS * this.blocks++;
    for (let word = 0; word < ROW_WORDS; word++) {
      valid[first + word] = laneMask(count, word);
      for (let i = 0; i < model.inputLiterals.length; i++) {
        values[(model.inputLiterals[i] >> 1) * words + first + word] = rows[ROW_WORDS * i + word];
      }
    }
    if (first + ROW_WORDS < words) return;
    this.flush();
    const shrunk = this.search.live.size <= REBUILD_SHARE * this.stage.faults.length;
    if (this.search.live.size > 0 && (shrunk || words < ROW_WORDS * this.blocksFor(model)))
      this.stage = this.build(MOST_BLOCKS);
  }

  flush(): void {
    const { observability, faults, valid } = this.stage;
    if (this.blocks === 0) return;
    this.evaluator.run();
    observability.forget();
    for (const { fault, node } of faults) {
      if (!this.search.live.has(fault)) continue;
      if (this.search.budget.spent) break;
      if (observability.shows(node, valid)) this.search.live.delete(fault);
    }
    valid.fill(0);
    this.blocks = 0;
  }

  private blocksFor({ aig }: StepModel): number {
    return Math.max(1, Math.min(MOST_BLOCKS, Math.floor(MOST_WORDS / (ROW_WORDS * aig.size))));
  }

  private build(mostBlocks: number): Stage {
    const { model, switches } = injectFaults(this.search.good, this.search.live);
    const { evaluator } = this;
    evaluator.load(model.aig, ROW_WORDS * Math.min(mostBlocks, this.blocksFor(model))).values.fill(0);
    const observability = new Observability(model.aig, model.outputs, evaluator);
    const stems = observability.stems();
    const faults = Array.from(switches, ([fault, literal]) => ({ fault, node: literal >> 1 }));
    faults.sort((a, b) => stems[b.node] - stems[a.node]);
    return { model, observability, faults, valid: new Int32Array(evaluator.words) };
  }
}
