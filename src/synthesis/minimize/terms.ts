import { lowestBit, popcount } from '../../base/bits.js';
import type { Cube } from '../../logic/cover.js';

/**
 * A product and the outputs that it feeds, as a set of constraints. Bit 2i asks that input i be 1, and bit 2i + 1
 * that it be 0; in the words after those, a bit shuts out one output. To clear a bit is to grow the term.
 */
export type Term = Int32Array;

/** The layout of the terms of one problem. */
export class TermSpace {
  readonly inputWords: number;
  readonly words: number;

  constructor(
    readonly inputs: number,
    readonly outputs: number,
  ) {
    this.inputWords = (inputs + 15) >> 4;
    this.words = this.inputWords + ((outputs + 31) >> 5);
  }

  outputBit(output: number): number {
    return 32 * this.inputWords + output;
  }

  /** The term of a product that feeds these outputs; all of them if none are given. */
  term(cube: Cube, fed?: readonly number[]): Term {
    const term = new Int32Array(this.words);
    for (const entry of cube) setBit(term, entry);
    if (!fed) return term;
    for (let output = 0; output < this.outputs; output++) setBit(term, this.outputBit(output));
    for (const output of fed) clearBit(term, this.outputBit(output));
    return term;
  }

  cube(term: Term): number[] {
    return bitsOf(term, this.inputWords);
  }

  feeds(term: Term, output: number): boolean {
    return !hasBit(term, this.outputBit(output));
  }

  outputsOf(term: Term): number[] {
    const fed: number[] = [];
    for (let word = this.inputWords; word < this.words; word++) {
      for (let rest = ~term[word]; rest !== 0; rest &= rest - 1) {
        const output = 32 * (word - this.inputWords) + lowestBit(rest);
        if (output >= this.outputs) break;
        fed.push(output);
      }
    }
    return fed;
  }

  literals(term: Term): number {
    let count = 0;
    for (let i = 0; i < this.inputWords; i++) count += popcount(term[i]);
    return count;
  }

  /** Whether two products have a row in common. */
  meet(a: Term, b: Term): boolean {
    for (let i = 0; i < this.inputWords; i++) if (a[i] & opposites(b[i])) return false;
    return true;
  }

  /** The cover with fewer terms, or else with fewer literals; the first if they are level. */
  better(a: readonly Term[], b: readonly Term[]): readonly Term[] {
    if (a.length !== b.length) return a.length < b.length ? a : b;
    const literals = (terms: readonly Term[]): number => terms.reduce((total, term) => total + this.literals(term), 0);
    return literals(a) <= literals(b) ? a : b;
  }
}

/** A word of literals, each turned into its complement. */
export function opposites(word: number): number {
  return ((word & 0x55555555) << 1) | ((word >>> 1) & 0x55555555);
}

export function hasBit(term: Term, bit: number): boolean {
  return (term[bit >> 5] & (1 << bit)) !== 0;
}

export function setBit(term: Term, bit: number): void {
  term[bit >> 5] |= 1 << bit;
}

export function clearBit(term: Term, bit: number): void {
  term[bit >> 5] &= ~(1 << bit);
}

/** The set bits of the first `words` words, ascending. */
export function bitsOf(term: Term, words: number = term.length): number[] {
  const bits: number[] = [];
  for (let i = 0; i < words; i++) {
    for (let rest = term[i]; rest !== 0; rest &= rest - 1) bits.push(32 * i + lowestBit(rest));
  }
  return bits;
}

export function contains(outer: Term, inner: Term): boolean {
  for (let i = 0; i < outer.length; i++) if (outer[i] & ~inner[i]) return false;
  return true;
}

/** Sets `target` to the smallest term that contains two others, and returns it. */
export function enclose(a: Term, b: Term, target: Term): Term {
  for (let i = 0; i < a.length; i++) target[i] = a[i] & b[i];
  return target;
}
