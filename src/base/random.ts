/** A seeded generator (sfc32): the same seed gives the same numbers on every machine. */
export class Random {
  // A typed array, since fields that hold full 32-bit values would be boxed on every store.
  private readonly state: Int32Array;

  constructor(seed: number = 1) {
    this.state = Int32Array.of(0x9e3779b9, seed, seed / 2 ** 32, 1);
    for (let i = 0; i < 15; i++) this.word();
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const s = this.state;
    const result = (s[0] + s[1] + s[3]) | 0;
    s[3]++;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + result;
    return result;
  }

  /** A number from 0 up to, but not including, 1. */
  fraction(): number {
    return (this.word() >>> 0) / 2 ** 32;
  }

  /** An integer from 0 to `bound` - 1. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  /** Shuffles in place. */
  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}
