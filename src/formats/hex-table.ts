/** The value of a hexadecimal digit's character code, or -1. */
function hexValue(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  const letter = code | 32;
  return letter >= 97 && letter <= 102 ? letter - 87 : -1;
}

/**
 * Reads the digits from `start` up to `end` as a truth table, whose row 0 is the lowest bit of the last digit, into
 * `words` from `offset`. Returns the position of a character that is not a digit, or -1.
 */
export function readHexTable(text: string, start: number, end: number, words: Int32Array, offset: number = 0): number {
  let next = offset;
  for (let last = end; last > start; last -= 8) {
    let word = 0;
    for (let at = Math.max(start, last - 8); at < last; at++) {
      const digit = hexValue(text.charCodeAt(at));
      if (digit < 0) return at;
      word = (word << 4) | digit;
    }
    words[next++] = word;
  }
  return -1;
}
