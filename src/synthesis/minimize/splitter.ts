import { lowestBit } from '../../base/bits.js';
import type { Effort } from '../effort.js';
import { opposites, setBit, type Term, type TermSpace } from './terms.js';

export interface PartListener {
  /** A part that lies in a term for which this holds is not reported. */
  isSettled(position: number): boolean;
  /** Hears of a part of the region, and of the terms that cover it. The other terms miss it altogether. */
  onPart(covering: readonly number[], part: Term): void;
}

/**
 * Splits a region until each term covers a part wholly or not at all, and reports the parts that are covered
 * least. Where the terms use an input in only one sense, its other value can only be covered less, so it is not
 * split on: this is the unate recursion of Brayton, Hachtel, McMullen and Sangiovanni-Vincentelli.
 */
export class Splitter {
  private readonly covering: number[] = [];
  /** The literals by which the terms that were last sorted go beyond the region. */
  private readonly open: Term;
  private counts: Int32Array | undefined;

  constructor(
    private readonly space: TermSpace,
    private readonly effort: Effort,
    private readonly terms: readonly Term[],
    private readonly listener: PartListener,
  ) {
    this.open = new Int32Array(space.inputWords);
  }

  /**
   * Splits a region, which is overwritten, among the terms at some positions. Says whether some part is covered by
   * none of them, since no other part can then be covered less.
   */
  split(region: Term, positions: readonly number[]): boolean {
    const { covering } = this;
    const before = covering.length;
    let partial = this.sort(region, positions);
    while (partial && partial.length > 0 && this.leaveUnateInputs(region)) partial = this.sort(region, partial);
    let bare = partial !== undefined;
    if (partial?.length === 0) this.listener.onPart(covering, region);
    else if (partial) {
      const literal = this.busiestLiteral(region, partial);
      const other = region.slice();
      setBit(region, literal ^ 1);
      setBit(other, literal);
      bare = this.split(region, partial) || this.split(other, partial);
    }
    bare &&= covering.length === before;
    while (covering.length > before) covering.pop();
    return bare;
  }

  /** Notes the terms that cover the region, and returns those that cover a part; undefined if it is settled. */
  private sort(region: Term, positions: readonly number[]): number[] | undefined {
    const { terms, open, space } = this;
    const words = space.inputWords;
    this.effort.spend(30 + positions.length * words);
    const partial: number[] = [];
    for (let i = 0; i < words; i++) open[i] = 0;
    for (let k = 0; k < positions.length; k++) {
      const term = terms[positions[k]];
      if (!space.meet(term, region)) continue;
      let beyond = 0;
      for (let i = 0; i < words; i++) {
        beyond |= term[i] & ~region[i];
        open[i] |= term[i] & ~region[i];
      }
      if (beyond !== 0) partial.push(positions[k]);
      else if (this.listener.isSettled(positions[k])) return undefined;
      else this.covering.push(positions[k]);
    }
    return partial;
  }

  private leaveUnateInputs(region: Term): boolean {
    const { open } = this;
    let any = 0;
    for (let i = 0; i < open.length; i++) {
      const unwanted = opposites(open[i]) & ~open[i];
      region[i] |= unwanted;
      any |= unwanted;
    }
    return any !== 0;
  }

  /** The commoner literal of the input that the most terms use. */
  private busiestLiteral(region: Term, positions: readonly number[]): number {
    const { terms, space } = this;
    this.counts ??= new Int32Array(2 * space.inputs);
    const counts = this.counts.fill(0);
    for (let k = 0; k < positions.length; k++) {
      const term = terms[positions[k]];
      for (let i = 0; i < space.inputWords; i++) {
        for (let rest = term[i] & ~region[i]; rest !== 0; rest &= rest - 1) counts[32 * i + lowestBit(rest)]++;
      }
    }
    let best = 0;
    for (let literal = 2; literal < counts.length; literal += 2) {
      if (counts[literal] + counts[literal + 1] > counts[best] + counts[best + 1]) best = literal;
    }
    this.effort.spend(5 * positions.length + counts.length);
    return counts[best] >= counts[best + 1] ? best : best + 1;
  }
}

/** Finds, within a region, a product that misses all of some terms. */
export class GapFinder implements PartListener {
  private gap: Term | undefined;
  private readonly splitter: Splitter;
  private readonly positions: number[];

  constructor(space: TermSpace, effort: Effort, terms: readonly Term[]) {
    this.splitter = new Splitter(space, effort, terms, this);
    this.positions = terms.map((_, position) => position);
  }

  gapIn(region: Term): Term | undefined {
    return this.splitter.split(region.slice(), this.positions) ? this.gap : undefined;
  }

  isSettled(): boolean {
    return true;
  }

  onPart(_: readonly number[], part: Term): void {
    this.gap = part;
  }
}
