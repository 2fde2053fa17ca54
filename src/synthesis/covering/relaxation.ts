import type { Effort } from '../effort.js';
import type { Table } from './table.js';

/** No cover costs less than `bound`, and none that has a column costs less than `bound` plus its surcharge. */
export interface Relaxation {
  readonly bound: number;
  readonly surcharges: Float64Array;
}

const MAX_ROUNDS = 200;
/** The step is halved after this many rounds without a better bound, until it is too small to matter. */
const PATIENCE = 6;
const LEAST_STEP = 0.02;
/** Far more than the rounding error of the sums. */
const TOLERANCE = 1e-6;

/** Whether a bound leaves no room for a cover that costs less than `cost`, since costs are whole numbers. */
export function rulesOut(bound: number, cost: number): boolean {
  return bound > cost - 1 + TOLERANCE;
}

/**
 * Lagrangian relaxation: put a price on each row, and let a column earn the prices of its rows. Any prices give a
 * lower bound, and subgradient steps raise it. It stops as soon as it rules out a cover cheaper than `cost`.
 */
export function relax(table: Table, cost: number, effort: Effort): Relaxation {
  const prices = new Float64Array(table.rows.count);
  for (let row = 0; row < prices.length; row++) prices[row] = firstPrice(table, row, cost);
  const shortfalls = new Int32Array(prices.length);
  const surcharges = new Float64Array(table.columns.count);
  let best: Relaxation = { bound: 0, surcharges: surcharges.slice() };
  for (let round = 0, idle = 0, step = 1; round < MAX_ROUNDS && step > LEAST_STEP; round++) {
    effort.spend(table.entries);
    const bound = evaluate(table, prices, surcharges, shortfalls.fill(1));
    if (bound > best.bound) {
      best = { bound, surcharges: best.surcharges };
      best.surcharges.set(surcharges);
      idle = 0;
    } else if (++idle % PATIENCE === 0) step /= 2;
    if (rulesOut(bound, cost) || !movePrices(prices, shortfalls, step * (cost - bound))) break;
  }
  return best;
}

/** The least that any of a row's columns costs for each row that it covers, up to `most`. */
function firstPrice({ rows: { starts, items }, columns, costs }: Table, row: number, most: number): number {
  let least = most;
  for (let i = starts[row]; i < starts[row + 1]; i++)
    least = Math.min(least, costs[items[i]] / columns.length(items[i]));
  return least;
}

/** Takes each column that earns more than it costs, and counts by how much each row then falls short of one column. */
function evaluate(
  { columns: { starts, items }, costs }: Table,
  prices: Float64Array,
  surcharges: Float64Array,
  shortfalls: Int32Array,
): number {
  let bound = 0;
  for (let row = 0; row < prices.length; row++) bound += prices[row];
  for (let column = 0; column < costs.length; column++) {
    const end = starts[column + 1];
    let net = costs[column];
    for (let i = starts[column]; i < end; i++) net -= prices[items[i]];
    surcharges[column] = Math.max(0, net);
    if (net >= 0) continue;
    bound += net;
    for (let i = starts[column]; i < end; i++) shortfalls[items[i]]--;
  }
  return bound;
}

/** Says whether there was any direction in which to move. */
function movePrices(prices: Float64Array, shortfalls: Int32Array, distance: number): boolean {
  let norm = 0;
  for (let row = 0; row < prices.length; row++)
    if (shortfalls[row] > 0 || prices[row] > 0) norm += shortfalls[row] * shortfalls[row];
  if (norm === 0) return false;
  for (let row = 0; row < prices.length; row++)
    prices[row] = Math.max(0, prices[row] + (distance / norm) * shortfalls[row]);
  return true;
}
