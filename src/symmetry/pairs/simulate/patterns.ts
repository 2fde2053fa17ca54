import type { Random } from '../../../base/random.js';
import { ROW_WORDS } from './flip-simulator.js';

/** How a seed treats an input, added to its value of 0 or 1: varied by degrees, kept but for rare flips, or random. */
export const LOOSE = 0;
export const HELD = 2;
export const FREE = 4;

/** A pattern whose neighbourhood is worth simulating. */
export interface Seed {
  /** The input nodes that it sets. */
  readonly inputs: Int32Array;
  /** For each of them a value plus `LOOSE` or `HELD`, or else `FREE`. */
  readonly codes: Uint8Array;
}

/** A seed gets lanes eight at a time, as one byte of every row. The first of the eight is the seed itself. */
export const LANES_PER_SEED = 8;
export const SEEDS_PER_ROUND: number = 4 * ROW_WORDS;

const MAX_BUS_WIDTH = 512;
const NOISE_WORDS = 256;
/** The lanes of a seed in which a held input is flipped. */
const HELD_LANES: readonly number[] = [5, 6, 7, 7];

/** Writes the patterns of each round of simulation in the given rows, one for each input node. */
export class PatternSource {
  private readonly bytes: Uint8Array;
  /** Bytes whose bits, from the lowest, are set with probability 0, 1/2, 1/2, 1/4, 1/8, 1/2, 1/8 and 1/32. */
  private noise: Uint8Array | undefined;

  constructor(
    private readonly rows: Int32Array,
    private readonly random: Random,
  ) {
    this.bytes = new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength);
  }

  /** A word whose bits are set with probability 2 to the power of -`rarity`. */
  sparse(rarity: number): number {
    let word = -1;
    for (let i = 0; i < rarity; i++) word &= this.random.word();
    return word;
  }

  /**
   * Patterns that favour no output: uniform ones; mostly 0s or mostly 1s, which open wide gates; and long runs of
   * either, which carry far in arithmetic.
   */
  broad(): void {
    const { rows, random } = this;
    const upperHalf = 0xffff0000;
    let shortRuns = random.word();
    let longRuns = random.word();
    for (let at = ROW_WORDS; at < rows.length; at += ROW_WORDS) {
      shortRuns ^= this.sparse(3);
      longRuns ^= this.sparse(5);
      rows[at] = random.word();
      rows[at + 1] = random.word();
      rows[at + 2] = this.sparse(2) ^ upperHalf;
      rows[at + 3] = this.sparse(3) ^ upperHalf;
      rows[at + 4] = this.sparse(5) ^ upperHalf;
      rows[at + 5] = this.sparse(7) ^ upperHalf;
      rows[at + 6] = shortRuns;
      rows[at + 7] = longRuns;
    }
  }

  /**
   * Patterns on which buses are nearly equal, as comparators need: inputs with the same bit number share their values
   * but for a few, or down to some bit. `bits` numbers the inputs; where names hold only a serial number, a width is guessed.
   */
  aligned(bits: Int32Array): void {
    const { rows, random } = this;
    const span = bits.reduce((most, bit) => Math.max(most, bit), 0) + 1;
    for (let w = 0; w < ROW_WORDS; w++) {
      const width = span > MAX_BUS_WIDTH || random.below(4) === 0 ? 4 << random.below(6) : span;
      const shared = Int32Array.from({ length: width }, () => random.word());
      // Each lane parts at a bit of its own, below which, or in a quarter of the words above which, it is random.
      const loose = new Int32Array(width);
      for (let lane = 0; lane < 32; lane++) loose[random.below(width)] |= 1 << lane;
      for (let bit = width - 2; bit >= 0; bit--) loose[bit] |= loose[bit + 1];
      const side = w % 4 === 3 ? -1 : 0;
      const rarity = Math.max(2, Math.round(Math.log2(bits.length)) - random.below(3));
      for (let i = 0; i < bits.length; i++) {
        const bit = bits[i] % width;
        const noise = w % 4 === 2 ? this.sparse(rarity) : (loose[bit] ^ side) & random.word();
        rows[(i + 1) * ROW_WORDS + w] = shared[bit] ^ noise;
      }
    }
  }

  /** The neighbourhoods of up to `SEEDS_PER_ROUND` seeds. Inputs that a seed leaves alone keep what they last had. */
  around(seeds: readonly Seed[]): void {
    for (let group = 0; group < SEEDS_PER_ROUND; group++) this.fillGroup(group, seeds[group % seeds.length]);
  }

  private fillGroup(group: number, { inputs, codes }: Seed): void {
    const { bytes, random } = this;
    this.noise ??= this.gradedNoise();
    const { noise } = this;
    const stride = random.word() | 1;
    const held: number[] = [];
    for (let i = 0, pick = random.below(noise.length); i < inputs.length; i++) {
      const code = codes[i];
      const at = inputs[i] * SEEDS_PER_ROUND + group;
      pick = (pick + stride) & (noise.length - 1);
      if (code >= FREE) bytes[at] = random.word() & ~1;
      else if (code < HELD) bytes[at] = -code ^ noise[pick];
      else {
        bytes[at] = -(code & 1);
        held.push(at);
      }
    }
    if (held.length > 0) for (const lane of HELD_LANES) bytes[random.pick(held)] ^= 1 << lane;
  }

  private gradedNoise(): Uint8Array {
    const thinned = [0xfe, 0xd8, 0xd0, 0x80, 0x80].map((lanes) => ~Math.imul(lanes, 0x01010101));
    const word = (): number => thinned.reduce((bits, spared) => bits & (this.random.word() | spared), ~0x01010101);
    return new Uint8Array(Int32Array.from({ length: NOISE_WORDS }, word).buffer);
  }
}
