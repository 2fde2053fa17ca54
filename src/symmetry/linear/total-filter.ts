// An affine map only permutes and negates a Walsh spectrum. So a function can be made totally symmetric only if its
// spectrum has the same magnitudes, as often each, as that of some symmetric function. Few others pass this test.
import type { TruthTable } from '../../logic/truth-table.js';
import { walshSpectrum } from './spectrum.js';

/** Entry u of row w is the spectrum, at any vector of weight u, of the function that is true at weight w alone. */
function krawtchouk(inputs: number): number[][] {
  let rows = [[1]];
  for (let n = 1; n <= inputs; n++) {
    const at = (w: number, u: number): number => rows[w]?.[u] ?? 0;
    const entry = (w: number, u: number): number =>
      u === 0 ? at(w, 0) + at(w - 1, 0) : at(w, u - 1) - at(w - 1, u - 1);
    rows = Array.from({ length: n + 1 }, (_, w) => Array.from({ length: n + 1 }, (_, u) => entry(w, u)));
  }
  return rows;
}

const spectraOfWeights: number[][][] = [];

/** How often each magnitude occurs; nothing if there are more magnitudes than a symmetric function has weights. */
function magnitudeCounts(spectrum: Int32Array, inputs: number): Map<number, number> | undefined {
  const magnitudes: number[] = [];
  const counts = new Int32Array(inputs + 1);
  for (let u = 0; u < spectrum.length; u++) {
    const magnitude = Math.abs(spectrum[u]);
    let at = magnitudes.indexOf(magnitude);
    if (at < 0) at = magnitudes.push(magnitude) - 1;
    if (at > inputs) return undefined;
    counts[at]++;
  }
  return new Map(magnitudes.map((magnitude, at) => [magnitude, counts[at]]));
}

/** False only if no affine map makes the function totally symmetric. */
export function mayBeTotal(table: TruthTable): boolean {
  const { inputs } = table;
  const spectrum = walshSpectrum(table);
  const counts = magnitudeCounts(spectrum, inputs);
  if (!counts) return false;
  spectraOfWeights[inputs] ??= krawtchouk(inputs);
  const ofWeight = spectraOfWeights[inputs];
  const matches = (candidate: readonly number[]): boolean => {
    const left = new Map(counts);
    for (const [u, value] of candidate.entries())
      left.set(Math.abs(value), (left.get(Math.abs(value)) ?? 0) - ofWeight[u][0]);
    return [...left.values()].every((count) => count === 0);
  };
  // Entry 0 counts the ones. Choosing the commonest weights first soon shows when that count cannot be met.
  const commonestFirst = ofWeight.toSorted((a, b) => b[0] - a[0]);
  const extend = (candidate: readonly number[], next: number, rowsLeft: number): boolean => {
    if (candidate[0] > spectrum[0] || candidate[0] + rowsLeft < spectrum[0]) return false;
    if (next > inputs) return matches(candidate);
    const added = commonestFirst[next];
    const withIt = candidate.map((value, u) => value + added[u]);
    return [candidate, withIt].some((choice) => extend(choice, next + 1, rowsLeft - added[0]));
  };
  return extend(new Array<number>(inputs + 1).fill(0), 0, spectrum.length);
}
