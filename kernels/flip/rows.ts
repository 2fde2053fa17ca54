// A row holds one bit for each of 256 patterns, as two vectors.

export const ROW_BYTES: usize = 32;

export function copyRow(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

export function invertRow(row: usize): void {
  v128.store(row, v128.not(v128.load(row)));
  v128.store(row, v128.not(v128.load(row, 16)), 16);
}

/** Stores `x ^ y`, inverted if the mask is all ones. */
export function xorRows(to: usize, x: usize, y: usize, invertMask: i32): void {
  const invert = i32x4.splat(invertMask);
  v128.store(to, v128.xor(v128.xor(v128.load(x), v128.load(y)), invert));
  v128.store(to, v128.xor(v128.xor(v128.load(x, 16), v128.load(y, 16)), invert), 16);
}
