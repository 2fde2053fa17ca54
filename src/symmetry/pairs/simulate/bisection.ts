import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import type { Cone } from '../../../logic/cone.js';
import { sharedEvaluator } from '../../../logic/tabulate.js';
import { ROW_WORDS } from './flip-simulator.js';
import type { Significance } from './significance.js';

/** For each input, the lanes in which it is random: the dominant bits and a few more, and now and then a whole number. */
function randomLanes({ order, dominant, word }: Significance, random: Random): Int32Array[] {
  const randomBits = Array.from({ length: ROW_WORDS }, () => dominant - 1 + random.below(3));
  const numbers = [...new Set(order.slice(dominant).map((input) => word[input]))];
  const searched = randomBits.map(() => random.pick(numbers));
  const held = new Map(
    numbers.map((number) => [number, searched.map((chosen, w) => (w === 0 || chosen === number ? 0 : random.word()))]),
  );
  const lanes: Int32Array[] = [];
  for (const [depth, input] of order.entries()) {
    lanes[input] = Int32Array.from(randomBits, (bits, w) => (depth < bits ? -1 : (held.get(word[input])?.[w] ?? 0)));
  }
  return lanes;
}

/**
 * Patterns near the boundary of an output, as a row for each input. In each lane some inputs are random, and the others
 * are raised in turn, most significant first, unless that crosses the boundary. Even the lowest inputs matter there.
 */
export function bisect({ aig, roots }: Cone, significance: Significance, random: Random, budget: Budget): Int32Array[] {
  const { order, dominant, polarity } = significance;
  const simd = sharedEvaluator().load(aig, ROW_WORDS);
  const fixed = randomLanes(significance, random);
  // Half the lanes come from the other side.
  const side = random.word();
  const rows = fixed.map((lanes, input) => {
    const row = simd.input(input);
    for (let w = 0; w < ROW_WORDS; w++) row[w] = (random.word() & lanes[w]) ^ polarity[input] ^ side;
    return row;
  });
  simd.run();
  const outcomes = Int32Array.from({ length: ROW_WORDS }, (_, w) => simd.word(roots[0], w));
  for (const input of order) {
    const row = rows[input];
    for (let w = 0; w < ROW_WORDS; w++) row[w] ^= ~fixed[input][w];
    simd.run();
    for (let w = 0; w < ROW_WORDS; w++) row[w] ^= simd.word(roots[0], w) ^ outcomes[w];
  }
  budget.charge(simd.work * order.length);
  // A swap is refuted at a distance from the boundary that lies between the weights of its two inputs. So most lanes
  // have some number of their last bits made random again.
  for (let lane = 0; lane < 32 * ROW_WORDS; lane++) {
    const loosened = Math.floor(random.fraction() ** 2 * (order.length - dominant));
    for (let i = order.length - loosened; i < order.length; i++)
      rows[order[i]][lane >> 5] ^= random.word() & (1 << lane);
  }
  return rows;
}
