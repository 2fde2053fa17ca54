// Between lines of the characters 0 and 1 and rows of lanes, four columns of eight lines at a time.
import { LANES, ROW_BYTES } from '../assembly.js';

const ZEROS = 0x30303030;
const LOW_BITS = 0x01010101;
const NEWLINE = 10;
const RETURN = 13;

/**
 * Packs 128 lines that each hold `width` digits and nothing else, and returns the offset after them. Returns -1, with
 * the rows in any state, if the text at `start` is not of that form.
 */
export function packLines(text: DataView, start: number, width: number, rows: Uint8Array): number {
  if (width < 4 || start + LANES * (width + 2) > text.byteLength) return -1;
  const stride = text.getUint8(start + width) === RETURN ? width + 2 : width + 1;
  for (let end = start + width, line = 0; line < LANES; line++, end += stride) {
    if (text.getUint8(end + stride - width - 1) !== NEWLINE) return -1;
    if (stride === width + 2 && text.getUint8(end) !== RETURN) return -1;
  }
  let stray = 0;
  for (let group = 0; group < ROW_BYTES; group++) {
    for (let next = 0; next < width; next += 4) {
      // The last four columns may overlap the four before.
      const column = Math.min(next, width - 4);
      let packed = 0;
      for (let line = 0, at = start + 8 * group * stride + column; line < 8; line++, at += stride) {
        const digits = text.getInt32(at, true) ^ ZEROS;
        stray |= digits;
        packed |= digits << line;
      }
      const row = column * ROW_BYTES + group;
      rows[row] = packed;
      rows[row + ROW_BYTES] = packed >> 8;
      rows[row + 2 * ROW_BYTES] = packed >> 16;
      rows[row + 3 * ROW_BYTES] = packed >> 24;
    }
    if (stray & ~LOW_BITS) return -1;
  }
  return start + LANES * stride;
}

/** Writes lanes of rows as lines of digits, in a buffer that it reuses. */
export class LineUnpacker {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(private readonly width: number) {
    this.bytes = new Uint8Array(LANES * (width + 1)).fill(NEWLINE);
    this.view = new DataView(this.bytes.buffer);
  }

  unpack(rows: Uint8Array, count: number): Uint8Array {
    const { width, view, bytes } = this;
    const stride = width + 1;
    for (let group = 0; 8 * group < count; group++) {
      let column = 0;
      for (; column + 4 <= width; column += 4) {
        const row = column * ROW_BYTES + group;
        const low = rows[row] | (rows[row + ROW_BYTES] << 8);
        const packed = low | (rows[row + 2 * ROW_BYTES] << 16) | (rows[row + 3 * ROW_BYTES] << 24);
        for (let line = 0, at = 8 * group * stride + column; line < 8; line++, at += stride) {
          view.setInt32(at, ((packed >> line) & LOW_BITS) | ZEROS, true);
        }
      }
      for (; column < width; column++) {
        const packed = rows[column * ROW_BYTES + group];
        for (let line = 0; line < 8; line++)
          bytes[(8 * group + line) * stride + column] = ((packed >> line) & 1) | ZEROS;
      }
    }
    return bytes.subarray(0, count * stride);
  }
}
