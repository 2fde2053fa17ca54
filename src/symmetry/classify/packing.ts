// Sets of pairs of inputs, and permutations of inputs, each packed into one word for the kernel.
import { identity, type Permutation } from '../../algebra/permutation.js';

/** The bit for the pair of inputs `a` < `b` in a set of pairs. */
export function pairBit(a: number, b: number): number {
  return 1 << ((b * (b - 1)) / 2 + a);
}

/** A permutation as at most five swaps, six bits each: eight times the upper input, plus the lower. */
export function swapsOf(p: Permutation): number {
  const bound = p.slice();
  let swaps = 0;
  for (let lower = 0; lower < bound.length; lower++) {
    for (let upper = bound[lower]; upper !== lower; upper = bound[lower]) {
      swaps = (swaps << 6) | (8 * upper + lower);
      bound[lower] = bound[upper];
      bound[upper] = upper;
    }
  }
  return swaps;
}

/**
 * The swaps, first in the lowest bits, that bring tied inputs together with the largest sets first; and the ties that
 * then hold. Six inputs can be tied in 203 ways, but in only 11 once they are lined up.
 */
export function lineUp(inputs: number, ties: number): { readonly swaps: number; readonly ties: number } {
  const all = identity(inputs);
  const leaders = all.map((b) => all.findIndex((a) => a === b || (ties & pairBit(a, b)) !== 0));
  const ranks = leaders.map((leader) => leader - inputs * leaders.filter((other) => other === leader).length);
  let swaps = 0;
  let lined = 0;
  for (let input = 0, shift = 0; input < inputs; input++) {
    const least = Math.min(...ranks.slice(input));
    if (ranks[input] !== least) {
      const upper = ranks.lastIndexOf(least);
      ranks[upper] = ranks[input];
      ranks[input] = least;
      swaps |= (8 * upper + input) << shift;
      shift += 6;
    }
    for (let a = 0; a < input; a++) if (ranks[a] === least) lined |= pairBit(a, input);
  }
  return { swaps, ties: lined };
}
