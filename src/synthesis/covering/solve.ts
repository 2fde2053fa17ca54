import type { Random } from '../../base/random.js';
import type { Effort } from '../effort.js';
import { LocalSearch } from './local-search.js';
import { columnsOf, coreOf, entryCount, lowerBound, type Rows } from './table.js';

export interface Covering {
  readonly columns: readonly number[];
  /** Whether it is proved that no cover has fewer columns. */
  readonly exact: boolean;
}

export interface CoveringOptions {
  readonly random: Random;
  readonly effort: Effort;
  /** Whether to try to prove the result, and to lower its total of sizes. */
  readonly thorough: boolean;
}

const SWAPS_PER_ROW = 12;
const SEARCH_STEPS_PER_ROW = 40_000;
const PROOF_STEPS = 4_000_000;
const SIZE_STEPS = 200_000;
/** With a wider gap between a cover and the lower bound, branching seldom ends within its steps. */
const MAX_GAP = 4;
/** Branching recurses once for each column that it chooses. */
const MAX_BRANCH_DEPTH = 1000;

/** Covers every row with as few columns as it can, and among those with the least total of `sizes`. */
export function solveCovering(rows: Rows, sizes: readonly number[], options: CoveringOptions): Covering {
  const { random, effort, thorough } = options;
  const ones = sizes.map(() => 1);
  const core = coreOf(rows, thorough ? ones : sizes, effort);
  const bound = lowerBound(core.rows, ones);
  const search = new LocalSearch(core.rows, sizes.length);
  const patience = (thorough ? 300 + SWAPS_PER_ROW * core.rows.length : core.rows.length) * effort.scale;
  effort.attempt(SEARCH_STEPS_PER_ROW * core.rows.length, () => search.improve(bound, patience, random, effort));
  let best = search.best;
  let exact = best.length === bound;
  if (!thorough) return { columns: core.chosen.concat(best), exact };
  if (!exact && best.length - bound <= MAX_GAP * effort.scale) {
    ({ best, exact } = branchAndBound(core.rows, ones, best, PROOF_STEPS, effort));
  }
  // A column is worth more than all the sizes together, so the count cannot rise.
  const columns = swapForSmaller(rows, sizes, core.chosen.concat(best));
  const worth = 1 + costOf(columns, sizes);
  const costs = sizes.map((size) => worth + size);
  return { columns: exact ? branchAndBound(rows, costs, columns, SIZE_STEPS, effort).best : columns, exact };
}

function costOf(columns: readonly number[], costs: readonly number[]): number {
  return columns.reduce((total, column) => total + costs[column], 0);
}

/** Replaces each column by the smallest that covers every row that needs it. */
function swapForSmaller(rows: Rows, sizes: readonly number[], columns: readonly number[]): number[] {
  const covered = columnsOf(rows);
  const counts = new Int32Array(rows.length);
  for (const column of columns) for (const row of covered.get(column) ?? []) counts[row]++;
  return columns.flatMap((column) => {
    const needy = (covered.get(column) ?? []).filter((row) => --counts[row] === 0);
    if (needy.length === 0) return [];
    let best = column;
    for (const rival of rows[needy[0]]) {
      if (sizes[rival] < sizes[best] && needy.every((row) => rows[row].includes(rival))) best = rival;
    }
    for (const row of covered.get(best) ?? []) counts[row]++;
    return [best];
  });
}

/** Improves on a known cover. It is `exact` if the search ended within its steps. */
function branchAndBound(
  all: Rows,
  costs: readonly number[],
  known: number[],
  steps: number,
  effort: Effort,
): { best: number[]; exact: boolean } {
  let best = known;
  let exact = true;
  const branch = (given: Rows, taken: readonly number[], depth: number): void => {
    const core = coreOf(given, costs, effort);
    const chosen = taken.concat(core.chosen);
    effort.spend(20 * entryCount(core.rows) + chosen.length);
    if (costOf(chosen, costs) + lowerBound(core.rows, costs) >= costOf(best, costs)) return;
    if (core.rows.length === 0) best = chosen;
    else if (depth === MAX_BRANCH_DEPTH) exact = false;
    else {
      // Each column of the shortest row in turn; a later branch may leave out those that have had theirs.
      let { rows } = core;
      for (const column of core.rows[0]) {
        branch(
          rows.filter((row) => !row.includes(column)),
          [...chosen, column],
          depth + 1,
        );
        rows = rows.map((row) => row.filter((other) => other !== column));
        if (rows.some((row) => row.length === 0)) return;
      }
    }
  };
  const ended = effort.attempt(steps, () => {
    branch(all, [], 0);
    return true;
  });
  return { best, exact: exact && ended === true };
}
