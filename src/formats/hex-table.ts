/** For each ASCII code, its value as a digit, or -1. Tests of ranges would be mispredicted on most digits. */
const DIGITS: Int8Array = Int8Array.from({ length: 128 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);

/**
 * Reads the digits from `start` up to `end` as a truth table, whose row 0 is the lowest bit of the last digit, into
 * `words` from `offset`. Returns the position of a character that is not a digit, or -1.
 */
export function readHexTable(text: string, start: number, end: number, words: Int32Array, offset: number = 0): number {
  let next = offset;
  for (let last = end; last > start; last -= 8) {
    let word = 0;
    for (let at = Math.max(start, last - 8); at < last; at++) {
      const code = text.charCodeAt(at);
      const digit = code < 128 ? DIGITS[code] : -1;
      if (digit < 0) return at;
      word = (word << 4) | digit;
    }
    words[next++] = word;
  }
  return -1;
}
