import { popcount } from '../../../base/bits.js';
import type { Budget } from '../../../base/budget.js';
import { Random } from '../../../base/random.js';
import type { Aig, Literal } from '../../../logic/aig.js';
import { sharedEvaluator } from '../../../logic/tabulate.js';

const WORDS = 16;
/** An input that matters on fewer of the patterns than this cannot be ranked by them. */
const NOTICEABLE = 24;
/** Inputs that matter on more than this all look alike: each of them scrambles the output. */
const DOMINANT = 200;

export interface Significance {
  /** The inputs, most significant first. */
  readonly order: readonly number[];
  /** How many of them matter nearly half the time, or more. */
  readonly dominant: number;
}

/**
 * Ranks the inputs that random patterns show to matter, by how often they do, and then each other one by its distance
 * from them in declared order, which continues a bus towards its low end.
 */
export function significanceOf(aig: Aig, root: Literal, budget?: Budget): Significance {
  const simd = sharedEvaluator().load(aig, WORDS);
  const random = new Random();
  const rows = aig.inputs.map((_, input) => simd.input(input));
  for (const row of rows) row.set(row.map(() => random.word()));
  const outcome = (): Int32Array => {
    simd.run();
    budget?.charge(simd.work);
    return Int32Array.from({ length: WORDS }, (_, w) => simd.word(root, w));
  };
  const base = outcome();
  const flip = (row: Int32Array): void => row.set(row.map((word) => ~word));
  const influences = rows.map((row) => {
    if (budget?.spent) return 0;
    flip(row);
    const changes = outcome().reduce((sum, word, w) => sum + popcount(word ^ base[w]), 0);
    flip(row);
    return changes;
  });
  const inputs = Array.from(rows.keys());
  const measured = inputs
    .filter((input) => influences[input] >= NOTICEABLE)
    .sort((a, b) => influences[b] - influences[a]);
  // Measured from the less significant half, so that the order runs on from there and not back past the top bit.
  const tail = measured.slice(measured.length >> 1);
  const distances = inputs.map((input) =>
    tail.reduce((least, near) => Math.min(least, Math.abs(input - near)), input + inputs.length),
  );
  const rest = inputs.filter((input) => influences[input] < NOTICEABLE).sort((a, b) => distances[a] - distances[b]);
  return { order: [...measured, ...rest], dominant: influences.filter((count) => count > DOMINANT).length };
}
