import { asPermutationGroup } from '../../algebra/subgroups.js';
import { type Element, type Subgroup, SymmetricGroup, TRIVIAL } from '../../algebra/symmetric-group.js';
import { popcount } from '../../base/bits.js';
import { mix } from '../search/hash.js';
import type { SummaryList } from './summary.js';
import { type Branch, pairBit, swapsOf, WordKernel } from './word-kernel.js';

/** An element's standing at one stage. Between these two, it is one more than the position of the test that decides it. */
const REFUTED = 0;
const OPEN = 255;

/**
 * Finds the exact group of functions of up to six inputs by climbing the lattice of subgroups. Input weights rule out
 * nearly every permutation, and of the rest one test speaks for a whole double coset. The tree of tests is the same for
 * all functions, and grows as they come.
 */
export class WordClassifier {
  private readonly symmetric: SymmetricGroup;
  private readonly swaps: number[];
  /** The elements, those that take fewest swaps first. */
  private readonly elements: Element[];
  /** For each element, the pairs of inputs that it relates, which must weigh the same. */
  private readonly pairs: number[];
  /** For each element, a number that stands for its cycle type. */
  private readonly types: number[];
  private readonly kernel: WordKernel;
  /** Scratch space for the stage being made. */
  private readonly members: Uint8Array;
  private readonly standings: Uint8Array;

  constructor(
    inputs: number,
    private readonly list: SummaryList,
  ) {
    this.symmetric = new SymmetricGroup(inputs);
    const { permutations, cycleTypes } = this.symmetric;
    this.members = new Uint8Array(permutations.length);
    this.standings = new Uint8Array(permutations.length);
    this.swaps = permutations.map(swapsOf);
    this.elements = Array.from(permutations.keys()).sort((a, b) => this.swaps[a] - this.swaps[b]);
    this.pairs = permutations.map((p) =>
      p.reduce((pairs, b, a) => (a === b ? pairs : pairs | pairBit(Math.min(a, b), Math.max(a, b))), 0),
    );
    this.types = cycleTypes.map((lengths) => lengths.reduce((hash, length) => mix(hash, length), 1));
    this.kernel = new WordKernel(inputs, (ties) => {
      const allowed = this.elements.filter((element) => (this.pairs[element] & ~ties) === 0);
      return this.stage(TRIVIAL, allowed);
    });
  }

  /** For each table of two words, the position in the list of its group's summary. */
  classify(tables: Int32Array): Int32Array {
    return this.kernel.run(tables);
  }

  /** One test for each way in which the group could be larger than `group`, given that only `possible` may join it. */
  private stage(group: Subgroup, possible: readonly Element[]): Branch {
    const { symmetric } = this;
    if (possible.length === group.elements.length) return this.summarise(group);
    const members = symmetric.flags(group.elements, this.members);
    const standings = this.standings.fill(REFUTED);
    for (let i = 0; i < possible.length; i++) standings[possible[i]] = OPEN;
    const candidates: Element[] = [];
    for (let i = 0; i < possible.length; i++) {
      if (standings[possible[i]] !== OPEN || !symmetric.borders(members, possible[i])) continue;
      if (this.claim(possible[i], group, standings, candidates.length + 1)) candidates.push(possible[i]);
    }
    if (candidates.length === 0) return this.summarise(group);
    const kept = possible.map((element) => standings[element]);
    return {
      tests: candidates.map((element) => this.swaps[element]),
      passed: (index) => {
        const left: Element[] = [];
        for (let i = 0; i < possible.length; i++) if (kept[i] > index) left.push(possible[i]);
        return this.stage(symmetric.extend(group, candidates[index]), left);
      },
      failed: () => this.summarise(group),
    };
  }

  /**
   * Gives a standing to the elements that are symmetries exactly if this one is: its double coset, and that of its
   * inverse. Fails, and refutes those that it has met, if one of them is refuted already.
   */
  private claim(element: Element, { generators }: Subgroup, standings: Uint8Array, standing: number): boolean {
    const { symmetric } = this;
    const met = [element];
    standings[element] = standing;
    for (let i = 0; i < met.length; i++) {
      for (let k = -1; k < generators.length; k++) {
        const other = k < 0 ? symmetric.inverses[met[i]] : symmetric.multiply(met[i], generators[k]);
        if (standings[other] === REFUTED) {
          for (const refuted of met) standings[refuted] = REFUTED;
          return false;
        }
        if (standings[other] === OPEN) met.push(other);
        standings[other] = standing;
      }
    }
    return true;
  }

  /** On up to six points, the cycle types of a group's elements and the pairs that it relates decide its class. */
  private summarise(group: Subgroup): number {
    const { elements } = group;
    let types = 0;
    let pairs = 0;
    for (let i = 0; i < elements.length; i++) {
      types += this.types[elements[i]];
      pairs |= this.pairs[elements[i]];
    }
    return this.list.positionOf(16 * types + popcount(pairs), () => asPermutationGroup(this.symmetric, group));
  }
}
