// Classifies a .tt file of six-input functions from a cold start, then tries all 720 permutations on each, and prints
// both times as JSON. The two must agree on every order.
import { projectionWord } from '../../src/base/bits.js';
import { parseTruthTables } from '../../src/formats/tt/tables.js';
import { readSource } from '../../src/node/files.js';
import { classifyTables } from '../../src/symmetry/classify/classify-tables.js';

/** The lower input of each swap of neighbours in a round trip through every permutation (plain changes). */
function plainChanges(inputs: number): number[] {
  if (inputs === 2) return [0, 0];
  const up = Array.from({ length: inputs - 1 }, (_, i) => i);
  return plainChanges(inputs - 1).flatMap((swap, i) => (i % 2 ? [...up, swap] : [...up.toReversed(), swap + 1]));
}

const SWAPS: Uint8Array = Uint8Array.from(plainChanges(6));
const MOVING: Int32Array = new Int32Array(4).map(
  (_, input) => projectionWord(input, 0) & ~projectionWord(input + 1, 0),
);

/** The baseline, made as fast as it can be: each permutation is one swap away from the last, in two registers. */
function orderByTrying(low: number, high: number): number {
  let x = low;
  let y = high;
  let order = 0;
  for (let i = 0; i < SWAPS.length; i++) {
    const input = SWAPS[i];
    if (input < 4) {
      const inX = (x ^ (x >> (1 << input))) & MOVING[input];
      const inY = (y ^ (y >> (1 << input))) & MOVING[input];
      x ^= inX | (inX << (1 << input));
      y ^= inY | (inY << (1 << input));
    } else {
      const across = ((x >> 16) ^ y) & 0xffff;
      x ^= across << 16;
      y ^= across;
    }
    if (x === low && y === high) order++;
  }
  return order;
}

function timed<T>(work: () => T): { readonly result: T; readonly seconds: number } {
  const started = performance.now();
  const result = work();
  return { result, seconds: (performance.now() - started) / 1000 };
}

const { count, words } = parseTruthTables(readSource(process.argv[2]));
const ours = timed(() => classifyTables(6, words));
const baseline = timed(() => new Int32Array(count).map((_, i) => orderByTrying(words[2 * i], words[2 * i + 1])));
const { groups, positions } = ours.result;
const wrong = baseline.result.findIndex((order, i) => String(order) !== groups[positions[i]].order);
if (wrong >= 0) throw new Error(`the orders of function ${wrong} differ`);
console.log(JSON.stringify({ seconds: ours.seconds, baselineSeconds: baseline.seconds }));
