import type { Diagnostic } from '../base/errors.js';
import type { Span } from '../base/source.js';

/** The contents of a ROM. */
export interface RomImage {
  readonly width: number;
  /** Every word from address 0 to the last that is given. */
  readonly words: readonly bigint[];
}

/** A run of bits in a word. */
export interface Field {
  /** A field without a label is named for its place, such as `bits0_3`. */
  readonly name: string;
  /** Of its leftmost bit, counted from the word's left end. */
  readonly position: number;
  readonly width: number;
  readonly type: 'variable' | 'constant' | 'opcode';
  /** The positional operand that fills it, counted from 0. */
  readonly cmdpos?: number;
  /** The bit of a value that lands in its leftmost bit. */
  readonly bitpos?: number;
  /** Its bits in a word that does not assign it. Absent if they depend on the word's address. */
  readonly default?: bigint;
  /** The formats that it belongs to; none if it is in all. */
  readonly formats: readonly string[];
}

/** A statement that makes a word. */
export interface Opcode {
  readonly name: string;
  /** Absent for a plain `word`. */
  readonly format?: string;
  /** What it puts in its fields of type `opcode`. */
  readonly value?: bigint;
  /** From left to right. */
  readonly fields: readonly Field[];
}

/** Where one word came from. */
export interface WordSource {
  readonly address: number;
  /** Absent for a `romword`. */
  readonly opcode?: Opcode;
  /** Absent for a word that comes from an image or a circuit. */
  readonly span?: Span;
}

/** An assembled ROM. */
export interface Rom extends RomImage {
  readonly labels: ReadonlyMap<string, number>;
  /** In declared order. */
  readonly fields: readonly Field[];
  readonly opcodes: readonly Opcode[];
  /** By ascending address. Words that `org` skipped have none. */
  readonly sources: readonly WordSource[];
  readonly warnings: readonly Diagnostic[];
}

export const ROM_LIMITS = { words: 2 ** 24, width: 2 ** 16, bits: 2 ** 30 } as const;

/** The bits of one field in a word that is `wordWidth` bits wide. */
export function fieldValue(field: Field, word: bigint, wordWidth: number): bigint {
  return BigInt.asUintN(field.width, word >> BigInt(wordWidth - field.position - field.width));
}

/** The bit of a value that lands in the field's rightmost bit. */
export function lowestSourceBit({ bitpos, width }: Pick<Field, 'bitpos' | 'width'>): bigint {
  return bitpos === undefined ? 0n : BigInt(bitpos + 1 - width);
}
