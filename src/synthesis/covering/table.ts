import { Lists } from './lists.js';

/** Each row lists the columns that cover it. */
export type Rows = readonly (readonly number[])[];

/** A covering problem: to choose cheap columns so that every row has one. */
export class Table {
  readonly entries: number;

  /**
   * `rows` has each row's columns, and `columns` each column's rows, ascending. `names` holds each column's number in
   * the problem from which this one was cut.
   */
  private constructor(
    readonly rows: Lists,
    readonly columns: Lists,
    readonly costs: Int32Array,
    readonly names: Int32Array = positions(costs.length),
  ) {
    this.entries = rows.total;
  }

  static of(rows: Rows, costs: readonly number[]): Table {
    const columns = Lists.of(rows).transposed(costs.length);
    return new Table(columns.transposed(rows.length), columns, new Int32Array(costs));
  }

  /** A problem of its own, with these rows and other costs. */
  priced(costs: Int32Array): Table {
    return new Table(this.rows, this.columns, costs);
  }

  /** The table without the rows that are done, and without the columns that are dropped or cover only those. */
  cut(done: Uint8Array, dropped: Uint8Array): Table {
    const numbers = new Int32Array(this.columns.count);
    const kept = this.numberColumns(done, dropped, numbers);
    const rows = this.rows.select(done, numbers);
    return new Table(rows, rows.transposed(kept.length), gather(this.costs, kept), gather(this.names, kept));
  }

  /** No cover costs less than this: the cheapest column of each of some rows, no two of which share a column. */
  lowerBound(): number {
    const order: number[] = [];
    const neighbours = new Int32Array(this.rows.count);
    for (let row = 0; row < neighbours.length; row++) {
      order.push(row);
      neighbours[row] = this.neighboursOf(row);
    }
    order.sort((a, b) => neighbours[a] - neighbours[b]);
    const blocked = new Uint8Array(order.length);
    let bound = 0;
    for (let i = 0; i < order.length; i++) if (!blocked[order[i]]) bound += this.block(order[i], blocked);
    return bound;
  }

  /** Gives each column its new number, or -1, and returns those that are kept. */
  private numberColumns(done: Uint8Array, dropped: Uint8Array, numbers: Int32Array): number[] {
    const kept: number[] = [];
    for (let column = 0; column < numbers.length; column++) {
      numbers[column] = !dropped[column] && this.columns.countUnmarked(column, done) > 0 ? kept.push(column) - 1 : -1;
    }
    return kept;
  }

  private neighboursOf(row: number): number {
    const { starts, items } = this.rows;
    let count = 0;
    for (let i = starts[row]; i < starts[row + 1]; i++) count += this.columns.length(items[i]);
    return count;
  }

  /** Marks the rows that share a column with this one, and returns the cost of its cheapest column. */
  private block(row: number, blocked: Uint8Array): number {
    const { starts, items } = this.rows;
    let least = this.costs[items[starts[row]]];
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      least = Math.min(least, this.costs[items[i]]);
      this.columns.mark(items[i], blocked);
    }
    return least;
  }
}

/** The numbers from 0 up to `count`. */
export function positions(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let i = 0; i < count; i++) all[i] = i;
  return all;
}

function gather(values: Int32Array, places: readonly number[]): Int32Array {
  const found = new Int32Array(places.length);
  for (let i = 0; i < places.length; i++) found[i] = values[places[i]];
  return found;
}
