// Conflict-driven search under assumptions, over a window that grows until the query is decided.
import { nodes } from '../graph';
import { budgetSpent, unchargedTicks } from '../host';
import { List } from '../memory';
import { analyze, analyzeAssumption, learned } from './analyze';
import { addWatchLists, clearClauses, reduceClauses, storeClause } from './clauses';
import { backtrack, decayActivity, nextDecision, resetActivity, startDeciding, stopDeciding } from './decide';
import { addClause, draft, literalOf } from './encode';
import { traceModel } from './model';
import { propagate, rewindPropagation } from './propagate';
import {
  addVariable,
  assign,
  decisions,
  FALSE,
  INPUT,
  NO_REASON,
  operands,
  TRUE,
  trail,
  values,
  variables,
} from './variables';
import { closeWindow, growWindow, scramblePhases, wake, window } from './window';

export const UNKNOWN = 0;
export const SATISFIABLE = 1;
export const UNSATISFIABLE = 2;

const WINDOW_GROWTH = 4;
/** The clauses of truncated gates lengthen the watch lists of the gates that remain. */
const HARMLESS_DROPPED = 1000;
const TICKS_PER_POLL: f64 = 200_000;
const FIRST_REDUCTION = 2000;
const REDUCTION_STEP = 200;
/** A restart is due when the glue of recent clauses exceeds the long-run mean by this factor. */
const RESTART_MARGIN: f64 = 1.1;
const RESTART_CONFLICTS = 20;

/** The fields of `SolverParameters`, which describes them. */
@unmanaged
class Parameters {
  firstWindow: i32;
  justifyingConflicts: i32;
  recycleVariables: i32;
  recycleQueries: i32;
}

const parameters = new Parameters();
/** The graph's literals for the next call of `solve` or `constrain`. */
export const request = new List<i32>();
/** After an unsatisfiable query, the graph's literals of the assumptions that suffice. */
export const core = new List<i32>();
const assumptions = new List<i32>();
/** A literal of each variable in the caller's clauses. */
const constrained = new List<i32>();
let contradictory = false;
let queries = 0;
let droppedVariables = 0;
/** In this query. */
let conflicts = 0;
let reductionInterval = 0;
let untilReduction = 0;
let recentGlue: f64 = 0;
let meanGlue: f64 = 0;

export function configureSolver(firstWindow: i32, justifying: i32, recycleVariables: i32, recycleQueries: i32): void {
  parameters.firstWindow = firstWindow;
  parameters.justifyingConflicts = justifying;
  parameters.recycleVariables = recycleVariables;
  parameters.recycleQueries = recycleQueries;
}

/** Forgets every clause, in time that follows the number of variables. */
export function resetSolver(): void {
  for (let i = 0; i < variables.length; i++) nodes[variables[i].node].variable = 0;
  variables.length = values.length = operands.length = trail.length = constrained.length = 0;
  rewindPropagation();
  clearClauses();
  resetActivity();
  contradictory = false;
  queries = droppedVariables = 0;
  untilReduction = reductionInterval = FIRST_REDUCTION;
  recentGlue = meanGlue = 0;
  addVariable(0, INPUT);
  addWatchLists();
  assign(1, NO_REASON);
}

export function noteDroppedVariables(count: i32): void {
  droppedVariables += count;
}

function isConstrained(): bool {
  return constrained.length > 0 || contradictory;
}

/** Adds `request` as a clause. */
export function constrain(): void {
  draft.length = 0;
  for (let i = 0; i < request.length; i++) {
    const literal = literalOf(request[i]);
    draft.push(literal);
    if (!variables[literal >> 1].pinned) constrained.push(literal);
    variables[literal >> 1].pinned = 1;
  }
  if (!addClause()) contradictory = true;
}

/** Can all of `request` be true at once? It is `UNKNOWN` once the window would have to grow past `maxWindow`. */
export function solve(maxConflicts: i32, maxWindow: i32, random: bool): i32 {
  const crowded = ++queries > parameters.recycleQueries && variables.length > parameters.recycleVariables;
  const littered = droppedVariables > max(HARMLESS_DROPPED, variables.length / 2);
  if ((crowded || littered) && !isConstrained()) resetSolver();
  core.length = assumptions.length = conflicts = 0;
  scramblePhases(random);
  for (let i = 0; i < request.length; i++) assumptions.push(literalOf(request[i]));
  for (let i = 0; i < assumptions.length; i++) wake(assumptions[i] >> 1);
  for (let i = 0; i < constrained.length; i++) wake(constrained[i] >> 1);
  let status = UNKNOWN;
  for (let size = parameters.firstWindow; ; size = WINDOW_GROWTH * window.length) {
    if (!growWindow(min(size, maxWindow))) contradictory = true;
    status = contradictory ? UNSATISFIABLE : search(maxConflicts, random);
    const partial = status === SATISFIABLE && !traceModel(assumptions, constrained);
    stopDeciding();
    backtrack(0);
    if (!partial) break;
    status = UNKNOWN;
    if (size >= maxWindow) break;
  }
  closeWindow();
  for (let i = 0; i < core.length; i++) core[i] = 2 * variables[core[i] >> 1].node + (core[i] & 1);
  return status;
}

function search(maxConflicts: i32, random: bool): i32 {
  let justifying = constrained.length === 0 && conflicts < parameters.justifyingConflicts;
  let restartAt = conflicts + RESTART_CONFLICTS;
  startDeciding(justifying, random);
  while (true) {
    const falseClause = propagate();
    if (falseClause >= 0) {
      if (decisions.length === 0) {
        contradictory = true;
        return UNSATISFIABLE;
      }
      learn(analyze(falseClause));
      continue;
    }
    if (decisions.length < assumptions.length) {
      if (decisions.length === 0 && untilReduction <= 0) reduce();
      if (!assumeNext()) return UNSATISFIABLE;
      continue;
    }
    if (conflicts > maxConflicts || (unchargedTicks() > TICKS_PER_POLL && budgetSpent())) return UNKNOWN;
    if (untilReduction <= 0) {
      if (decisions.length === 0) reduce();
      backtrack(0);
    } else if (justifying && conflicts >= parameters.justifyingConflicts) {
      backtrack(0);
      justifying = false;
      startDeciding(false, random);
    } else if (conflicts >= restartAt && recentGlue > RESTART_MARGIN * meanGlue) {
      backtrack(assumptions.length);
      restartAt = conflicts + RESTART_CONFLICTS;
    } else {
      const literal = nextDecision();
      if (literal < 0) return SATISFIABLE;
      decisions.push(trail.length);
      assign(literal, NO_REASON);
    }
  }
}

/** Each assumption has a level of its own. Returns false if the next one is false already. */
function assumeNext(): bool {
  const literal = assumptions[decisions.length];
  if (values[literal] === FALSE) {
    analyzeAssumption(literal, core);
    return false;
  }
  decisions.push(trail.length);
  if (values[literal] !== TRUE) assign(literal, NO_REASON);
  return true;
}

function learn(glue: i32): void {
  const unit = learned.length === 1;
  backtrack(unit ? 0 : variables[learned[1] >> 1].level);
  assign(learned[0], unit ? NO_REASON : storeClause(learned, glue));
  decayActivity();
  conflicts++;
  untilReduction--;
  recentGlue += (<f64>glue - recentGlue) / min<f64>(conflicts, 32);
  meanGlue += (<f64>glue - meanGlue) / min<f64>(conflicts, 4096);
}

function reduce(): void {
  reduceClauses();
  reductionInterval += REDUCTION_STEP;
  untilReduction = reductionInterval;
}
