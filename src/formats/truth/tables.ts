import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { forEachLine, MAX_TT_INPUTS, type PackedTables } from '../tt/tables.js';

/** The number of rows of the table from `start` to `end`, which must be that of the first, if there was one. */
function rowCount(source: Source, start: number, end: number, first: number): number {
  const rows = end - start;
  const refuse = (problem: string, hint: string): GatefoldError =>
    new GatefoldError(`this table has ${counted(rows, 'digit')}, ${problem}`, {
      span: spanAt(source, start, end),
      hint,
    });
  if (first > 0 && rows !== first) throw refuse(`but the first has ${first}`, 'all are of one size');
  if (!Number.isInteger(Math.log2(rows))) throw refuse('which is not a power of two', 'n inputs take 2^n digits');
  if (rows > 2 ** MAX_TT_INPUTS) throw refuse('which is too many', `the limit is ${MAX_TT_INPUTS} inputs`);
  return rows;
}

/** Reads a `.truth` file without building a netlist: one binary table a line, with its highest row first. */
export function parseBinaryTables(source: Source): PackedTables {
  const { text } = source;
  let [rows, count, wordsPerTable] = [0, 0, 0];
  let words = new Int32Array(0);
  forEachLine(text, 'b', (start, end) => {
    const stray = text.slice(start, end).search(/[^01]/);
    if (stray >= 0) {
      const hint = 'each line holds one table of 0s and 1s; a hexadecimal one takes --format tt';
      throw new GatefoldError(`'${text[start + stray]}' is not a binary digit`, {
        span: spanAt(source, start + stray),
        hint,
      });
    }
    rows = rowCount(source, start, end, rows);
    if (count === 0) {
      wordsPerTable = (rows + 31) >> 5;
      words = new Int32Array(wordsPerTable * Math.ceil((text.length - start) / (rows + 1)));
    }
    const offset = count++ * wordsPerTable;
    for (let row = 0; row < rows; row++) words[offset + (row >> 5)] |= (text.charCodeAt(end - 1 - row) & 1) << row;
  });
  if (count === 0) throw new GatefoldError('the file holds no truth table', { span: spanAt(source, 0) });
  return { inputs: Math.log2(rows), count, wordsPerTable, words: words.subarray(0, count * wordsPerTable) };
}
