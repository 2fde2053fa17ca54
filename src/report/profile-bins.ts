import type { Profile } from '../dataflow/runtime/statistics.js';

/** The cycles after `from`, up to `to`, and their mean instructions a cycle. */
interface Bin {
  readonly from: number;
  readonly to: number;
  readonly rate: number;
}

/** The profile of a run of `cycles` cycles, in at most `most` bins. Only the last may be shorter than the rest. */
export function profileBins({ cyclesPerStep, instructions }: Profile, cycles: number, most: number): Bin[] {
  const steps = Math.max(1, Math.ceil(instructions.length / most));
  return Array.from({ length: Math.ceil(instructions.length / steps) }, (_, bin) => {
    const from = bin * steps * cyclesPerStep;
    const to = Math.min(cycles, from + steps * cyclesPerStep);
    const count = instructions.slice(bin * steps, (bin + 1) * steps).reduce((sum, part) => sum + part, 0);
    return { from, to, rate: count / Math.max(1, to - from) };
  });
}
