import { type PartialTable, rowMask, type TruthTable } from './truth-table.js';

/** A product. Each entry is twice an input's position, plus one if it is inverted; they ascend. */
export type Cube = readonly number[];

/** A sum of products. */
export type Cover = readonly Cube[];

/** The cube as a row of a PLA: `1`, `0` or `-` for each input. */
export function cubeToText(cube: Cube, inputs: number): string {
  const row = new Array<string>(inputs).fill('-');
  for (const entry of cube) row[entry >> 1] = entry & 1 ? '0' : '1';
  return row.join('');
}

/** An irredundant sum of primes that agrees with a table wherever it is specified (Minato and Morreale). */
export function coverFromTable(table: TruthTable | PartialTable): Cube[] {
  const { inputs, words } = 'care' in table ? table.value : table;
  const upper = 'care' in table ? words.map((word, i) => word | ~table.care.words[i]) : words;
  const builder = new IsopBuilder();
  if (inputs <= 5) builder.coverBits(words[0], upper[0] & rowMask(inputs), inputs);
  else builder.coverWords(words, upper, inputs);
  return builder.cubes;
}

/** Each method covers all of `lower` within `upper`, over the lowest `inputs` inputs, and returns what it covered. */
class IsopBuilder {
  readonly cubes: number[][] = [];

  coverBits(lower: number, upper: number, inputs: number): number {
    if (lower === 0) return 0;
    if (upper === rowMask(inputs)) {
      this.cubes.push([]);
      return upper;
    }
    const top = inputs - 1;
    const shift = 1 << top;
    const [lower0, lower1] = [lower & rowMask(top), lower >>> shift];
    const [upper0, upper1] = [upper & rowMask(top), upper >>> shift];
    const only0 = this.under(2 * top + 1, () => this.coverBits(lower0 & ~upper1, upper0, top));
    const only1 = this.under(2 * top, () => this.coverBits(lower1 & ~upper0, upper1, top));
    const both = this.coverBits((lower0 & ~only0) | (lower1 & ~only1), upper0 & upper1, top);
    return only0 | both | ((only1 | both) << shift);
  }

  coverWords(lower: Int32Array, upper: Int32Array, inputs: number): Int32Array {
    if (inputs === 5) return Int32Array.of(this.coverBits(lower[0], upper[0], 5));
    if (lower.every((word) => word === 0)) return lower;
    if (upper.every((word) => word === -1)) {
      this.cubes.push([]);
      return upper;
    }
    const top = inputs - 1;
    const half = lower.length >> 1;
    const [lower0, lower1] = [lower.subarray(0, half), lower.subarray(half)];
    const [upper0, upper1] = [upper.subarray(0, half), upper.subarray(half)];
    const without = (a: Int32Array, b: Int32Array): Int32Array => a.map((word, i) => word & ~b[i]);
    const only0 = this.under(2 * top + 1, () => this.coverWords(without(lower0, upper1), upper0, top));
    const only1 = this.under(2 * top, () => this.coverWords(without(lower1, upper0), upper1, top));
    const left = lower0.map((word, i) => (word & ~only0[i]) | (lower1[i] & ~only1[i]));
    const both = this.coverWords(
      left,
      upper0.map((word, i) => word & upper1[i]),
      top,
    );
    return lower.map((_, i) => (i < half ? only0[i] | both[i] : only1[i - half] | both[i - half]));
  }

  /** Adds an entry to every cube that `cover` makes. */
  private under<T>(entry: number, cover: () => T): T {
    const first = this.cubes.length;
    const covered = cover();
    for (let i = first; i < this.cubes.length; i++) this.cubes[i].push(entry);
    return covered;
  }
}
