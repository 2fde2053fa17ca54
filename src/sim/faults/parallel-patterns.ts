import { SimdEvaluator } from '../../logic/simd-evaluator.js';
import type { StepModel } from '../../netlist/step-model.js';
import { laneMask, ROW_WORDS } from '../assembly.js';
import { type Detector, injectFaults, type Search } from './injection.js';
import type { FaultCode } from './list.js';
import { Observability } from './observability.js';
import { Prober, type Suspect } from './probes.js';

/** The most blocks in a batch, and the most words in all the rows of one. */
const MOST_BLOCKS = 16;
const MOST_WORDS: number = 2 ** 22;
/** The graph is rebuilt without the detected faults once this share of its faults is left. */
const REBUILD_SHARE = 0.5;
/** Faults are settled so many at a time. */
const CHUNK = 16_384;
/** A stem is followed through so many nodes at first, and so many times further in each later round. */
const FIRST_LIMIT = 64;
const DEEPENING = 16;

/** A graph with some faults' switches in it, and room for a batch of patterns. */
interface Stage {
  readonly model: StepModel;
  readonly observability: Observability;
  /** Those nearest the outputs first. */
  readonly faults: readonly { readonly fault: FaultCode; readonly node: number; readonly stem: number }[];
  /** The patterns of the batch that are in use. */
  readonly valid: Int32Array;
}

function meet(a: Int32Array, b: Int32Array): boolean {
  for (let w = 0; w < a.length; w++) if (a[w] & b[w]) return true;
  return false;
}

/** Splits suspects, which are in the order of their stems, where the stem changes. */
function byStem(suspects: readonly Suspect[]): Suspect[][] {
  const stems: Suspect[][] = [];
  for (const [i, suspect] of suspects.entries()) {
    if (suspect.stem === suspects[i - 1]?.stem) stems[stems.length - 1].push(suspect);
    else stems.push([suspect]);
  }
  return stems;
}

/** Fault simulation of a circuit without state, on up to 2,048 vectors at once. A fault is the inversion of its switch. */
export class ParallelPatterns implements Detector {
  private readonly evaluator: SimdEvaluator = new SimdEvaluator();
  private readonly prober: Prober;
  private stage: Stage;
  private blocks = 0;

  constructor(private readonly search: Search) {
    this.prober = new Prober(search);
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
    for (let first = 0; first < faults.length && !this.search.budget.spent; first += CHUNK) {
      const suspects = faults.slice(first, first + CHUNK).flatMap(({ fault, node, stem }) => {
        const patterns = this.search.live.has(fault) && observability.toStem(node, valid);
        return patterns ? { fault, stem, patterns } : [];
      });
      this.settle(suspects);
    }
    valid.fill(0);
    this.blocks = 0;
  }

  /** Most changes die or show soon. Those that travel far are probed before they are followed further. */
  private settle(suspects: readonly Suspect[]): void {
    const { evaluator, stage, search } = this;
    let stems = byStem(suspects);
    for (let limit = FIRST_LIMIT; stems.length > 0 && !search.budget.spent; limit *= DEEPENING) {
      const promising: Suspect[] = [];
      stems = stems.filter((stem) => !this.follow(stem, limit, promising));
      const nextRound = stems.length * Math.min(DEEPENING * limit, stage.model.aig.size) * (evaluator.words + 4);
      if (promising.length > 0)
        this.prober.thin({ model: stage.model, evaluator }, promising, nextRound / promising.length);
    }
  }

  /**
   * Simulates the stem that some suspects share, on just the patterns that the live ones need, and says whether that
   * settled them. If not, they are added to `promising` with their likeliest patterns.
   */
  private follow(suspects: readonly Suspect[], limit: number, promising: Suspect[]): boolean {
    const { live, budget } = this.search;
    const left = suspects.filter(({ fault }) => live.has(fault));
    if (left.length === 0 || budget.spent) return true;
    const asked = left[0].patterns.slice();
    for (const { patterns } of left) for (let w = 0; w < asked.length; w++) asked[w] |= patterns[w];
    const { seen, travelling } = this.stage.observability.observe(left[0].stem, asked, limit);
    for (const suspect of left) {
      if (meet(suspect.patterns, seen)) live.delete(suspect.fault);
      else if (travelling && meet(suspect.patterns, travelling))
        promising.push({ ...suspect, patterns: suspect.patterns.map((word, w) => word & travelling[w]) });
    }
    return !travelling;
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
    const faults = Array.from(switches, ([fault, literal]) => ({
      fault,
      node: literal >> 1,
      stem: stems[literal >> 1],
    }));
    faults.sort((a, b) => b.stem - a.stem);
    return { model, observability, faults, valid: new Int32Array(evaluator.words) };
  }
}
