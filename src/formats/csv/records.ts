import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { textRecords } from './text-records.js';

/** One line of a CSV file. */
export interface CsvRecord {
  /** Trimmed and unquoted. */
  readonly cells: readonly string[];
  /** Where each cell starts in the source. */
  readonly offsets: readonly number[];
}

/** The separator that the end of the file uses most; titles, which may hold any of them, come first. Bars and blanks give none. */
function separatorOf(text: string): string | undefined {
  const lines = text.slice(-100_000).trimEnd().split('\n');
  const rows = lines.filter((line) => /^[^A-DG-KM-QV-WYZa-dg-km-qv-wyz#]*$/.test(line) && /[01]/.test(line));
  const sample = (rows.length > 0 ? rows : lines)
    .slice(-20)
    .join('')
    .replace(/"[^"]*"/g, '');
  // In a table that is typed, tabs only line up the bars. In one that is saved, a bar may fill the empty column.
  if (/[|│┃║]/.test(sample) && !/[;,]/.test(sample) && !/\t\|\t/.test(sample)) return undefined;
  return [';', '\t', ','].find((separator) => sample.includes(separator));
}

/** The records of a file whose cells are parted by commas, semicolons, tabs, bars or blanks. Empty ones are passed over,
 * and so is the fence that comes with a table copied from Markdown. */
export function* csvRecords(source: Source): Generator<CsvRecord> {
  const { text } = source;
  const separator = separatorOf(text);
  if (separator === undefined) return yield* textRecords(source);
  const cell = new RegExp(` *"([^"]*(?:""[^"]*)*)" *(?=[${separator}\n]|$)|[^${separator}\n]*`, 'y');
  for (let at = 0; at < text.length; ) {
    const cells: string[] = [];
    const offsets: number[] = [];
    do {
      cell.lastIndex = at;
      const [whole, quoted] = cell.exec(text) as RegExpExecArray;
      if (quoted === undefined && whole.charCodeAt(0) === 34) {
        throw new GatefoldError('this quotation mark is not closed at the end of its cell', {
          span: spanAt(source, at),
        });
      }
      cells.push((quoted?.replaceAll('""', '"') ?? whole).trim());
      offsets.push(at);
      at = cell.lastIndex + 1;
    } while (text[at - 1] === separator);
    const isFence = cells.length === 1 && cells[0].startsWith('```');
    if (!isFence && cells.some((value) => value !== '')) yield { cells, offsets };
  }
}
