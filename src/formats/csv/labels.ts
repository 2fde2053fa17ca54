import { cellValue, isBlank } from './cells.js';
import type { CsvRecord } from './records.js';

const LABEL = /^(?:#|n|no\.?|row|index|m|minterms?|dec(?:imal)?|hex|notes?|comments?|remarks?|description)$/i;

/** How many rows `labelColumns` should see. */
export const LABEL_SAMPLE = 16;

/**
 * The columns that number the rows or comment on them. Their names could be those of signals, so the cells must
 * bear it out. A data frame's index comes first and has no name.
 */
export function labelColumns(header: CsvRecord, sample: readonly CsvRecord[]): Set<number> {
  const isLabel = (name: string, column: number): boolean => {
    const strays = sample.map(({ cells }) => cells[column] ?? '').filter((cell) => cellValue(cell) === undefined);
    if (isBlank(name)) return column === 0 && !strays.every(isBlank);
    // One odd cell under a one-letter name is more likely a slip in a signal's column.
    return LABEL.test(name) && strays.length >= (/^[mn]$/i.test(name) ? 2 : 1);
  };
  return new Set(header.cells.flatMap((name, column) => (isLabel(name, column) ? column : [])));
}

export function withoutColumns(record: CsvRecord, columns: ReadonlySet<number>): CsvRecord {
  if (columns.size === 0) return record;
  const kept = (_: unknown, column: number): boolean => !columns.has(column);
  return { cells: record.cells.filter(kept), offsets: record.offsets.filter(kept) };
}
