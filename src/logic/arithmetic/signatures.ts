import type { Budget } from '../../base/budget.js';
import { IntList, withCapacity } from '../../base/int-list.js';
import type { Random } from '../../base/random.js';
import type { Aig, Literal } from '../aig.js';
import { TupleSet } from '../bdd/tuple-set.js';

/** For each word of a signature, in turn: how many random words are combined, by AND if negative and else by OR. */
const DENSITIES: readonly number[] = [1, 1, 1, 1, 2, 1, -2, 1, 3, 1, 2, 1, 4, -3, 1, 6];

/** The values of every node on some random patterns, with the nodes that agree on all of them listed together. */
export class Signatures {
  private values: Int32Array = new Int32Array(0);
  /** For each node, a hash of its values that is linear over XOR, and the same for its inverse. */
  private hashes: Int32Array = new Int32Array(0);
  private size = 1;
  private readonly keys: TupleSet = new TupleSet();
  private readonly firsts: IntList = new IntList();
  private readonly nexts: Int32Array;
  /** Holds the signature that is being looked up. */
  readonly probe: Int32Array;

  constructor(
    private readonly aig: Aig,
    readonly words: number,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {
    this.probe = new Int32Array(words);
    this.extend();
    this.nexts = new Int32Array(aig.size);
    for (let node = aig.size - 1; node >= 0; node--) {
      const key = this.keys.add(this.hashes[node], 0, 0, 0);
      if (key === this.firsts.length) this.firsts.push(-1);
      this.nexts[node] = this.firsts.data[key];
      this.firsts.data[key] = node;
    }
  }

  /** Simulates the nodes that the graph has gained. They are not listed. */
  extend(): void {
    const { aig, words } = this;
    this.values = withCapacity(this.values, words * aig.size);
    this.hashes = withCapacity(this.hashes, aig.size);
    const { values } = this;
    this.budget.charge(((aig.size - this.size) * (words + 8)) / 72);
    for (; this.size < aig.size; this.size++) {
      const [a, b, start] = [aig.fanin0[this.size], aig.fanin1[this.size], words * this.size];
      for (let i = 0; i < words; i++) values[start + i] = a < 0 ? this.inputWord(i) : this.word(a, i) & this.word(b, i);
      this.hashes[this.size] = hashOf(values, start, words);
    }
  }

  word(literal: Literal, index: number): number {
    return this.values[(literal >> 1) * this.words + index] ^ -(literal & 1);
  }

  hash(node: number): number {
    return this.hashes[node];
  }

  hashOf(signature: Int32Array): number {
    return hashOf(signature, 0, this.words);
  }

  /** The signature of the carry of three literals, unless it is a constant or that of one of them. */
  carryOf(operands: readonly Literal[]): Int32Array | undefined {
    const [a, b, c] = operands;
    const { probe } = this;
    for (let i = 0; i < this.words; i++) {
      const x = this.word(a, i);
      const y = this.word(b, i);
      probe[i] = (x & y) | ((x | y) & this.word(c, i));
    }
    const hash = this.hashOf(probe);
    return hash === 0 || operands.some((operand) => this.hashes[operand >> 1] === hash) ? undefined : probe;
  }

  /** Whether a listed node may have this hash. */
  lists(hash: number): boolean {
    return this.keys.find(hash, 0, 0, 0) >= 0;
  }

  agree(a: Literal, b: Literal): boolean {
    for (let i = 0; i < this.words; i++) if (this.word(a, i) !== this.word(b, i)) return false;
    return true;
  }

  /** Up to `most` listed literals whose signature is `probe`, ascending. */
  matches(most: number): Literal[] {
    const { probe, words } = this;
    const found: Literal[] = [];
    const key = this.keys.find(hashOf(probe, 0, words), 0, 0, 0);
    for (let node = key < 0 ? -1 : this.firsts.data[key]; node >= 0 && found.length < most; node = this.nexts[node]) {
      const literal = 2 * node + ((this.values[node * words] ^ probe[0]) & 1);
      if (probe.every((word, i) => word === this.word(literal, i))) found.push(literal);
    }
    return found;
  }

  /** The first listed literal that agrees with this one. */
  representative(literal: Literal): Literal {
    const node = this.firsts.data[this.keys.find(this.hashes[literal >> 1], 0, 0, 0)];
    if (node === literal >> 1) return literal;
    for (let i = 0; i < this.words; i++) this.probe[i] = this.word(literal, i);
    return this.matches(1)[0];
  }

  private inputWord(index: number): number {
    const density = DENSITIES[index % DENSITIES.length];
    let word = 0;
    for (let i = 0; i < Math.abs(density); i++) word |= this.random.word();
    return density < 0 ? ~word : word;
  }
}

function hashOf(values: Int32Array, start: number, words: number): number {
  const invert = -(values[start] & 1);
  let hash = 0;
  for (let i = 0; i < words; i++) {
    hash ^= values[start + i] ^ invert;
    hash ^= hash << 13;
    hash ^= hash >>> 17;
    hash ^= hash << 5;
  }
  return hash;
}
