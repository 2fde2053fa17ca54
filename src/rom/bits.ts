/** The number of binary digits of a value that is not negative; none for 0. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** The address bits that reach so many words; at least one. */
export function addressBits(words: number): number {
  return words <= 2 ? 1 : 32 - Math.clz32(words - 1);
}

/** Whether a value fits in `width` bits: unsigned, or in two's complement if it is negative. */
export function fits(value: bigint, width: number): boolean {
  return (value < 0n ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value)) === value;
}

export function ones(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

/** Upper-case hexadecimal, with as many digits as `width` bits need. */
export function toHex(value: bigint | number, width: number): string {
  return value
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(width / 4), '0');
}

/** A value as a message or a listing shows it: in decimal, unless it is long. */
export function showValue(value: bigint): string {
  return value > 0xffffn ? `0x${toHex(value, 0)}` : String(value);
}
