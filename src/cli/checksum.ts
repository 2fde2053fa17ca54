// A checksum that is ready at once. Loading `node:crypto` or `node:zlib`, or a loop in the interpreter, would use up
// much of the time that the code cache saves, and so would Gatefold's own WebAssembly encoder.

const section = (id: number, ...content: number[]): number[] => [id, content.length, ...content];
const [I32, I64] = [0x7f, 0x7e];
const [GET, SET, TEE] = [0x20, 0x21, 0x22];
const [END, SUM] = [0, 1];

/** `do { sum = rotl((sum ^ memory[end -= 8]) * odd, 29) } while (end)`. Each step is one-to-one in the word. */
const BODY: readonly number[] = [
  ...[0, 0x03, 0x40], // no further locals; loop
  ...[GET, END, 0x41, 8, 0x6b, TEE, END, 0x29, 3, 0], // step back, and load a word
  ...[GET, SUM, 0x85], // xor
  ...[0x42, 0x95, 0xf8, 0xa9, 0xfa, 0x97, 0xb7, 0xde, 0x9b, 0x1e, 0x7e], // multiply
  ...[0x42, 29, 0x89, SET, SUM], // rotate
  ...[GET, END, 0x0d, 0, 0x0b, GET, SUM, 0x0b], // repeat, or give the sum
];

const MODULE: readonly number[] = [
  ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...section(1, 1, 0x60, 2, I32, I64, 1, I64),
  ...section(3, 1, 0),
  ...section(5, 1, 0, 1),
  ...section(7, 2, 1, 0x66, 0, 0, 1, 0x6d, 2, 0), // the function as `f`, the memory as `m`
  ...section(10, 1, BODY.length, ...BODY),
];

interface Kernel {
  f(end: number, sum: bigint): bigint;
  readonly m: WebAssembly.Memory;
}

let kernel: Kernel | undefined;

/** 64 bits that change with any one word of `bytes`, and with `seed`. It finds damage; it does not resist forgery. */
export function checksum(bytes: Uint8Array, seed: bigint = 0n): bigint {
  kernel ??= new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(MODULE))).exports as unknown as Kernel;
  const page = new Uint8Array(kernel.m.buffer);
  let sum = seed ^ (BigInt(bytes.length) << 32n);
  for (let start = 0; start < bytes.length; start += page.length) {
    const piece = bytes.subarray(start, start + page.length);
    const end = (piece.length + 7) & ~7;
    page.set(piece);
    page.fill(0, piece.length, end);
    sum = kernel.f(end, sum);
  }
  return BigInt.asUintN(64, sum);
}
