import type { Effort } from '../effort.js';

/** Each row lists, ascending, the columns that cover it. */
export type Rows = readonly (readonly number[])[];

/** What is left of a covering problem once the easy choices are made. */
export interface Core {
  readonly rows: Rows;
  /** The columns that some cheapest cover is sure to have. */
  readonly chosen: number[];
}

/** For each column that occurs, the positions of its rows, ascending. */
export function columnsOf(rows: Rows): Map<number, number[]> {
  const columns = new Map<number, number[]>();
  for (let position = 0; position < rows.length; position++) {
    for (const column of rows[position]) {
      const list = columns.get(column);
      if (list) list.push(position);
      else columns.set(column, [position]);
    }
  }
  return columns;
}

export function entryCount(rows: Rows): number {
  return rows.reduce((total, row) => total + row.length, 0);
}

function isSubset(small: readonly number[], large: readonly number[]): boolean {
  let at = 0;
  for (let i = 0; i < small.length; i++) {
    while (at < large.length && large[at] < small[i]) at++;
    if (at === large.length || large[at] !== small[i]) return false;
  }
  return true;
}

/** Takes essential columns, and drops dominated rows and columns, until none is left. No row may be empty. */
export function coreOf(all: Rows, costs: readonly number[], effort: Effort): Core {
  const chosen: number[] = [];
  let rows = all;
  for (let before = -1, entries = entryCount(rows); entries !== before && entries > 0; entries = entryCount(rows)) {
    before = entries;
    effort.spend(20 * entries);
    const essential = new Set(rows.filter((row) => row.length === 1).map(([column]) => column));
    for (const column of essential) chosen.push(column);
    if (essential.size > 0) rows = rows.filter((row) => !row.some((column) => essential.has(column)));
    rows = withoutDominatedColumns(withoutDominatedRows(rows), costs);
  }
  return { rows, chosen };
}

/** Covering a row covers every row that has all its columns. The rest come out shortest first. */
function withoutDominatedRows(rows: Rows): Rows {
  const keptByFirstColumn = new Map<number, (readonly number[])[]>();
  return rows
    .toSorted((a, b) => a.length - b.length)
    .filter((row) => {
      if (row.some((column) => keptByFirstColumn.get(column)?.some((kept) => isSubset(kept, row)))) return false;
      const list = keptByFirstColumn.get(row[0]);
      if (list) list.push(row);
      else keptByFirstColumn.set(row[0], [row]);
      return true;
    });
}

/** A column is needless if another, which costs no more, covers all its rows. */
function withoutDominatedColumns(rows: Rows, costs: readonly number[]): Rows {
  const columns = columnsOf(rows);
  const count = columns.size;
  for (const [column, covered] of columns) {
    const dominated = rows[covered[0]].some((rival) => {
      if (rival === column || costs[rival] > costs[column]) return false;
      const theirs = columns.get(rival);
      return theirs !== undefined && theirs.length >= covered.length && isSubset(covered, theirs);
    });
    if (dominated) columns.delete(column);
  }
  return columns.size === count ? rows : rows.map((row) => row.filter((column) => columns.has(column)));
}

/** No cover costs less than this: the cheapest column of each of some rows, no two of which share a column. */
export function lowerBound(rows: Rows, costs: readonly number[]): number {
  const columns = columnsOf(rows);
  const neighbours = rows.map((row) => row.reduce((total, column) => total + (columns.get(column)?.length ?? 0), 0));
  let bound = 0;
  for (const position of [...rows.keys()].sort((a, b) => neighbours[a] - neighbours[b])) {
    const row = rows[position];
    if (!row.every((column) => columns.has(column))) continue;
    for (const column of row) columns.delete(column);
    bound += row.reduce((least, column) => Math.min(least, costs[column]), Number.POSITIVE_INFINITY);
  }
  return bound;
}
