import type { Random } from '../../base/random.js';
import type { Effort } from '../effort.js';
import { coreOf } from './core.js';
import type { Lists } from './lists.js';
import { LocalSearch } from './local-search.js';
import { relax, rulesOut } from './relaxation.js';
import { type Rows, Table } from './table.js';

export interface Covering {
  readonly columns: readonly number[];
  /** Whether it is proved that no cover has fewer columns. */
  readonly exact: boolean;
}

export interface CoveringOptions {
  readonly random: Random;
  readonly effort: Effort;
  /** The steps in which to prove the result. With none, the search is brief too. */
  readonly proofSteps: number;
}

const SWAPS_PER_ROW = 8;
const SEARCH_STEPS_PER_ROW = 40_000;
const SIZE_STEPS = 150_000;
/** If the relaxation leaves room for a cover with this many fewer columns, branching seldom ends within its steps. */
const MAX_GAP = 2;
/** About what the first branch costs. */
const STEPS_PER_ENTRY = 100;
/** Branching recurses once for each column that it chooses. */
const MAX_BRANCH_DEPTH = 1000;

/** Covers every row with as few columns as it can, and among those with the least total of `sizes`. */
export function solveCovering(rows: Rows, sizes: readonly number[], options: CoveringOptions): Covering {
  // A column gives way here only to one that is no larger, so this core serves both aims. Often nothing is left.
  const { table, chosen } = coreOf(Table.of(rows, sizes), options.effort);
  if (table.entries === 0) return { columns: chosen, exact: true };
  const fewest = fewestColumns(table, options);
  const columns = lessenSizes(table, fewest, options);
  return { columns: chosen.concat(columns.map((column) => table.names[column])), exact: fewest.exact };
}

/** Pays no heed to the table's costs. Columns go by position. */
function fewestColumns(whole: Table, { random, effort, proofSteps }: CoveringOptions): Covering {
  const ones = new Int32Array(whole.columns.count).fill(1);
  const { table, chosen } = coreOf(whole.priced(ones), effort);
  const bound = table.lowerBound();
  const search = new LocalSearch(table);
  const height = table.rows.count;
  const patience = (proofSteps > 0 ? 100 + SWAPS_PER_ROW * height : height) * effort.scale;
  effort.attempt(SEARCH_STEPS_PER_ROW * height, () => search.improve(bound, patience, random, effort));
  let core: Covering = {
    columns: Array.from(search.best, (column) => table.names[column]),
    exact: search.best.length === bound,
  };
  if (!core.exact && STEPS_PER_ENTRY * table.entries <= proofSteps * effort.scale) {
    core = branchAndBound(table, ones, core.columns, proofSteps, effort);
  }
  return { columns: chosen.concat(core.columns), exact: core.exact };
}

/** A cover with no more columns, whose sizes, which are the table's costs, add up to as little as can be found. */
function lessenSizes(table: Table, fewest: Covering, { effort, proofSteps }: CoveringOptions): readonly number[] {
  const columns = swapForSmaller(table, fewest.columns);
  if (proofSteps === 0 || !fewest.exact || STEPS_PER_ENTRY * table.entries > SIZE_STEPS * effort.scale) return columns;
  // A column is worth more than all the sizes together, so the count cannot rise.
  const worth = 1 + costOf(columns, table.costs);
  const costs = table.costs.map((size) => worth + size);
  return branchAndBound(table.priced(costs), costs, columns, SIZE_STEPS, effort).columns;
}

function costOf(columns: readonly number[], costs: Int32Array): number {
  return columns.reduce((total, column) => total + costs[column], 0);
}

/** Replaces each column by the smallest that covers every row that needs it. */
function swapForSmaller({ rows, columns, costs }: Table, cover: readonly number[]): number[] {
  const counts = new Int32Array(rows.count);
  for (const column of cover) for (const row of columns.at(column)) counts[row]++;
  return cover.flatMap((column) => {
    const needy = columns.at(column).filter((row) => --counts[row] === 0);
    if (needy.length === 0) return [];
    const best = rows.at(needy[0]).reduce((smallest, rival) => {
      if (costs[rival] >= costs[smallest]) return smallest;
      const covered = columns.at(rival);
      return needy.every((row) => covered.includes(row)) ? rival : smallest;
    }, column);
    for (const row of columns.at(best)) counts[row]++;
    return [best];
  });
}

/** The columns, apart from those dropped, of the row that has the fewest. */
function fewestChoices(rows: Lists, dropped: Uint8Array): number[] {
  let best = 0;
  let fewest = rows.length(0);
  for (let row = 0; row < rows.count; row++) {
    const count = rows.countUnmarked(row, dropped);
    if (count >= fewest) continue;
    best = row;
    fewest = count;
  }
  return rows.at(best).filter((column) => !dropped[column]);
}

/** Improves on a known cover; columns and `costs` go by name. It is `exact` if the search ended within its steps. */
function branchAndBound(
  whole: Table,
  costs: Int32Array,
  known: readonly number[],
  steps: number,
  effort: Effort,
): Covering {
  let best = known;
  const branch = (given: Table, taken: readonly number[], depth: number): void => {
    const { table, chosen } = coreOf(given, effort);
    const all = taken.concat(chosen);
    effort.spend(20 * table.entries + all.length);
    const room = costOf(best, costs) - costOf(all, costs);
    if (table.rows.count === 0 && room > 0) best = all;
    if (table.rows.count === 0 || table.lowerBound() >= room) return;
    const { bound, surcharges } = relax(table, room, effort);
    if (rulesOut(bound, room)) return;
    const hopeless = depth === 0 && room - bound > MAX_GAP * table.costs[0] * effort.scale;
    if (hopeless || depth === MAX_BRANCH_DEPTH) effort.giveUp();
    // Each column of the shortest row in turn; a later branch may leave out those that have had theirs.
    const dropped = new Uint8Array(surcharges.length);
    for (let i = 0; i < dropped.length; i++) if (rulesOut(bound + surcharges[i], room)) dropped[i] = 1;
    for (const column of fewestChoices(table.rows, dropped).sort((a, b) => surcharges[a] - surcharges[b])) {
      const done = new Uint8Array(table.rows.count);
      table.columns.mark(column, done);
      const rest = table.cut(done, dropped);
      if (!rest.rows.hasEmpty()) branch(rest, [...all, table.names[column]], depth + 1);
      dropped[column] = 1;
    }
  };
  const ended = effort.attempt(steps, () => {
    branch(whole, [], 0);
    return true;
  });
  return { columns: best, exact: ended === true };
}
