import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import { checkLimit } from '../../netlist/limits.js';
import type { CubeTable, Design } from '../../netlist/model.js';
import type { Input } from '../format.js';
import { checkConflicts } from '../table/conflicts.js';
import { designFromTable } from '../table/design.js';
import { cellValue, isBlank, isErrorValue } from './cells.js';
import { LABEL_SAMPLE, labelColumns, withoutColumns } from './labels.js';
import { type CsvRecord, csvRecords } from './records.js';

const LAYOUT = 'give a row of names, then rows of 0, 1 and X, with an empty column between inputs and outputs';

const MOST_WARNINGS = 20;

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
  /** The number of inputs, if an empty column or a heading gives it. */
  readonly inputs?: number;
  readonly rows: readonly string[];
  readonly offsets: readonly number[];
}

class GridReader {
  readonly warnings: Diagnostic[] = [];

  constructor(private readonly source: Source) {}

  read(records: Generator<CsvRecord>): Grid {
    const { title, header, sample } = this.opening(records);
    const labels = header ? labelColumns(header, sample) : new Set<number>();
    const first = withoutColumns(header ?? sample[0], labels);
    const columns = [...first.cells.keys()].filter((column) => !isBlank(first.cells[column]));
    const gaps = [...columns.keys()].filter((i) => i > 0 && columns[i] > columns[i - 1] + 1);
    if (gaps.length > 1) throw this.error('the table has two empty columns', first, columns[gaps[1]] - 1);
    const names = header ? this.names(first, columns) : [];
    if (title && header) this.checkTitle(title, header);
    const rows: string[] = [];
    const offsets: number[] = [];
    for (const part of [sample, records]) {
      for (const record of part) {
        if (this.isComment(record)) continue;
        if (isRule(record) && record.cells.includes('-')) {
          const hint = "remove it if it is a rule; for don't-cares, list the rows that lack a value, with X";
          throw this.error("this row of dashes would make the whole table a don't-care", record, 0, hint);
        }
        rows.push(this.row(withoutColumns(record, labels), columns));
        offsets.push(record.offsets[0]);
      }
    }
    return { names, inputs: gaps[0] ?? (title && inputsUnder(withoutColumns(title, labels), columns)), rows, offsets };
  }

  /** Reads as far as the first few rows of values. `title` is the record above the names. */
  private opening(records: Iterator<CsvRecord>): { title?: CsvRecord; header?: CsvRecord; sample: CsvRecord[] } {
    let title: CsvRecord | undefined;
    let header: CsvRecord | undefined;
    const sample: CsvRecord[] = [];
    while (sample.length < LABEL_SAMPLE) {
      const { done, value: record } = records.next();
      if (done) break;
      if (sample.length > 0 || (holdsValues(record, header) && !isRule(record))) {
        if (!this.isComment(record)) sample.push(record);
      } else if (!isRule(record)) [title, header] = [header, record];
    }
    if (sample.length > 0) return { title, header, sample };
    const span = spanAt(this.source, header?.offsets[0] ?? 0);
    throw new GatefoldError('the table has no rows of values', { span, hint: LAYOUT });
  }

  /** A comment that has values after it may be a row that went wrong, so it is not passed over in silence. */
  private isComment({ cells, offsets }: CsvRecord): boolean {
    if (!cells[0].startsWith('#') || isErrorValue(cells[0])) return false;
    const rest = cells.slice(1).filter((cell) => !isBlank(cell));
    if (
      rest.length > 0 &&
      rest.every((cell) => cellValue(cell) !== undefined) &&
      this.warnings.length < MOST_WARNINGS
    ) {
      const message = 'this row starts with #, and is passed over as a comment';
      this.warnings.push({ severity: 'warning', message, span: spanAt(this.source, offsets[0]) });
    }
    return true;
  }

  /** Under a line that would do as the names, the next may be a first row in which every value is mistyped. */
  private checkTitle(title: CsvRecord, header: CsvRecord): void {
    const [above, below] = [title, header].map(({ cells }) => cells.filter((cell) => !isBlank(cell)));
    if (above.length !== below.length || new Set(above).size < above.length || above[0].startsWith('#')) return;
    if (above.some((cell) => /^(?:in|out)(?:puts?)?:?$/i.test(cell))) return;
    const message = 'this line is taken for the names, and the one above it for a title';
    this.warnings.push({
      severity: 'warning',
      message,
      span: spanAt(this.source, header.offsets[0]),
      hint: 'if it is a row, write 0, 1 or X',
    });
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
      if (isErrorValue(name)) throw this.error(`'${name}' is neither a name nor a value`, header, column);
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

/** The number of columns before the heading "Outputs", where one stands above the names. */
function inputsUnder({ cells }: CsvRecord, columns: readonly number[]): number | undefined {
  const firstOutput = columns.indexOf(cells.findIndex((cell) => /^outputs?:?$/i.test(cell)));
  return firstOutput > 0 ? firstOutput : undefined;
}

/** A line of dashes under the names, as people type it. */
function isRule({ cells }: CsvRecord): boolean {
  return cells.every((cell) => /^(:?-+:?)?$/.test(cell));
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

/** A last row for "all the rest" is a natural thing to write, but a don't-care wins over the rows that it overlaps. */
function catchAllRow({ outputs, rows }: CubeTable, spanOf: (row: number) => Span): Diagnostic[] {
  const isGiven = outputs.map((_, output) => rows.some((row) => row.outputs[output] !== '-'));
  for (const [at, row] of rows.entries()) {
    const lost = /[01]/.test(row.inputs) ? undefined : outputs.find((_, i) => isGiven[i] && row.outputs[i] === '-');
    if (lost === undefined) continue;
    const message = `this row makes '${lost}' a don't-care everywhere, also where other rows give it a value`;
    return [{ severity: 'warning', message, span: spanOf(at), hint: 'list only the rows that lack a value' }];
  }
  return [];
}

/** Rows that are missing hide where the outputs begin, so a guess that could be wrong deserves a word. */
function guessedOutput({ inputs, outputs, rows }: CubeTable, place: string): Diagnostic[] {
  if (outputs.length > 1 || inputs.length < 2 || rows.length < 2) return [];
  const before = new Set(rows.map((row) => row.inputs.slice(0, -1)));
  if (before.size < rows.length) return [];
  const message = `only '${outputs[0]}' is taken as an output, and '${inputs.at(-1)}' as an input`;
  return [{ severity: 'warning', message, place, hint: 'put an empty column between inputs and outputs' }];
}

/** The circuit of a table's records. Rows that it leaves out are 0. */
export function designOfRecords(input: Input, records: Generator<CsvRecord>): Design {
  const source = input.source();
  const reader = new GridReader(source);
  const grid = reader.read(records);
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
  const spanOfRow = (row: number): Span => spanAt(source, grid.offsets[row]);
  checkConflicts(table, spanOfRow);
  const warnings = [...missingRows(table, input.name), ...catchAllRow(table, spanOfRow)];
  if (warnings.length > 0 && grid.inputs === undefined) warnings.push(...guessedOutput(table, input.name));
  return { ...designFromTable(input.stem, table, source), warnings: [...reader.warnings, ...warnings] };
}

/** Reads a truth table as spreadsheets save it, or as people type it. */
export function readCsv(input: Input): Design {
  return designOfRecords(input, csvRecords(input.source()));
}
