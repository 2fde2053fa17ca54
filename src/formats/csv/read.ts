import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { checkLimit } from '../../netlist/limits.js';
import type { CubeTable, Design } from '../../netlist/model.js';
import type { Input } from '../format.js';
import { checkConflicts } from '../table/conflicts.js';
import { designFromTable } from '../table/design.js';
import { type CsvRecord, csvRecords } from './records.js';

const LAYOUT = 'give a row of names, then rows of 0, 1 and X, with an empty column between inputs and outputs';

/** A cell as `0`, `1` or `-`. */
function cellValue(cell: string): string | undefined {
  if (cell === '0' || cell === '1') return cell;
  if (/^(0([.,]0+)?(e\+?0+)?|false|f)$/i.test(cell)) return '0';
  if (/^(1([.,]0+)?(e\+?0+)?|true|t)$/i.test(cell)) return '1';
  return /^([x\-–—−*?d]|dc)$/i.test(cell) ? '-' : undefined;
}

function isBlank(cell: string | undefined): boolean {
  return cell === undefined || cell === '' || cell === '|';
}

/**
 * Tells the first row of values from the titles and names above it. Letters such as X and F are also names, so they
 * count only under a header. There, one number is enough, so that a mistyped row is refused and not taken for names.
 */
function holdsValues({ cells }: CsvRecord, header: CsvRecord | undefined): boolean {
  const filled = cells.filter((cell) => !isBlank(cell));
  const values = filled.filter((cell) => cellValue(cell) !== undefined);
  const plain = values.some((cell) => !/^[a-z]{1,2}$/i.test(cell));
  if (plain && 2 * values.length > filled.length) return true;
  if (filled.length < 2 || header?.cells.filter((cell) => !isBlank(cell)).length !== filled.length) return false;
  return plain || filled.some((cell) => /^\d+$/.test(cell)) || values.length === filled.length;
}

/** The rows of a table, before inputs are told from outputs. */
interface Grid {
  readonly names: readonly string[];
  /** The number of columns before the empty one, if there is one. */
  readonly inputs?: number;
  readonly rows: readonly string[];
  readonly offsets: readonly number[];
}

class GridReader {
  constructor(private readonly source: Source) {}

  read(): Grid {
    const records = csvRecords(this.source);
    let header: CsvRecord | undefined;
    let next = records.next();
    for (; !next.done && !holdsValues(next.value, header); next = records.next()) {
      if (!isRule(next.value)) header = next.value;
    }
    if (next.done) {
      const span = spanAt(this.source, header?.offsets[0] ?? 0);
      throw new GatefoldError('the table has no rows of values', { span, hint: LAYOUT });
    }
    const { cells } = header ?? next.value;
    const columns = [...cells.keys()].filter((column) => !isBlank(cells[column]));
    const gaps = [...columns.keys()].filter((i) => i > 0 && columns[i] > columns[i - 1] + 1);
    if (gaps.length > 1)
      throw this.error('the table has two empty columns', header ?? next.value, columns[gaps[1]] - 1);
    const names = header ? this.names(header, columns) : [];
    const rows: string[] = [];
    const offsets: number[] = [];
    for (; !next.done; next = records.next()) {
      if (next.value.cells[0].startsWith('#')) continue;
      rows.push(this.row(next.value, columns));
      offsets.push(next.value.offsets[0]);
    }
    return { names, inputs: gaps[0], rows, offsets };
  }

  private error(message: string, { cells, offsets }: CsvRecord, column: number, hint: string = LAYOUT): GatefoldError {
    const last = cells.length - 1;
    const start = offsets[column] ?? offsets[last] + cells[last].length;
    return new GatefoldError(message, { span: spanAt(this.source, start, start + (cells[column]?.length ?? 1)), hint });
  }

  private names(header: CsvRecord, columns: readonly number[]): string[] {
    const seen = new Set<string>();
    return columns.map((column) => {
      // An apostrophe keeps a spreadsheet from running a name as a formula.
      const name = header.cells[column].replace(/^'(?=[=+\-@])/, '').replace(/\s+/g, ' ');
      if (seen.has(name)) throw this.error(`two columns are named '${name}'`, header, column, 'rename one');
      seen.add(name);
      return name;
    });
  }

  private row(record: CsvRecord, columns: readonly number[]): string {
    const { cells } = record;
    const values: string[] = [];
    for (let column = 0; column < cells.length || values.length < columns.length; column++) {
      const cell = cells[column];
      if (column !== columns[values.length]) {
        if (!isBlank(cell)) throw this.error('this value is in a column without a name', record, column);
        continue;
      }
      if (isBlank(cell)) throw this.error('a value is missing here', record, column, "write X for a don't-care");
      const value = cellValue(cell);
      if (!value) throw this.error(`'${cell}' is not 0, 1 or X`, record, column);
      values.push(value);
    }
    return values.join('');
  }
}

/** A line of dashes under the names, as in Markdown. */
function isRule({ cells }: CsvRecord): boolean {
  return cells.every((cell) => /^(:?--+:?)?$/.test(cell));
}

/** Without an empty column, the inputs are the first columns if they count through every row, else all but the last. */
function inferInputs(rows: readonly string[]): number {
  const width = rows[0].length;
  const count = Math.log2(rows.length);
  if (!Number.isInteger(count) || count === 0 || count >= width) return width - 1;
  const patterns = new Set(rows.map((row) => row.slice(0, count)));
  return patterns.size === rows.length && ![...patterns].some((row) => row.includes('-')) ? count : width - 1;
}

/** A table that spells out zeros was probably meant to be whole, so rows missing from it deserve a word. */
function missingRows({ inputs, rows }: CubeTable, place: string): Diagnostic[] {
  const covered = rows.reduce((sum, row) => sum + 2 ** (row.inputs.split('-').length - 1), 0);
  if (covered >= 2 ** inputs.length || rows.every((row) => /[1-]/.test(row.outputs))) return [];
  const message = 'the table leaves out some rows; their outputs are taken as 0';
  return [{ severity: 'warning', message, place, hint: "list them with X in the outputs if they are don't-cares" }];
}

/** Reads a truth table as spreadsheets save it. Rows that it leaves out are 0. */
export function readCsv(input: Input): Design {
  const source = input.source();
  const grid = new GridReader(source).read();
  const split = grid.inputs ?? inferInputs(grid.rows);
  if (split === 0) {
    throw new GatefoldError('the table has only one column', { span: spanAt(source, grid.offsets[0]), hint: LAYOUT });
  }
  const names = Array.from(grid.rows[0], (_, i) => grid.names[i] ?? (i < split ? `x${i}` : `f${i - split}`));
  checkLimit('gate inputs', split * (names.length - split), spanAt(source, grid.offsets[0]));
  const table: CubeTable = {
    inputs: names.slice(0, split),
    outputs: names.slice(split),
    unlisted: '0',
    rows: grid.rows.map((row) => ({ inputs: row.slice(0, split), outputs: row.slice(split) })),
  };
  checkConflicts(table, (row) => spanAt(source, grid.offsets[row]));
  return { ...designFromTable(input.stem, table, source), warnings: missingRows(table, input.name) };
}
