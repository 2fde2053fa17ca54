import { ALL_TYPES, closure, E, exchangeRoles, invertFirst, N, type TypeMask } from './types.js';

/** Whether a function depends on an input. */
export const UNKNOWN = 0;
export const ESSENTIAL = 1;
export const VACUOUS = 2;

export function pairCount(inputs: number): number {
  return (inputs * (inputs - 1)) / 2;
}

/** `follower` was found symmetric to `leader`, or to its complement when `inverted`. */
interface Merger {
  readonly leader: number;
  readonly follower: number;
  readonly inverted: boolean;
  /** The inputs with which the follower had open claims. */
  readonly deferred: readonly number[];
}

/**
 * What is known of one output. Each pair of its inputs has a mask of open claims and a mask of proved ones; a claim
 * in neither is refuted. The masks of (a, b), for a before b, are at `rowStart(a) + b`.
 *
 * Without don't-cares, two symmetric inputs relate alike to every other input. So one of them follows the other: its
 * claims are closed, and `restoreFollowers` copies the leader's answers in the end.
 */
export class Ledger {
  readonly dependence: Uint8Array;
  /** The number of pairs with an open claim, in each row and in all. */
  readonly openInRow: Int32Array;
  openPairs: number;
  readonly open: Uint16Array;
  readonly proved: Uint16Array;
  private readonly following: Uint8Array;
  private readonly mergers: Merger[] = [];
  /** The types that make one input follow another. */
  private readonly merging: TypeMask;

  /** The arrays are lent by the simulator, whose kernel writes in them. `claims` must read the same from either input. */
  constructor(
    readonly inputs: number,
    readonly complete: boolean,
    readonly claims: TypeMask,
    { open, openInRow, dependence }: Pick<Ledger, 'open' | 'openInRow' | 'dependence'>,
  ) {
    this.open = open.fill(claims);
    this.openInRow = openInRow;
    this.dependence = dependence.fill(UNKNOWN);
    // An inverted follower needs the inverted claims of its leader, which must then be among those decided.
    this.merging = complete ? N | (invertFirst(claims) === claims ? E : 0) : 0;
    this.proved = new Uint16Array(open.length);
    this.following = new Uint8Array(inputs);
    this.openPairs = open.length;
    for (let a = 0; a < inputs; a++) this.openInRow[a] = inputs - 1 - a;
  }

  rowStart(a: number): number {
    return (Math.imul(a, 2 * this.inputs - a - 3) >> 1) - 1;
  }

  get settled(): boolean {
    return this.openPairs === 0 && !this.dependence.includes(UNKNOWN);
  }

  /** Accounts for pairs of a row whose last open claim was cleared. */
  private closed(row: number, pairs: number): void {
    this.openInRow[row] -= pairs;
    this.openPairs -= pairs;
  }

  /** The first input past `after` whose pair with `a` has one of these types in `masks`; `inputs` if there is none. */
  next(masks: Uint16Array, a: number, after: number, types: TypeMask): number {
    const row = this.rowStart(a);
    const end = row + this.inputs;
    let at = row + after + 1;
    while (at < end && (masks[at] & types) === 0) at++;
    return at - row;
  }

  /** The open claims of two inputs, told with `a` first whichever comes first. */
  openOf(a: number, b: number): TypeMask {
    return a < b ? this.open[this.rowStart(a) + b] : exchangeRoles(this.open[this.rowStart(b) + a]);
  }

  provedOf(a: number, b: number): TypeMask {
    return a < b ? this.proved[this.rowStart(a) + b] : exchangeRoles(this.proved[this.rowStart(b) + a]);
  }

  private store(a: number, b: number, open: TypeMask, proved: TypeMask): void {
    const at = a < b ? this.rowStart(a) + b : this.rowStart(b) + a;
    this.closed(Math.min(a, b), Number(this.open[at] !== 0) - Number((open & ~proved) !== 0));
    this.open[at] = a < b ? open & ~proved : exchangeRoles(open & ~proved);
    this.proved[at] = a < b ? proved : exchangeRoles(proved);
  }

  refute(a: number, b: number, claims: TypeMask): void {
    this.store(a, b, this.openOf(a, b) & ~claims, this.provedOf(a, b));
  }

  /** Records a proof and what follows from it. If that makes the two symmetric, `b` follows `a` from here on. */
  prove(a: number, b: number, claims: TypeMask): void {
    const known = this.provedOf(a, b) | claims;
    const proved = this.complete ? closure(known) : known;
    this.store(a, b, this.openOf(a, b), proved);
    if (proved & this.merging && !this.following[a] && !this.following[b]) {
      this.merge(a, b, (proved & N) === 0);
    }
  }

  /**
   * Draws the consequences of proofs written straight into `proved`. Of the `exhausted` types no others hold, and
   * neither N nor E holds between inputs that differ in `invariants`.
   */
  deduce(exhausted: TypeMask = 0, invariants: Int32Array = new Int32Array(this.inputs)): void {
    const { open, proved, inputs } = this;
    for (let a = 0, at = 0; a < inputs; a++) {
      let closed = 0;
      for (let b = a + 1; b < inputs; b++, at++) {
        if (proved[at] !== 0) proved[at] = closure(proved[at]);
        if (open[at] === 0) continue;
        open[at] &= ~(proved[at] | exhausted | (invariants[a] === invariants[b] ? 0 : N | E));
        if (open[at] === 0) closed++;
      }
      this.closed(a, closed);
    }
  }

  /** Makes followers of the inputs whose symmetry was written straight into `proved`. */
  mergeProved(): void {
    const { inputs, following, proved, merging } = this;
    for (let a = 0; a < inputs && this.openPairs > 0; a++) {
      if (following[a]) continue;
      for (let b = this.next(proved, a, a, merging); b < inputs; b = this.next(proved, a, b, merging))
        this.prove(a, b, 0);
    }
  }

  /** Records that the function does not depend on an input, whose pairs then do not count. */
  dropInput(a: number): void {
    this.dependence[a] = VACUOUS;
    for (let b = 0; b < this.inputs; b++) if (b !== a) this.store(a, b, 0, 0);
  }

  /** Decides every input that is still in doubt by an exact test. */
  settleSupport(dependsOn: (input: number) => boolean): void {
    for (let a = 0; a < this.inputs; a++) {
      if (this.dependence[a] !== UNKNOWN) continue;
      if (dependsOn(a)) this.dependence[a] = ESSENTIAL;
      else this.dropInput(a);
    }
  }

  /** The other inputs with which one has open claims. */
  partners(input: number): number[] {
    const { open, openInRow, inputs } = this;
    const partners: number[] = [];
    for (let a = 0; a < input; a++) if (openInRow[a] > 0 && open[this.rowStart(a) + input] !== 0) partners.push(a);
    if (openInRow[input] === 0) return partners;
    for (let b = this.next(open, input, input, ALL_TYPES); b < inputs; b = this.next(open, input, b, ALL_TYPES))
      partners.push(b);
    return partners;
  }

  private merge(leader: number, follower: number, inverted: boolean): void {
    const deferred = this.partners(follower).filter((other) => other !== leader && !this.following[other]);
    const asLeader = (mask: TypeMask): TypeMask => (inverted ? invertFirst(mask) : mask);
    this.mergers.push({ leader, follower, inverted, deferred });
    this.following[follower] = 1;
    if (this.dependence[leader] === UNKNOWN) this.dependence[leader] = this.dependence[follower];
    // Only so that nobody asks: the leader's answer replaces it.
    if (this.dependence[follower] === UNKNOWN) this.dependence[follower] = ESSENTIAL;
    for (const other of deferred) {
      const open = this.openOf(leader, other) & asLeader(this.openOf(follower, other));
      this.store(leader, other, open, this.provedOf(leader, other) | asLeader(this.provedOf(follower, other)));
      this.store(follower, other, 0, 0);
    }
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
