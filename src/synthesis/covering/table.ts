import type { Effort } from '../effort.js';

/** Each row lists, ascending, the columns that cover it. */
export type Rows = readonly (readonly number[])[];

/** A covering problem: to choose cheap columns so that every row has one. */
export class Table {
  /** For each column, the positions of its rows, ascending. */
  readonly columns: number[][];
  readonly entries: number = 0;

  /** `names` holds each column's number in the problem from which this one was cut. */
  constructor(
    readonly rows: Rows,
    readonly costs: readonly number[],
    readonly names: readonly number[] = costs.map((_, column) => column),
  ) {
    this.columns = costs.map(() => []);
    for (let position = 0; position < rows.length; position++) {
      const row = rows[position];
      for (let i = 0; i < row.length; i++) this.columns[row[i]].push(position);
      this.entries += row.length;
    }
  }

  /** The table of some rows, without the columns that are marked or that cover none of them. */
  cut(rows: Rows, dropped: Uint8Array): Table {
    const numbers = new Int32Array(this.costs.length);
    for (const row of rows) for (let i = 0; i < row.length; i++) numbers[row[i]] = 1;
    const costs: number[] = [];
    const names: number[] = [];
    for (let column = 0; column < numbers.length; column++) {
      const kept = numbers[column] === 1 && dropped[column] === 0;
      numbers[column] = kept ? costs.push(this.costs[column]) - 1 : -1;
      if (kept) names.push(this.names[column]);
    }
    const renumbered = rows.map((row) => {
      const cut: number[] = [];
      for (let i = 0; i < row.length; i++) if (numbers[row[i]] >= 0) cut.push(numbers[row[i]]);
      return cut;
    });
    return new Table(renumbered, costs, names);
  }

  /** No cover costs less than this: the cheapest column of each of some rows, no two of which share a column. */
  lowerBound(): number {
    const { rows, columns, costs } = this;
    const neighbours = rows.map((row) => row.reduce((total, column) => total + columns[column].length, 0));
    const blocked = new Uint8Array(rows.length);
    let bound = 0;
    for (const position of rows.map((_, i) => i).sort((a, b) => neighbours[a] - neighbours[b])) {
      if (blocked[position]) continue;
      let least = Number.POSITIVE_INFINITY;
      for (const column of rows[position]) {
        least = Math.min(least, costs[column]);
        for (const other of columns[column]) blocked[other] = 1;
      }
      bound += least;
    }
    return bound;
  }
}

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
    const dropped = new Uint8Array(table.costs.length);
    const done = new Uint8Array(table.rows.length);
    for (const row of table.rows) {
      if (row.length > 1 || dropped[row[0]]) continue;
      dropped[row[0]] = 1;
      chosen.push(table.names[row[0]]);
      for (const position of table.columns[row[0]]) done[position] = 1;
    }
    markDominatedRows(table, done, effort);
    // Columns are compared only once the rows have settled, when far more of them are found needless.
    const rows = table.rows.filter((_, position) => !done[position]);
    if (rows.length === table.rows.length && !markDominatedColumns(table, dropped, effort)) break;
    table = table.cut(rows, dropped);
  }
  return { table, chosen };
}

function isSubset(small: readonly number[], large: readonly number[]): boolean {
  if (small.length > large.length) return false;
  let at = 0;
  for (let i = 0; i < small.length; i++) {
    while (at < large.length && large[at] < small[i]) at++;
    if (at === large.length || large[at] !== small[i]) return false;
  }
  return true;
}

/** Whatever holds all of a list is among the holders of its rarest member. */
function holdersOfRarest(list: readonly number[], holders: Rows): readonly number[] {
  let fewest = holders[list[0]];
  for (let i = 1; i < list.length; i++) if (holders[list[i]].length < fewest.length) fewest = holders[list[i]];
  return fewest;
}

/** Covering a row covers every row that has all its columns. */
function markDominatedRows({ rows, columns }: Table, done: Uint8Array, effort: Effort): void {
  for (let position = 0; position < rows.length; position++) {
    if (done[position]) continue;
    const others = holdersOfRarest(rows[position], columns);
    effort.spend(2 * others.length);
    for (let i = 0; i < others.length; i++) {
      const other = others[i];
      if (other !== position && !done[other] && isSubset(rows[position], rows[other])) done[other] = 1;
    }
  }
}

/** A column is needless if another, which costs no more, covers all its rows. Says whether there was one. */
function markDominatedColumns({ rows, columns, costs }: Table, dropped: Uint8Array, effort: Effort): boolean {
  let found = false;
  for (let column = 0; column < columns.length; column++) {
    const rivals = columns[column].length > 0 ? holdersOfRarest(columns[column], rows) : [];
    effort.spend(rivals.length);
    for (let i = 0; i < rivals.length && !dropped[column]; i++) {
      const rival = rivals[i];
      if (rival === column || dropped[rival] || costs[rival] > costs[column]) continue;
      if (isSubset(columns[column], columns[rival])) dropped[column] = 1;
    }
    found ||= dropped[column] === 1;
  }
  return found;
}
