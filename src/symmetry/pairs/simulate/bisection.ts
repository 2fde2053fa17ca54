import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import type { Cone } from '../../../logic/cone.js';
import { sharedEvaluator } from '../../../logic/tabulate.js';
import { ROW_WORDS } from './flip-simulator.js';
import type { Significance } from './significance.js';

/**
 * Patterns near the boundary of an output, as a row for each input. Read in `order`, the inputs are a number; in each
 * lane a binary search, begun below the dominant bits, which are random, finds a number whose successor has the other outcome.
 * If the order is that of significance, even the lowest inputs matter there.
 */
export function bisect(
  { aig, roots }: Cone,
  { order, dominant }: Significance,
  random: Random,
  budget: Budget,
): Int32Array[] {
  const simd = sharedEvaluator().load(aig, ROW_WORDS);
  const rows = aig.inputs.map((_, input) => simd.input(input).fill(0));
  const randomBits = Array.from({ length: ROW_WORDS }, () => dominant - 1 + random.below(4));
  const outcomes = new Int32Array(ROW_WORDS);
  simd.run();
  for (let w = 0; w < ROW_WORDS; w++) outcomes[w] = simd.word(roots[0], w);
  for (const [depth, input] of order.entries()) {
    const row = rows[input];
    for (let w = 0; w < ROW_WORDS; w++) row[w] = depth < randomBits[w] ? random.word() : -1;
    simd.run();
    for (let w = 0; w < ROW_WORDS; w++) {
      // Where raising the bit changes the outcome, the boundary lies in the lower half.
      if (depth < randomBits[w]) outcomes[w] = simd.word(roots[0], w);
      else row[w] = ~(simd.word(roots[0], w) ^ outcomes[w]);
    }
  }
  budget.charge(simd.work * order.length);
  // A swap is refuted at a distance from the boundary that lies between the weights of its two inputs. So each lane
  // has some number of its last bits made random again.
  for (let lane = 0; lane < 32 * ROW_WORDS; lane++) {
    const loosened = random.below(order.length - dominant);
    for (let i = order.length - loosened; i < order.length; i++)
      rows[order[i]][lane >> 5] ^= random.word() & (1 << lane);
  }
  return rows;
}
