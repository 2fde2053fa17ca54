import type { Effort } from '../effort.js';
import type { Lists } from './lists.js';
import type { Table } from './table.js';

/** What is left of a table once the easy choices are made. */
export interface Core {
  readonly table: Table;
  /** The names of columns that some cheapest cover is sure to have. */
  readonly chosen: number[];
}

/** Another pass is made while the last one left less than this share of the entries. */
const WORTHWHILE = 0.99;

/** Takes essential columns, and drops dominated rows and columns. No row may be empty. */
export function coreOf(whole: Table, effort: Effort): Core {
  const chosen: number[] = [];
  let table = whole;
  for (let before = Number.POSITIVE_INFINITY; table.entries < WORTHWHILE * before && table.entries > 0; ) {
    before = table.entries;
    effort.spend(200 + 20 * table.entries);
    const dropped = new Uint8Array(table.columns.count);
    const done = new Uint8Array(table.rows.count);
    takeEssentials(table, done, dropped, chosen);
    markDominatedRows(table, done, effort);
    // Columns are compared only once the rows have settled, when far more of them are found needless.
    if (!done.includes(1)) {
      markDominatedColumns(table, dropped, effort);
      if (!dropped.includes(1)) break;
    }
    table = table.cut(done, dropped);
  }
  return { table, chosen };
}

function takeEssentials(
  { rows, columns, names }: Table,
  done: Uint8Array,
  dropped: Uint8Array,
  chosen: number[],
): void {
  for (let row = 0; row < rows.count; row++) {
    const column = rows.items[rows.starts[row]];
    if (rows.length(row) > 1 || dropped[column]) continue;
    dropped[column] = 1;
    chosen.push(names[column]);
    columns.mark(column, done);
  }
}

/** Whatever holds all of a list is among the holders of its rarest item. */
function rarestItem({ starts, items }: Lists, list: number, holders: Lists): number {
  let rarest = items[starts[list]];
  for (let i = starts[list] + 1; i < starts[list + 1]; i++) {
    if (holders.length(items[i]) < holders.length(rarest)) rarest = items[i];
  }
  return rarest;
}

/** Covering a row covers every row that has all its columns. */
function markDominatedRows(table: Table, done: Uint8Array, effort: Effort): void {
  for (let row = 0; row < done.length; row++) if (!done[row]) markSupersets(table, row, done, effort);
}

function markSupersets({ rows, columns }: Table, row: number, done: Uint8Array, effort: Effort): void {
  const { starts, items } = columns;
  const column = rarestItem(rows, row, columns);
  effort.spend(2 * columns.length(column));
  for (let i = starts[column]; i < starts[column + 1]; i++) {
    const other = items[i];
    if (other !== row && !done[other] && rows.isSubset(row, other)) done[other] = 1;
  }
}

function markDominatedColumns(table: Table, dropped: Uint8Array, effort: Effort): void {
  const signatures = new Int32Array(dropped.length);
  for (let column = 0; column < dropped.length; column++) signatures[column] = table.columns.signature(column);
  for (let column = 0; column < dropped.length; column++) {
    if (!isNeedless(table, column, signatures, effort)) continue;
    dropped[column] = 1;
    // With no bits, it is never taken for the rival of another.
    signatures[column] = 0;
  }
}

/** A column is needless if it has no rows, or if another, which costs no more, covers them all. */
function isNeedless({ rows, columns, costs }: Table, column: number, signatures: Int32Array, effort: Effort): boolean {
  const signature = signatures[column];
  if (signature === 0) return true;
  const { starts, items } = rows;
  const row = rarestItem(columns, column, rows);
  effort.spend(rows.length(row));
  for (let i = starts[row], end = starts[row + 1]; i < end; i++) {
    const rival = items[i];
    if ((signature & ~signatures[rival]) !== 0 || rival === column) continue;
    if (costs[rival] <= costs[column] && columns.isSubset(column, rival)) return true;
  }
  return false;
}
