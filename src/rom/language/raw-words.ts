import type { Span } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { fits } from '../bits.js';
import { mistake } from '../syntax/log.js';
import { hexValue } from '../syntax/numbers.js';
import type { Token } from '../syntax/scanner.js';

/** Joins the hexadecimal values of a `romword` or a `plaword`: one for each column, or one for the whole word. */
export function joinColumns(values: readonly Token[], columns: readonly number[], place: Span): bigint {
  const widths = values.length === 1 ? [columns.reduce((total, width) => total + width, 0)] : columns;
  if (values.length !== widths.length) {
    const hint = 'give one value for each output, or one for the whole word';
    throw mistake(place, `expected ${counted(widths.length, 'value')}, but found ${values.length}`, hint);
  }
  return values.reduce((word, token, column) => {
    const value = hexValue(token);
    if (fits(value, widths[column])) return (word << BigInt(widths[column])) | value;
    throw mistake(token, `hexadecimal ${token.text} does not fit in ${counted(widths[column], 'bit')}`);
  }, 0n);
}

/** Where nothing declares the columns, each is as wide as its longest value is written; `0` and `1` are one bit. */
export function writtenColumns(rows: readonly (readonly Token[])[]): number[] {
  const columns: number[] = [];
  for (const values of rows) {
    for (const [column, { text }] of values.entries()) {
      const digits = text.replace(/^0x|_/gi, '');
      columns[column] = Math.max(columns[column] ?? 1, /^[01]$/.test(digits) ? 1 : 4 * digits.length);
    }
  }
  return columns;
}
