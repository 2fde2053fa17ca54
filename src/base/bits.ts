/** The number of set bits in a 32-bit word. */
export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of the lowest set bit of a word that is not zero. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** Word `word` of the truth table of input `input`, where input 0 is the lowest bit of the row number. */
export function projectionWord(input: number, word: number): number {
  return input < 5 ? PROJECTIONS[input] : -((word >>> (input - 5)) & 1) | 0;
}

const PROJECTIONS: Int32Array = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);
