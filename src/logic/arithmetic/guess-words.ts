// Finds the order and the phases of a word's bits by simulation alone, for when the gates no longer show its carries.
//
// The third difference of a polynomial of degree two is 0: flip three disjoint sets of inputs in all eight ways, and the
// values cancel when added with alternating signs. The top bits of such a word differ from it by less than their last
// place, so their third difference stays within 3 of 0. With a wrong bit, or a wrong order, it does not.
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import type { Aig, Literal } from '../aig.js';
import { evaluateWords } from '../evaluate.js';

/** One of the given literals, by its position, as a bit of a word. `phase` is 1 if the bit is its inverse. */
export interface GuessedBit {
  readonly index: number;
  readonly phase: number;
}

const TRIALS = 192;
const MOST_RESIDUE = 3;
/** The right next bit keeps the residues' energy about level, and one that says nothing multiplies it by 4. */
const MOST_ENERGY_GROWTH = 2.2;
/** A search starts only from a literal whose difference is odd in this share of the trials. */
const LEAST_ACTIVITY = 0.25;
const MOST_STARTS = 40;
const LEAST_BITS = 6;

/** For each literal, its third difference in each trial. */
function thirdDifferences(aig: Aig, literals: readonly Literal[], random: Random): Int8Array[] {
  const differences = literals.map(() => new Int8Array(TRIALS));
  for (let first = 0; first < TRIALS; first += 32) {
    // In every other word most inputs are 1 and few flip, which brings out the top bits of a long sum.
    const dense = first & 32;
    const bases = aig.inputs.map(() => (dense ? random.word() | random.word() | random.word() : random.word()));
    const sets = aig.inputs.map(() => {
      const [x, y, flips] = [random.word(), random.word(), dense ? random.word() : -1];
      return [x & y & flips, x & ~y & flips, ~x & y & flips];
    });
    for (let corner = 0; corner < 8; corner++) {
      const words = bases.map((base, i) =>
        sets[i].reduce((word, set, k) => ((corner >> k) & 1 ? word ^ set : word), base),
      );
      const values = evaluateWords(aig, words);
      const sign = (0x96 >> corner) & 1 ? -1 : 1;
      for (const [i, literal] of literals.entries()) {
        const word = values[literal >> 1] ^ -(literal & 1);
        for (let lane = 0; lane < 32; lane++) differences[i][first + lane] += sign * ((word >>> lane) & 1);
      }
    }
  }
  return differences;
}

function energyOf(residues: Int32Array): number {
  return residues.reduce((sum, residue) => sum + residue * residue, 0);
}

/** A run of bits whose third difference is, in each trial, `residues` plus `overflows` times two to its length. */
class Run {
  /** From the top bit down. */
  readonly bits: GuessedBit[];
  private residues: Int32Array;
  private overflows: Int32Array;

  constructor(
    start: number,
    private readonly differences: readonly Int8Array[],
    private readonly free: Set<number>,
    private readonly budget: Budget,
  ) {
    this.bits = [{ index: start, phase: 0 }];
    this.residues = Int32Array.from(differences[start], (difference) => difference & 1);
    this.overflows = Int32Array.from(differences[start], (difference) => difference >> 1);
    free.delete(start);
  }

  /** Adds the bit below that leaves the smallest residues, and says whether there is one. */
  growDown(): boolean {
    const { residues } = this;
    const length = Math.min(this.bits.length + 1, 16);
    const centred = (value: number): number => (value << (32 - length)) >> (32 - length);
    let bound = MOST_ENERGY_GROWTH * energyOf(residues);
    let best: GuessedBit | undefined;
    for (const index of this.free) {
      const own = this.differences[index];
      for (let phase = 0; phase < 2; phase++) {
        let [energy, trial] = [0, 0];
        for (; trial < TRIALS && energy < bound; trial++) {
          const residue = centred(2 * residues[trial] + (phase ? -own[trial] : own[trial]));
          energy += Math.abs(residue) > MOST_RESIDUE ? bound : residue * residue;
        }
        this.budget.charge(trial / 200);
        if (energy < bound) [best, bound] = [{ index, phase }, energy];
      }
    }
    if (!best) return false;
    for (const [trial, own] of this.differences[best.index].entries()) {
      const value = 2 * residues[trial] + (best.phase ? -own : own);
      residues[trial] = centred(value);
      this.overflows[trial] += (value - residues[trial]) >> length;
    }
    this.bits.push(best);
    this.free.delete(best.index);
    return true;
  }

  /** Adds a bit above that takes in the overflows. The top bit's phase is open until then. */
  growUp(): boolean {
    const [top] = this.bits;
    const options = [
      this.overflows,
      this.overflows.map((overflow, trial) => overflow - this.differences[top.index][trial]),
    ];
    const complete = options.findIndex((overflows) => overflows.every((overflow) => overflow === 0));
    if (complete >= 0) return false;
    this.budget.charge(this.free.size / 10);
    for (const [phase, overflows] of options.entries()) {
      for (const index of this.free) {
        const own = this.differences[index];
        if (overflows.some((overflow, trial) => (overflow + own[trial]) & 1)) continue;
        this.bits[0] = { index: top.index, phase };
        this.bits.unshift({ index, phase: 0 });
        this.overflows = overflows.map((overflow, trial) => (overflow + own[trial]) >> 1);
        this.free.delete(index);
        return true;
      }
    }
    return false;
  }
}

/** Runs among some literals that seem to be the top bits of words of degree two over the inputs, each from its top. */
export function guessWords(aig: Aig, literals: readonly Literal[], random: Random, budget: Budget): GuessedBit[][] {
  if (literals.length < LEAST_BITS) return [];
  const differences = thirdDifferences(aig, literals, random);
  budget.charge(aig.size / 3 + 6 * literals.length);
  const free = new Set(literals.keys());
  const starts = [...free].filter((i) => differences[i].filter((x) => x & 1).length >= LEAST_ACTIVITY * TRIALS);
  const words: GuessedBit[][] = [];
  for (let at = 0; at < starts.length && !budget.spent; at += Math.ceil(starts.length / MOST_STARTS)) {
    if (!free.has(starts[at])) continue;
    const run = new Run(starts[at], differences, free, budget);
    while (run.growDown());
    while (run.bits.length > 3 && run.growUp());
    if (run.bits.length >= LEAST_BITS) words.push(run.bits);
    else for (const { index } of run.bits) free.add(index);
  }
  return words;
}
