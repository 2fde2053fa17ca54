import { asPermutationGroup } from '../../algebra/subgroups.js';
import { type Element, type Subgroup, SymmetricGroup, TRIVIAL } from '../../algebra/symmetric-group.js';
import { popcount } from '../../base/bits.js';
import { IntList } from '../../base/int-list.js';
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
  /** Each stage's elements and standings, in one list, since thousands of small arrays would keep the collector busy. */
  private readonly records: IntList = new IntList();
  /** Scratch space for the stage being made. */
  private readonly possible: IntList = new IntList();
  private readonly met: Uint16Array;
  private readonly members: Uint8Array;
  private readonly standings: Uint8Array;

  constructor(
    inputs: number,
    private readonly list: SummaryList,
  ) {
    this.symmetric = new SymmetricGroup(inputs);
    const { permutations, cycleTypes } = this.symmetric;
    this.met = new Uint16Array(permutations.length);
    this.members = new Uint8Array(permutations.length);
    this.standings = new Uint8Array(permutations.length);
    this.swaps = permutations.map(swapsOf);
    this.elements = Array.from(permutations.keys()).sort((a, b) => this.swaps[a] - this.swaps[b]);
    this.pairs = permutations.map((p) =>
      p.reduce((pairs, b, a) => (a === b ? pairs : pairs | pairBit(Math.min(a, b), Math.max(a, b))), 0),
    );
    this.types = cycleTypes.map((lengths) => lengths.reduce((hash, length) => mix(hash, length), 1));
    this.kernel = new WordKernel(inputs, (ties) => {
      this.possible.length = 0;
      for (const element of this.elements) if ((this.pairs[element] & ~ties) === 0) this.possible.push(element);
      return this.stage(TRIVIAL);
    });
  }

  /** For each table of two words, the position in the list of its group's summary. */
  classify(tables: Int32Array): Int32Array {
    return this.kernel.run(tables);
  }

  /** One test for each way in which the group could be larger than `group`, given that only `possible` may join it. */
  private stage(group: Subgroup): Branch {
    const { symmetric, possible, records } = this;
    if (possible.length === group.elements.length) return this.summarise(group);
    const { data: elements, length } = possible;
    const members = symmetric.flags(group.elements, this.members);
    const standings = this.standings.fill(REFUTED);
    for (let i = 0; i < length; i++) standings[elements[i]] = OPEN;
    const candidates: Element[] = [];
    for (let i = 0; i < length; i++) {
      if (standings[elements[i]] !== OPEN || !symmetric.borders(members, elements[i])) continue;
      if (this.claim(elements[i], group, candidates.length + 1)) candidates.push(elements[i]);
    }
    if (candidates.length === 0) return this.summarise(group);
    const start = records.length;
    for (let i = 0; i < length; i++) {
      if (standings[elements[i]] !== REFUTED) records.push((elements[i] << 8) | standings[elements[i]]);
    }
    const end = records.length;
    return {
      tests: candidates.map((element) => this.swaps[element]),
      passed: (index) => {
        this.recall(start, end, index);
        return this.stage(symmetric.extend(group, candidates[index]));
      },
      failed: () => this.summarise(group),
    };
  }

  /** Makes `possible` the elements of a stage's records that outlast the failure of its first tests. */
  private recall(start: number, end: number, failures: number): void {
    const { possible } = this;
    const { data } = this.records;
    possible.length = 0;
    for (let at = start; at < end; at++) if ((data[at] & 255) > failures) possible.push(data[at] >> 8);
  }

  /**
   * Gives a standing to the elements that are symmetries exactly if this one is: its double coset, and that of its
   * inverse. Fails, and refutes those that it has met, if one of them is refuted already.
   */
  private claim(element: Element, { generators }: Subgroup, standing: number): boolean {
    const { symmetric, standings, met } = this;
    let count = 1;
    met[0] = element;
    standings[element] = standing;
    for (let i = 0; i < count; i++) {
      for (let k = -1; k < generators.length; k++) {
        const other = k < 0 ? symmetric.inverses[met[i]] : symmetric.multiply(met[i], generators[k]);
        if (standings[other] === REFUTED) {
          while (count > 0) standings[met[--count]] = REFUTED;
          return false;
        }
        if (standings[other] === OPEN) met[count++] = other;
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
