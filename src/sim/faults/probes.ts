import { lowestBit } from '../../base/bits.js';
import { Random } from '../../base/random.js';
import type { Literal } from '../../logic/aig.js';
import { SimdEvaluator } from '../../logic/simd-evaluator.js';
import type { StepModel } from '../../netlist/step-model.js';
import { type Injected, injectFaults, type Search } from './injection.js';
import type { FaultCode } from './list.js';

/** A row of a pass fills one cache line. */
const WORDS = 16;
const PASS_LANES: number = 32 * WORDS;
/** What a node of the graph costs to build, and to evaluate in a pass, where following a stem through it costs 4 plus its words. */
const BUILD_COST = 30;
const PASS_COST = 1.5;
/** The share of the faults that a pass is assumed to detect, before one has been made. */
const FIRST_YIELD = 0.5;

/** A fault that has yet to be followed past its stem. */
export interface Suspect {
  readonly fault: FaultCode;
  readonly stem: number;
  /** The patterns on which it changes the stem; at least one. */
  readonly patterns: Int32Array;
}

/** The good circuit, evaluated on a batch of patterns. */
interface Batch {
  readonly model: StepModel;
  readonly evaluator: SimdEvaluator;
}

/** A pattern of a set that is not empty: the first from `start` on, going round. */
function patternFrom(patterns: Int32Array, start: number): number {
  let word = start >> 5;
  let bits = patterns[word] & (-1 << start);
  while (bits === 0) {
    word = (word + 1) % patterns.length;
    bits = patterns[word];
  }
  return 32 * word + lowestBit(bits);
}

/** One word of lanes, each with a literal's value on the pattern chosen for it. */
function gather({ values, words }: SimdEvaluator, literal: Literal, chosen: Int32Array, word: number): number {
  const row = (literal >> 1) * words;
  let bits = 0;
  for (let lane = 0; lane < 32; lane++) {
    const pattern = chosen[32 * word + lane];
    bits |= ((values[row + (pattern >> 5)] >> pattern) & 1) << lane;
  }
  return bits ^ -(literal & 1);
}

/**
 * Tries many faults at once, each in a lane of its own and on one pattern that takes it to its stem. In a deep circuit
 * that is far cheaper than following each stem on all patterns. A probe can only prove that a fault is detected.
 */
export class Prober {
  private readonly evaluator: SimdEvaluator = new SimdEvaluator();
  /** The choice of patterns changes the time, never the result. */
  private readonly random: Random = new Random(1);

  constructor(private readonly search: Search) {}

  /** Drops suspects for as long as that is cheaper than following them, which takes `cost` for each. */
  thin(batch: Batch, suspects: readonly Suspect[], cost: number): void {
    const { good, live, budget } = this.search;
    const size = good.aig.size + 2 * suspects.length;
    const passCost = PASS_COST * size + (PASS_LANES / 2) * (good.inputs.length + good.outputs.length);
    const saving = FIRST_YIELD * cost;
    if (saving * suspects.length < BUILD_COST * size || saving * PASS_LANES < passCost) return;
    const injected = injectFaults(
      good,
      suspects.map(({ fault }) => fault),
    );
    this.evaluator.load(injected.model.aig, WORDS).values.fill(0);
    for (let left = suspects; left.length > 0; ) {
      const before = left.length;
      const passes = Math.ceil(before / PASS_LANES);
      for (let pass = 0; pass < passes && !budget.spent; pass++) {
        // Spare lanes go round again, with other patterns.
        const lanes = Array.from({ length: PASS_LANES }, (_, lane) => left[(pass * PASS_LANES + lane) % before]);
        this.pass(batch, injected, lanes);
      }
      left = left.filter(({ fault }) => live.has(fault));
      if ((before - left.length) * cost <= passes * passCost) return;
    }
  }

  private pass(batch: Batch, { model, switches }: Injected, lanes: readonly Suspect[]): void {
    const { evaluator, random } = this;
    const { values } = evaluator;
    const chosen = Int32Array.from(lanes, ({ patterns }) => patternFrom(patterns, random.below(32 * patterns.length)));
    const switchWords = lanes.map(({ fault }, lane) => ((switches.get(fault) as Literal) >> 1) * WORDS + (lane >> 5));
    for (const [i, literal] of model.inputLiterals.entries()) {
      for (let word = 0; word < WORDS; word++)
        values[(literal >> 1) * WORDS + word] = gather(batch.evaluator, batch.model.inputLiterals[i], chosen, word);
    }
    for (const [lane, at] of switchWords.entries()) values[at] |= 1 << lane;
    evaluator.run();
    const differing = new Int32Array(WORDS);
    for (const [i, literal] of model.outputs.entries()) {
      for (let word = 0; word < WORDS; word++)
        differing[word] |=
          evaluator.word(literal, word) ^ gather(batch.evaluator, batch.model.outputs[i], chosen, word);
    }
    for (const [lane, { fault }] of lanes.entries())
      if ((differing[lane >> 5] >> lane) & 1) this.search.live.delete(fault);
    for (const at of switchWords) values[at] = 0;
  }
}
