import { asPermutationGroup, subgroupLattice } from '../../src/algebra/subgroups.js';
import { Random } from '../../src/base/random.js';
import { leadersOf } from '../../src/symmetry/universal/boolean-orbits.js';

/**
 * Six-input functions, two words each. Half are random. Each of the others is random on the Boolean orbits of a
 * subgroup of S6, drawn evenly from the 55 classes that are not trivial and then evenly from its class.
 */
export function functionMix(count: number): Int32Array {
  const random = new Random();
  const { symmetric, classes } = subgroupLattice(6);
  const orbits = classes
    .slice(0, -1)
    .map((subgroups) => subgroups.conjugators.map((by) => leadersOf(asPermutationGroup(symmetric, subgroups, by))));
  const words = new Int32Array(2 * count).map(() => random.word());
  for (let at = 0; at < words.length; at += 2) {
    if (random.below(2) === 0) continue;
    const leaders = random.pick(random.pick(orbits));
    const free = [words[at], words[at + 1]];
    words.fill(0, at, at + 2);
    for (let row = 0; row < 64; row++) words[at + (row >> 5)] |= ((free[leaders[row] >> 5] >> leaders[row]) & 1) << row;
  }
  return words;
}
