import { lowestBit, popcount } from '../../base/bits.js';
import { closure, E, exchangeRoles, invertFirst, N, type TypeMask } from './types.js';

/** Whether a function depends on an input. */
export const UNKNOWN = 0;
export const ESSENTIAL = 1;
export const VACUOUS = 2;

export function pairCount(inputs: number): number {
  return (inputs * (inputs - 1)) / 2;
}

/** The words in one row of a bit matrix over so many inputs. */
export function rowWords(inputs: number): number {
  return (inputs + 31) >> 5;
}

/** The part of a ledger that the simulator's kernel writes in. */
export interface LedgerArrays {
  readonly dependence: Uint8Array;
  /** A symmetric bit matrix of the pairs that have an open candidate; its count in each row; and in all, alone. */
  readonly openWith: Int32Array;
  readonly openInRow: Int32Array;
  readonly openTotal: Int32Array;
  /** The open types of each pair. Absent when N is the only type, since the matrix then says all. */
  readonly openMasks?: Uint16Array;
}

/** `follower` was found symmetric to `leader`, or to its complement when `inverted`. */
interface Merger {
  readonly leader: number;
  readonly follower: number;
  readonly inverted: boolean;
  /** The inputs with which the follower had open candidates. */
  readonly deferred: readonly number[];
}

/**
 * What is known of one output. A candidate is one type of one pair of inputs; it is open, proved, or else refuted.
 * Nearly all are soon refuted, so every walk goes by the bit matrices, and costs little more than what is left.
 *
 * Without don't-cares, two symmetric inputs relate alike to every other input. So one of them follows the other: its
 * candidates are closed, and `restoreFollowers` copies the leader's answers in the end.
 */
export class Ledger {
  readonly dependence: Uint8Array;
  readonly openInRow: Int32Array;
  private readonly openWith: Int32Array;
  private readonly openTotal: Int32Array;
  private readonly openMasks: Uint16Array | undefined;
  private readonly provedWith: Int32Array;
  private readonly provedMasks: Uint16Array | undefined;
  private readonly words: number;
  private readonly following: Uint8Array;
  private readonly mergers: Merger[] = [];
  /** The types that make one input follow another. */
  private readonly merging: TypeMask;

  /** Opens every candidate of these `types`, which include N and read the same from either input. */
  constructor(
    readonly inputs: number,
    readonly complete: boolean,
    readonly types: TypeMask,
    arrays: LedgerArrays,
  ) {
    const words = rowWords(inputs);
    this.words = words;
    this.dependence = arrays.dependence;
    this.openInRow = arrays.openInRow.fill(inputs - 1);
    this.openTotal = arrays.openTotal.fill(pairCount(inputs));
    this.openMasks = arrays.openMasks?.fill(types);
    this.openWith = arrays.openWith.fill(-1);
    for (let a = 0; a < inputs; a++) {
      this.openWith[(a + 1) * words - 1] = -1 >>> (-inputs & 31);
      this.openWith[a * words + (a >> 5)] ^= 1 << a;
    }
    this.provedWith = new Int32Array(inputs * words);
    this.provedMasks = this.openMasks && new Uint16Array(pairCount(inputs));
    this.following = new Uint8Array(inputs);
    // An inverted follower needs the inverted types of its leader, which must then be among those decided.
    this.merging = complete ? N | (invertFirst(types) === types ? E : 0) : 0;
  }

  get openPairs(): number {
    return this.openTotal[0];
  }

  get settled(): boolean {
    return this.openTotal[0] === 0 && !this.dependence.includes(UNKNOWN);
  }

  private slot(a: number, b: number): number {
    return a < b ? (Math.imul(a, 2 * this.inputs - a - 3) >>> 1) + b - 1 : this.slot(b, a);
  }

  private read(matrix: Int32Array, masks: Uint16Array | undefined, a: number, b: number): TypeMask {
    if (((matrix[a * this.words + (b >> 5)] >> b) & 1) === 0) return 0;
    if (!masks) return N;
    return a < b ? masks[this.slot(a, b)] : exchangeRoles(masks[this.slot(b, a)]);
  }

  /** Returns the change in the number of pairs that the matrix holds. */
  private write(matrix: Int32Array, masks: Uint16Array | undefined, a: number, b: number, mask: TypeMask): number {
    const at = a * this.words + (b >> 5);
    const change = Number(mask !== 0) - ((matrix[at] >> b) & 1);
    if (masks && mask !== 0) masks[this.slot(a, b)] = a < b ? mask : exchangeRoles(mask);
    if (change !== 0) {
      matrix[at] ^= 1 << b;
      matrix[b * this.words + (a >> 5)] ^= 1 << a;
    }
    return change;
  }

  private next(matrix: Int32Array, a: number, after: number): number {
    const from = after + 1;
    const row = a * this.words;
    for (let index = from >> 5, kept = -1 << from; index < this.words; index++, kept = -1) {
      const bits = matrix[row + index] & kept;
      if (bits !== 0) return 32 * index + lowestBit(bits);
    }
    return this.inputs;
  }

  /** The first input past `after` that has an open candidate with `a`; `inputs` if there is none. */
  nextOpen(a: number, after: number): number {
    return this.openInRow[a] === 0 ? this.inputs : this.next(this.openWith, a, after);
  }

  nextProved(a: number, after: number): number {
    return this.next(this.provedWith, a, after);
  }

  /** A bit for each of the 32 inputs from `32 * index` that has an open candidate with `a`. */
  openWord(a: number, index: number): number {
    return this.openWith[a * this.words + index];
  }

  /** The open types of two inputs, told with `a` first whichever comes first. */
  openOf(a: number, b: number): TypeMask {
    return this.read(this.openWith, this.openMasks, a, b);
  }

  provedOf(a: number, b: number): TypeMask {
    return this.read(this.provedWith, this.provedMasks, a, b);
  }

  /** Replaces all that is known of a pair. */
  store(a: number, b: number, open: TypeMask, proved: TypeMask): void {
    const change = this.write(this.openWith, this.openMasks, a, b, open & ~proved);
    this.openInRow[a] += change;
    this.openInRow[b] += change;
    this.openTotal[0] += change;
    this.write(this.provedWith, this.provedMasks, a, b, this.provedMasks ? proved : proved & N);
  }

  /** A bit for each input that passes a test. */
  inputSet(test: (a: number) => boolean): Int32Array {
    const set = new Int32Array(this.words);
    for (let a = 0; a < this.inputs; a++) if (test(a)) set[a >> 5] |= 1 << a;
    return set;
  }

  /** Closes each pair (a, b) unless b is in the set `kept(a)`, which must then hold the other way round too. */
  keepOpen(kept: (a: number) => Int32Array): void {
    const { openWith, openInRow, words } = this;
    let total = 0;
    for (let a = 0; a < this.inputs; a++) {
      if (openInRow[a] === 0) continue;
      const set = kept(a);
      let count = 0;
      for (let index = 0; index < words; index++) {
        openWith[a * words + index] &= set[index];
        count += popcount(openWith[a * words + index]);
      }
      openInRow[a] = count;
      total += count;
    }
    this.openTotal[0] = total / 2;
  }

  refute(a: number, b: number, types: TypeMask): void {
    this.store(a, b, this.openOf(a, b) & ~types, this.provedOf(a, b));
  }

  /** Refutes single-variable `types` of every pair, and N and E of the pairs that differ in a value which symmetric inputs share. */
  separate(invariants: Int32Array, types: TypeMask): void {
    if (this.openMasks) {
      this.eachOpen((a, b) => this.refute(a, b, types | (invariants[a] === invariants[b] ? 0 : N | E)));
      return;
    }
    const sets = new Map<number, Int32Array>();
    for (const [a, invariant] of invariants.entries()) {
      if (!sets.has(invariant)) sets.set(invariant, new Int32Array(this.words));
      (sets.get(invariant) as Int32Array)[a >> 5] |= 1 << a;
    }
    this.keepOpen((a) => sets.get(invariants[a]) as Int32Array);
  }

  /** Records a proof and what follows from it. If that makes the two symmetric, `b` follows `a` from here on. */
  prove(a: number, b: number, types: TypeMask): void {
    const known = this.provedOf(a, b) | types;
    const proved = this.complete ? closure(known) : known;
    this.store(a, b, this.openOf(a, b), proved);
    if (proved & this.merging && !this.following[a] && !this.following[b]) this.merge(a, b, (proved & N) === 0);
  }

  /** Calls `visit` for each pair with an open candidate, the earlier input first. It may close any pair. */
  eachOpen(visit: (a: number, b: number) => void): void {
    for (let a = 0; a < this.inputs; a++) {
      for (let b = this.nextOpen(a, a); b < this.inputs; b = this.nextOpen(a, b)) visit(a, b);
    }
  }

  /** Calls `visit` in order for each pair with a proved candidate, and each pair within `among` with an open one. */
  eachStanding(among: Int32Array, visit: (a: number, b: number) => void): void {
    const { openWith, provedWith, words } = this;
    for (let a = 0; a < this.inputs; a++) {
      const within = -((among[a >> 5] >> a) & 1);
      for (let index = a >> 5, kept = -2 << a; index < words; index++, kept = -1) {
        let bits = ((openWith[a * words + index] & among[index] & within) | provedWith[a * words + index]) & kept;
        for (; bits !== 0; bits &= bits - 1) visit(a, 32 * index + lowestBit(bits));
      }
    }
  }

  /** Makes followers of the inputs whose symmetry was entered by `store`. */
  mergeProved(): void {
    for (let a = 0; a < this.inputs && this.openPairs > 0; a++) {
      if (this.following[a]) continue;
      for (let b = this.nextProved(a, a); b < this.inputs; b = this.nextProved(a, b)) {
        if (this.provedOf(a, b) & this.merging) this.prove(a, b, 0);
      }
    }
  }

  /** Records that the function does not depend on some inputs, whose pairs then do not count. */
  dropInputs(dropped: readonly number[]): void {
    const { dependence } = this;
    for (const a of dropped) dependence[a] = VACUOUS;
    if (dropped.length === 1) for (const b of this.partners(dropped[0])) this.store(dropped[0], b, 0, 0);
    if (dropped.length < 2) return;
    const [none, left] = [new Int32Array(this.words), this.inputSet((a) => dependence[a] !== VACUOUS)];
    this.keepOpen((a) => (dependence[a] === VACUOUS ? none : left));
  }

  /** Decides every input that is still in doubt by an exact test. */
  settleSupport(dependsOn: (input: number) => boolean): void {
    const dropped: number[] = [];
    for (let a = 0; a < this.inputs; a++) {
      if (this.dependence[a] !== UNKNOWN) continue;
      if (dependsOn(a)) this.dependence[a] = ESSENTIAL;
      else dropped.push(a);
    }
    this.dropInputs(dropped);
  }

  /** The other inputs with which one has open candidates. */
  partners(a: number): number[] {
    const partners: number[] = [];
    for (let b = this.nextOpen(a, -1); b < this.inputs; b = this.nextOpen(a, b)) partners.push(b);
    return partners;
  }

  private merge(leader: number, follower: number, inverted: boolean): void {
    const { dependence, following } = this;
    const asLeader = (mask: TypeMask): TypeMask => (inverted ? invertFirst(mask) : mask);
    const deferred = this.partners(follower).filter((other) => other !== leader && !following[other]);
    this.mergers.push({ leader, follower, inverted, deferred });
    following[follower] = 1;
    if (dependence[leader] === UNKNOWN) dependence[leader] = dependence[follower];
    // Only so that nobody asks: the leader's answer replaces it.
    if (dependence[follower] === UNKNOWN) dependence[follower] = ESSENTIAL;
    for (const other of this.partners(leader)) {
      if (following[other]) continue;
      const open = this.openOf(leader, other) & asLeader(this.openOf(follower, other));
      this.store(leader, other, open, this.provedOf(leader, other) | asLeader(this.provedOf(follower, other)));
    }
    for (const other of deferred) this.store(follower, other, 0, 0);
  }

  /** Gives each follower its leader's answers. Call once, when the search is over. */
  restoreFollowers(): void {
    for (const { leader, follower, inverted, deferred } of this.mergers.reverse()) {
      const asFollower = (mask: TypeMask): TypeMask => (inverted ? invertFirst(mask) : mask);
      this.dependence[follower] = this.dependence[leader];
      for (const other of deferred) {
        this.store(follower, other, asFollower(this.openOf(leader, other)), asFollower(this.provedOf(leader, other)));
      }
    }
  }
}
