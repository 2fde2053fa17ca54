import { mix } from './hash.js';
import type { Partition } from './partition.js';
import type { Vertex } from './ports.js';

const RANDOM_WORDS = 4;
/** The number of recent counterexamples that get a word each. */
const MAX_SEEDS = 12;
const MIXED = 2;
/** The lanes of a counterexample's word in which cells may stray from it. */
const STRAYING_LANES: number = ~0xff;

/** A word that follows from a key, in which one bit in 2^`rarity` is set. */
function sparseWord(key: number, rarity: number): number {
  let word = -1;
  for (let i = 0; i < rarity; i++) word &= mix(key, i);
  return word;
}

/**
 * Patterns that give all the vertices of a cell the same value, so that every mapping still possible takes them to
 * their like. Some are random. The others stay near counterexamples, which reach the logic that random ones miss.
 */
export class Stimulus {
  readonly words: number;
  /** For each counterexample and each colour of the root: the value of the whole cell, or MIXED. */
  private readonly seeds: Uint8Array[];
  private readonly rootSizes: Int32Array;

  /** The counterexamples give values to the inputs of the circuit whose partition is `root`. */
  constructor(root: Partition, counterexamples: readonly Uint8Array[]) {
    this.rootSizes = root.sizes.slice();
    this.seeds = counterexamples.slice(-MAX_SEEDS).map((pattern) => {
      const cells = new Uint8Array(root.order.length);
      for (let at = 0; at < 2 * pattern.length; at++) {
        const vertex = root.order[at];
        const colour = root.colours[vertex];
        const value = pattern[vertex >> 1] ^ (vertex & 1);
        cells[colour] = at === colour || cells[colour] === value ? value : MIXED;
      }
      return cells;
    });
    this.words = RANDOM_WORDS + this.seeds.length;
  }

  /** Word `index` of an input. An input that shares its cell with its own inverse gets values that mean nothing. */
  word({ colours, cells }: Partition, rootColours: Int32Array, input: number, index: number): number {
    const vertex: Vertex = colours[2 * input] < colours[2 * input + 1] ? 2 * input : 2 * input + 1;
    const key = mix(mix(colours[vertex], cells), index);
    const word = index < RANDOM_WORDS ? randomWord(key, index) : this.seedWord(key, index, rootColours[vertex]);
    return word ^ -(vertex & 1);
  }

  private seedWord(key: number, index: number, rootColour: number): number {
    const value = this.seeds[index - RANDOM_WORDS][rootColour];
    if (value === MIXED) return key;
    return -value ^ (sparseWord(key, this.rootSizes[rootColour] > 1 ? 2 : 5) & STRAYING_LANES);
  }
}

/** Later words are more lopsided: half their lanes are mostly 0, and half mostly 1. */
function randomWord(key: number, index: number): number {
  return sparseWord(key, Math.max(1, 2 * index - 1)) ^ 0xffff;
}
