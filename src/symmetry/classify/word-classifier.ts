import { asPermutationGroup } from '../../algebra/subgroups.js';
import { type Element, type Subgroup, SymmetricGroup, TRIVIAL } from '../../algebra/symmetric-group.js';
import { popcount } from '../../base/bits.js';
import { withCapacity } from '../../base/int-list.js';
import { mix } from '../automorphism/hash.js';
import { pairBit, swapsOf } from './packing.js';
import type { SummaryList } from './summary.js';
import { type Branch, WordKernel } from './word-kernel.js';

/** An element's standing at one stage. Between these two, it is one more than the position of the test that decides it. */
const REFUTED = 0;
const OPEN = 255;

/** A stretch of the records. Each is an element, with its standing in the low byte. */
interface Stretch {
  readonly start: number;
  readonly end: number;
}

// Growing the tree takes less time than the engine needs to optimise a large function, so each loop has a small one.

/** Opens the elements of a stretch whose standing is above `failures`, lists them in `possible`, and counts them. */
function reopen(
  records: Int32Array,
  { start, end }: Stretch,
  failures: number,
  standings: Uint8Array,
  possible: Uint16Array,
): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if ((records[at] & 255) <= failures) continue;
    possible[count++] = records[at] >> 8;
    standings[records[at] >> 8] = OPEN;
  }
  return count;
}

/** Records, from `start`, those of the first `count` possible elements that are not refuted, and returns the end. */
function record(
  possible: Uint16Array,
  count: number,
  standings: Uint8Array,
  records: Int32Array,
  start: number,
): number {
  let end = start;
  for (let i = 0; i < count; i++) {
    const standing = standings[possible[i]];
    records[end] = (possible[i] << 8) | standing;
    end += standing === REFUTED ? 0 : 1;
  }
  return end;
}

/** Records, from `start`, each element that relates only pairs among `ties` as open, and returns the end. */
function recordTied(
  elements: Uint16Array,
  pairs: Int32Array,
  ties: number,
  records: Int32Array,
  start: number,
): number {
  let end = start;
  for (let i = 0; i < elements.length; i++) {
    records[end] = (elements[i] << 8) | OPEN;
    end += (pairs[elements[i]] & ~ties) === 0 ? 1 : 0;
  }
  return end;
}

/**
 * Finds the exact group of functions of up to six inputs by climbing the lattice of subgroups. Input weights rule out
 * nearly every permutation, and of the rest one test speaks for a whole double coset. The tree of tests is the same for
 * all functions, and grows as they come.
 */
export class WordClassifier {
  private readonly symmetric: SymmetricGroup;
  private readonly swaps: number[];
  /** The elements, those that take fewest swaps first. */
  private readonly elements: Uint16Array;
  /** For each element, the pairs of inputs that it relates, which must weigh the same. */
  private readonly pairs: Int32Array;
  /** For each element, a number that stands for its cycle type. */
  private readonly types: number[];
  private readonly kernel: WordKernel;
  /** Each stage's elements and standings, in one list, since thousands of small arrays would keep the collector busy. */
  private records: Int32Array;
  private recorded = 0;
  /** Scratch space for the stage being made. */
  private readonly possible: Uint16Array;
  private readonly met: Uint16Array;
  private readonly members: Uint8Array;
  private readonly standings: Uint8Array;

  constructor(
    inputs: number,
    private readonly list: SummaryList,
  ) {
    this.symmetric = new SymmetricGroup(inputs);
    const { permutations, cycleTypes } = this.symmetric;
    this.records = new Int32Array(permutations.length ** 2);
    this.possible = new Uint16Array(permutations.length);
    this.met = new Uint16Array(permutations.length);
    this.members = new Uint8Array(permutations.length);
    this.standings = new Uint8Array(permutations.length);
    this.swaps = permutations.map(swapsOf);
    this.elements = Uint16Array.from(Array.from(permutations.keys()).sort((a, b) => this.swaps[a] - this.swaps[b]));
    this.pairs = Int32Array.from(permutations, (p) =>
      p.reduce((pairs, b, a) => (a === b ? pairs : pairs | pairBit(Math.min(a, b), Math.max(a, b))), 0),
    );
    this.types = cycleTypes.map((lengths) => lengths.reduce((hash, length) => mix(hash, length), 1));
    this.kernel = new WordKernel(inputs, (ties) => {
      const start = this.recorded;
      this.recorded = recordTied(this.elements, this.pairs, ties, this.roomyRecords(), start);
      return this.stage(TRIVIAL, { start, end: this.recorded }, 0);
    });
  }

  /** For each table of two words, the position in the list of its group's summary. */
  classify(tables: Int32Array): Int32Array {
    return this.kernel.run(tables);
  }

  /** The records, with room for those of one more stage. */
  private roomyRecords(): Int32Array {
    this.records = withCapacity(this.records, this.recorded + this.elements.length);
    return this.records;
  }

  /**
   * One test for each way in which the group could be larger than `group`. Only those elements of an earlier stage may
   * join it that outlast the failure of that stage's first tests.
   */
  private stage(group: Subgroup, earlier: Stretch, failures: number): Branch {
    const { possible, standings } = this;
    const count = reopen(this.records, earlier, failures, standings.fill(REFUTED), possible);
    const candidates = count > group.elements.length ? this.candidates(group, count) : [];
    if (candidates.length === 0) return this.summarise(group);
    const start = this.recorded;
    this.recorded = record(possible, count, standings, this.roomyRecords(), start);
    const own = { start, end: this.recorded };
    return {
      tests: candidates.map((element) => this.swaps[element]),
      passed: (index) => this.stage(this.symmetric.extend(group, candidates[index]), own, index),
      failed: () => this.summarise(group),
    };
  }

  /** Of the first `count` possible elements, one for each double coset that borders the group and may hold symmetries. */
  private candidates(group: Subgroup, count: number): Element[] {
    const { symmetric, possible, standings } = this;
    const members = symmetric.flags(group.elements, this.members);
    const candidates: Element[] = [];
    for (let i = 0; i < count; i++) {
      if (standings[possible[i]] !== OPEN || !symmetric.borders(members, possible[i])) continue;
      if (this.claim(possible[i], group, candidates.length + 1)) candidates.push(possible[i]);
    }
    return candidates;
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
