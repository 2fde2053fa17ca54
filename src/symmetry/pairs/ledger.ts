import { closure, E, exchangeRoles, invertFirst, N, type TypeMask } from './types.js';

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
  /** Zero where a row is known to hold no open claim. */
  readonly rowMayBeOpen: Uint8Array;
  readonly proved: Uint16Array;
  private readonly following: Uint8Array;
  private readonly mergers: Merger[] = [];
  /** The types that make one input follow another. */
  private readonly merging: TypeMask;

  /** `open` is lent by the simulator, whose kernel clears bits in it. `claims` must read the same from either input. */
  constructor(
    readonly inputs: number,
    readonly complete: boolean,
    readonly open: Uint16Array,
    claims: TypeMask,
  ) {
    open.fill(claims);
    // An inverted follower needs the inverted claims of its leader, which must then be among those decided.
    this.merging = complete ? N | (invertFirst(claims) === claims ? E : 0) : 0;
    this.proved = new Uint16Array(open.length);
    this.dependence = new Uint8Array(inputs);
    this.following = new Uint8Array(inputs);
    this.rowMayBeOpen = new Uint8Array(inputs).fill(1, 0, inputs - 1);
  }

  rowStart(a: number): number {
    return (a * (2 * this.inputs - a - 3)) / 2 - 1;
  }

  /** True when nothing is left to decide. Claims that were closed since the last simulation may delay it. */
  get settled(): boolean {
    return !this.rowMayBeOpen.includes(1) && !this.dependence.includes(UNKNOWN);
  }

  /** Makes `rowMayBeOpen` exact. */
  review(): void {
    const { open, inputs, rowMayBeOpen } = this;
    for (let a = 0; a < inputs; a++) {
      if (rowMayBeOpen[a] === 0) continue;
      const row = this.rowStart(a);
      let b = a + 1;
      while (b < inputs && open[row + b] === 0) b++;
      if (b === inputs) rowMayBeOpen[a] = 0;
    }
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
      this.merge({ leader: a, follower: b, inverted: (proved & N) === 0 });
    }
  }

  /** Makes followers of the inputs whose symmetry was written straight into `proved`. */
  mergeProved(): void {
    const { inputs, following, proved, merging } = this;
    for (let a = 0; a < inputs; a++) {
      const row = this.rowStart(a);
      for (let b = a + 1; b < inputs && !following[a]; b++) if (proved[row + b] & merging) this.prove(a, b, 0);
    }
  }

  /** The number of pairs with an open claim. */
  openPairs(): number {
    let count = 0;
    for (let at = 0; at < this.open.length; at++) if (this.open[at] !== 0) count++;
    return count;
  }

  /** Records that the function does not depend on an input, whose pairs then do not count. */
  dropInput(a: number): void {
    this.dependence[a] = VACUOUS;
    for (let b = 0; b < this.inputs; b++) if (b !== a) this.store(a, b, 0, 0);
  }

  private merge(merger: Merger): void {
    const { leader, follower, inverted } = merger;
    this.mergers.push(merger);
    this.following[follower] = 1;
    if (this.dependence[leader] === UNKNOWN) this.dependence[leader] = this.dependence[follower];
    if (this.dependence[follower] === UNKNOWN) this.dependence[follower] = ESSENTIAL;
    for (let other = 0; other < this.inputs; other++) {
      if (other === leader || this.following[other]) continue;
      const open = this.openOf(follower, other);
      const proved = this.provedOf(follower, other);
      const stillOpen = this.openOf(leader, other) & (inverted ? invertFirst(open) : open);
      this.store(leader, other, stillOpen, this.provedOf(leader, other) | (inverted ? invertFirst(proved) : proved));
      this.store(follower, other, 0, 0);
    }
  }

  /** Gives each follower its leader's answers. Call once, when the search is over. */
  restoreFollowers(): void {
    for (const { leader, follower, inverted } of this.mergers.reverse()) {
      this.dependence[follower] = this.dependence[leader];
      for (let other = 0; other < this.inputs; other++) {
        if (other === leader || this.following[other]) continue;
        const open = this.openOf(leader, other);
        const proved = this.provedOf(leader, other);
        this.store(follower, other, inverted ? invertFirst(open) : open, inverted ? invertFirst(proved) : proved);
      }
      this.following[follower] = 0;
    }
  }
}
