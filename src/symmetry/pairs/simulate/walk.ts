import { lowestBit } from '../../../base/bits.js';
import type { Random } from '../../../base/random.js';
import { ROW_WORDS } from './flip-simulator.js';
import type { PatternSource } from './patterns.js';

/**
 * A random walk in each lane, within a set of patterns that chance seldom meets. A step changes a few inputs, and is
 * taken back if it leaves the set. Until some lane is in the set, every step is a new broad pattern.
 */
export class Walk {
  /** For each input, its row at the last patterns in the set. */
  private readonly kept: Int32Array;
  private found = false;

  /** `rows` is where the patterns go, and `inputs` lists the input nodes that bear on the set. */
  constructor(
    private readonly rows: Int32Array,
    private readonly inputs: Int32Array,
    private readonly source: PatternSource,
    private readonly random: Random,
  ) {
    this.kept = new Int32Array(ROW_WORDS * inputs.length);
  }

  /** Hears which lanes of the present patterns are in the set, and writes the next patterns. */
  step(inside: Int32Array): void {
    const { rows, inputs, kept, source } = this;
    if (!this.found) this.start(inside);
    if (!this.found) {
      source.broad();
      return;
    }
    // From about one change in a lane to about a quarter of the inputs.
    const rarity = 2 + this.random.below(Math.max(1, Math.log2(inputs.length) - 1));
    for (let i = 0; i < inputs.length; i++) {
      const changes = source.sparse(rarity);
      for (let w = 0; w < ROW_WORDS; w++) {
        const at = ROW_WORDS * i + w;
        kept[at] ^= (kept[at] ^ rows[ROW_WORDS * inputs[i] + w]) & inside[w];
        const turn = Math.imul(i + 1, w) & 31;
        rows[ROW_WORDS * inputs[i] + w] = kept[at] ^ ((changes << turn) | (changes >>> -turn));
      }
    }
  }

  /** Puts every word on one lane that is in the set. */
  private start(inside: Int32Array): void {
    const words = Array.from(inside.keys()).filter((w) => inside[w] !== 0);
    this.found = words.length > 0;
    for (let w = 0; this.found && w < ROW_WORDS; w++) {
      const from = words[w % words.length];
      const lane = lowestBit(inside[from]);
      for (const [i, node] of this.inputs.entries()) {
        this.kept[ROW_WORDS * i + w] = -((this.rows[ROW_WORDS * node + from] >>> lane) & 1);
      }
    }
  }
}
