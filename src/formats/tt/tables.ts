import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { withCapacity } from '../../base/int-list.js';
import { type Source, spanAt } from '../../base/source.js';
import { counted } from '../../base/text.js';
import type { ReadOptions } from '../format.js';
import { readHexTable } from '../hex-table.js';

export const MAX_TT_INPUTS = 24;

/** Truth tables of one size, end to end. Each has the layout of a `TruthTable`'s words. */
export interface PackedTables {
  readonly inputs: number;
  readonly count: number;
  readonly wordsPerTable: number;
  readonly words: Int32Array;
  readonly warnings?: readonly Diagnostic[];
}

/** Calls `visit` with the digits of each line, without blanks, a `#` comment, or a `0` and `radix` before them. */
export function forEachLine(text: string, radix: 'x' | 'b', visit: (start: number, end: number) => void): void {
  const letter = radix.charCodeAt(0);
  let hash = text.indexOf('#');
  for (let start = 0, lineEnd = 0; start < text.length; start = lineEnd + 1) {
    lineEnd = text.indexOf('\n', start);
    if (lineEnd < 0) lineEnd = text.length;
    let end = lineEnd;
    if (hash >= 0 && hash < lineEnd) {
      end = hash;
      hash = text.indexOf('#', lineEnd);
    }
    while (start < end && text.charCodeAt(start) <= 32) start++;
    while (start < end && text.charCodeAt(end - 1) <= 32) end--;
    if (end - start > 2 && text.charCodeAt(start) === 48 && (text.charCodeAt(start + 1) | 32) === letter) start += 2;
    if (start < end) visit(start, end);
  }
}

/** Tables of four or more digits, all 0 or 1 and without a `0x`, are as likely to be binary. */
function binaryWarning(source: Source, digits: number): Diagnostic[] {
  if (digits < 4 || /^[ \t01]*[^01\s#]/m.test(source.text)) return [];
  const inputs = Math.log2(digits);
  const message = `these tables are read as hexadecimal, with ${inputs + 2} inputs, but could be binary, with ${inputs}`;
  return [{ severity: 'warning', message, place: source.name, hint: 'say which with --format truth or --format tt' }];
}

/** Reads a `.tt` file without building a netlist: one hexadecimal table a line, all of one size. */
export function parseTruthTables(source: Source, { format }: ReadOptions = {}): PackedTables {
  const { text } = source;
  let digits = 0;
  let used = 0;
  let words: Int32Array = new Int32Array(0);
  forEachLine(text, 'x', (start, end) => {
    const size = (end - start + 7) >> 3;
    // The room for all that can follow at this size, since growing would copy megabytes again and again.
    if (end - start !== digits)
      words = withCapacity(words, used + size * Math.ceil((text.length - start) / (end - start + 1)));
    const bad = readHexTable(text, start, end, words, used);
    if (bad >= 0) {
      const hint = 'each line holds one truth table, such as e8';
      throw new GatefoldError(`'${text[bad]}' is not a hexadecimal digit`, { span: spanAt(source, bad), hint });
    }
    if (end - start !== digits) digits = firstSize(source, start, end, digits);
    used += size;
  });
  if (digits === 0) throw new GatefoldError('the file holds no truth table', { span: spanAt(source, 0) });
  const wordsPerTable = (digits + 7) >> 3;
  const warnings = format === undefined ? binaryWarning(source, digits) : [];
  return {
    inputs: Math.log2(digits) + 2,
    count: used / wordsPerTable,
    wordsPerTable,
    words: words.subarray(0, used),
    warnings,
  };
}

/** The number of digits of the first table. Any later table of another size is an error. */
function firstSize(source: Source, start: number, end: number, earlier: number): number {
  const digits = end - start;
  const inputs = Math.log2(digits) + 2;
  const refuse = (problem: string, hint: string): GatefoldError =>
    new GatefoldError(`this table has ${counted(digits, 'digit')}, ${problem}`, {
      span: spanAt(source, start, end),
      hint,
    });
  if (earlier > 0) throw refuse(`but the first has ${earlier}`, 'all are of one size, with their leading zeros');
  if (!Number.isInteger(inputs)) throw refuse('which is not a power of two', 'n inputs take 2^(n-2) digits');
  if (inputs > MAX_TT_INPUTS) throw refuse('which is too many', `the limit is ${MAX_TT_INPUTS} inputs`);
  return digits;
}
