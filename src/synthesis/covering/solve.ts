import type { Random } from '../../base/random.js';
import type { Effort } from '../effort.js';
import { LocalSearch } from './local-search.js';
import { relax, rulesOut } from './relaxation.js';
import { coreOf, type Rows, Table } from './table.js';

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
  const { random, effort, proofSteps } = options;
  const thorough = proofSteps > 0;
  const ones = sizes.map(() => 1);
  const whole = new Table(rows, ones);
  const { table, chosen } = coreOf(whole, effort);
  const bound = table.lowerBound();
  const search = new LocalSearch(table);
  const height = table.rows.length;
  const patience = (thorough ? 100 + SWAPS_PER_ROW * height : height) * effort.scale;
  effort.attempt(SEARCH_STEPS_PER_ROW * height, () => search.improve(bound, patience, random, effort));
  let core: Covering = {
    columns: search.best.map((column) => table.names[column]),
    exact: search.best.length === bound,
  };
  if (!core.exact && STEPS_PER_ENTRY * table.entries <= proofSteps * effort.scale) {
    core = branchAndBound(table, ones, core.columns, proofSteps, effort);
  }
  const columns = swapForSmaller(whole, sizes, chosen.concat(core.columns));
  if (!thorough || !core.exact || STEPS_PER_ENTRY * whole.entries > SIZE_STEPS * effort.scale)
    return { columns, exact: core.exact };
  // A column is worth more than all the sizes together, so the count cannot rise.
  const worth = 1 + costOf(columns, sizes);
  const costs = sizes.map((size) => worth + size);
  return { columns: branchAndBound(new Table(rows, costs), costs, columns, SIZE_STEPS, effort).columns, exact: true };
}

function costOf(columns: readonly number[], costs: readonly number[]): number {
  return columns.reduce((total, column) => total + costs[column], 0);
}

/** Replaces each column by the smallest that covers every row that needs it. */
function swapForSmaller({ rows, columns }: Table, sizes: readonly number[], cover: readonly number[]): number[] {
  const counts = new Int32Array(rows.length);
  for (const column of cover) for (const row of columns[column]) counts[row]++;
  return cover.flatMap((column) => {
    const needy = columns[column].filter((row) => --counts[row] === 0);
    if (needy.length === 0) return [];
    let best = column;
    for (const rival of rows[needy[0]]) {
      if (sizes[rival] < sizes[best] && needy.every((row) => columns[rival].includes(row))) best = rival;
    }
    for (const row of columns[best]) counts[row]++;
    return [best];
  });
}

/** Improves on a known cover; columns and `costs` go by name. It is `exact` if the search ended within its steps. */
function branchAndBound(
  whole: Table,
  costs: readonly number[],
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
    if (table.rows.length === 0 && room > 0) best = all;
    if (table.rows.length === 0 || table.lowerBound() >= room) return;
    const { bound, surcharges } = relax(table, room, effort);
    if (rulesOut(bound, room)) return;
    const hopeless = depth === 0 && room - bound > MAX_GAP * table.costs[0] * effort.scale;
    if (hopeless || depth === MAX_BRANCH_DEPTH) effort.giveUp();
    // Each column of the shortest row in turn; a later branch may leave out those that have had theirs.
    const dropped = new Uint8Array(surcharges.map((surcharge) => Number(rulesOut(bound + surcharge, room))));
    const choices = table.rows.map((row) => row.filter((column) => !dropped[column]));
    for (const column of choices
      .reduce((a, b) => (b.length < a.length ? b : a))
      .sort((a, b) => surcharges[a] - surcharges[b])) {
      const rest = table.cut(
        table.rows.filter((row) => !row.includes(column)),
        dropped,
      );
      if (rest.rows.every((row) => row.length > 0)) branch(rest, [...all, table.names[column]], depth + 1);
      dropped[column] = 1;
    }
  };
  const ended = effort.attempt(steps, () => {
    branch(whole, [], 0);
    return true;
  });
  return { columns: best, exact: ended === true };
}
