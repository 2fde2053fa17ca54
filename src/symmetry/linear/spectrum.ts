import type { TruthTable } from '../../logic/truth-table.js';

/** The Walsh spectrum of a 0/1 table: entry u sums f(v) over all v, with a minus sign where u·v is 1. */
export function walshSpectrum({ inputs, words }: TruthTable): Int32Array {
  const spectrum = new Int32Array(1 << inputs);
  for (let row = 0; row < spectrum.length; row++) spectrum[row] = (words[row >>> 5] >>> row) & 1;
  for (let half = 1; half < spectrum.length; half *= 2) {
    for (let block = 0; block < spectrum.length; block += 2 * half) {
      for (let i = block; i < block + half; i++) {
        const high = spectrum[i + half];
        spectrum[i + half] = spectrum[i] - high;
        spectrum[i] += high;
      }
    }
  }
  return spectrum;
}
