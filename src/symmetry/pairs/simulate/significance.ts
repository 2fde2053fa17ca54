import { popcount } from '../../../base/bits.js';
import type { Budget } from '../../../base/budget.js';
import { Random } from '../../../base/random.js';
import type { Aig, Literal } from '../../../logic/aig.js';
import { sharedEvaluator } from '../../../logic/tabulate.js';

const WORDS = 32;
/** An input that matters on fewer of the 1,024 patterns than this cannot be ranked by them. */
const NOTICEABLE = 20;
/** An input below this, next to one that is not noticeable, is where a word fades out rather than where it begins. */
const FADING = 100;
/** Inputs that matter on more than this all look alike: each of them scrambles the output. */
const DOMINANT = 400;

/** An output's inputs, read as the bits of some numbers that it compares with a boundary. */
export interface Significance {
  /** The inputs, most significant first. */
  readonly order: readonly number[];
  /** How many of them matter nearly half the time, or more. */
  readonly dominant: number;
  /** For each input, the number that it seems to be a bit of; and -1 if it pulls against the others, else 0. */
  readonly word: Int32Array;
  readonly polarity: Int32Array;
}

interface Sample {
  readonly values: Int32Array;
  readonly changes: Int32Array;
  readonly influence: number;
}

function sample(aig: Aig, root: Literal, budget: Budget | undefined): Sample[] {
  const simd = sharedEvaluator().load(aig, WORDS);
  const random = new Random();
  const rows = aig.inputs.map((_, input) => simd.input(input));
  for (const row of rows) row.set(row.map(() => random.word()));
  const outcome = (): Int32Array => {
    if (!budget?.spent) simd.run();
    budget?.charge(simd.work);
    return Int32Array.from({ length: WORDS }, (_, w) => simd.word(root, w));
  };
  const base = outcome();
  return rows.map((row) => {
    const values = row.slice();
    row.set(values.map((word) => ~word));
    const changes = outcome().map((word, w) => word ^ base[w]);
    row.set(values);
    return { values, changes, influence: changes.reduce((sum, word) => sum + popcount(word), 0) };
  });
}

/** Two inputs that matter on one pattern move towards the same boundary, so their values agree if their signs do. */
function polarities(samples: readonly Sample[], ranked: readonly number[]): Int32Array {
  const polarity = new Int32Array(samples.length);
  const graded = ranked.filter((input) => samples[input].influence <= DOMINANT);
  for (const [place, input] of graded.entries()) {
    const { values, changes } = samples[input];
    let votes = 0;
    for (const other of graded.slice(Math.max(0, place - 16), place)) {
      for (let w = 0; w < WORDS; w++) {
        const both = changes[w] & samples[other].changes[w];
        votes += popcount(both) - 2 * popcount(both & (values[w] ^ samples[other].values[w] ^ polarity[other]));
      }
    }
    polarity[input] = votes < 0 ? -1 : 0;
  }
  return polarity;
}

/**
 * Ranks the inputs that random patterns show to matter, by how often they do. Where a run of them fades out in declared
 * order, the inputs beyond are taken for the lower bits of the same number, each of half the weight of the last.
 */
export function significanceOf(aig: Aig, root: Literal, budget?: Budget): Significance {
  const samples = sample(aig, root, budget);
  const inputs = Array.from(samples.keys());
  const measured = (input: number): boolean => samples[input]?.influence >= NOTICEABLE;
  const depth = samples.map(({ influence }, input) => (measured(input) ? -Math.log2(influence) : Infinity));
  const byDepth = (a: number, b: number): number => (depth[a] === depth[b] ? a - b : depth[a] - depth[b]);
  const polarity = polarities(samples, inputs.filter(measured).sort(byDepth));
  const word = Int32Array.from(inputs);
  for (const input of inputs) if (measured(input) && measured(input - 1)) word[input] = word[input - 1];
  for (const end of inputs.filter((input) => measured(input) && samples[input].influence < FADING)) {
    for (const step of [-1, 1]) {
      // A word grows more significant away from the end at which it fades.
      if (!(samples[end - step]?.influence > samples[end].influence)) continue;
      for (let input = end + step; samples[input] && !measured(input); input += step) {
        const guess = depth[end] + Math.abs(input - end);
        if (guess < depth[input]) [depth[input], word[input], polarity[input]] = [guess, word[end], polarity[end]];
      }
    }
  }
  const dominant = samples.filter(({ influence }) => influence > DOMINANT).length;
  return { order: inputs.sort(byDepth), dominant, word, polarity };
}
