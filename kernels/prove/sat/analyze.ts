// From a conflict to the clause at its first unique implication point, minimised; and to the assumptions at fault.
import { tick } from '../host';
import { List } from '../memory';
import { BINARY, clauseAt, markUsed } from './clauses';
import { bump } from './decide';
import { conflict } from './propagate';
import { decisions, NO_REASON, trail, variables } from './variables';

const SEEN = 1;
const REDUNDANT = 2;
const NEEDED = 3;
const MAX_MINIMISING_DEPTH = 200;

/** The asserting literal, then one of the highest level among the rest. */
export const learned = new List<i32>();
const marked = new List<i32>();
/** For each level, the number of the last analysis whose clause has a literal there. */
const levelStamps = new List<i32>();
let stamp = 0;
/** The seen variables of the current level that are still to be resolved. */
let open = 0;

/** Fills `learned`, given the result of `propagate`, and returns the clause's glue. */
export function analyze(falseClause: i32): i32 {
  while (levelStamps.length <= decisions.length) levelStamps.push(0);
  stamp++;
  open = 0;
  learned.resize(1);
  if (falseClause !== BINARY) markUsed(clauseAt(falseClause));
  for (let i = 0; i < conflict.length; i++) see(conflict[i]);
  let at = trail.length;
  while (true) {
    at--;
    const variable = variables[trail[at] >> 1];
    if (variable.mark === 0) continue;
    if (--open === 0) break;
    if (variable.reason < 0) {
      see(~variable.reason);
      continue;
    }
    const clause = clauseAt(variable.reason);
    markUsed(clause);
    for (let i = 1; i < clause.size; i++) see(clause.literals[i]);
  }
  learned[0] = trail[at] ^ 1;
  const glue = minimise();
  tick(10 * marked.length);
  clearMarks();
  return glue;
}

/** Fills `core` with the false assumption and the earlier ones that made it so. */
export function analyzeAssumption(assumption: i32, core: List<i32>): void {
  core.push(assumption);
  markAboveRoot(assumption);
  for (let at = trail.length - 1; marked.length > 0 && at >= decisions[0]; at--) {
    const variable = variables[trail[at] >> 1];
    if (variable.mark === 0) continue;
    if (variable.reason === NO_REASON) core.push(trail[at]);
    else if (variable.reason < 0) markAboveRoot(~variable.reason);
    else {
      const clause = clauseAt(variable.reason);
      for (let i = 1; i < clause.size; i++) markAboveRoot(clause.literals[i]);
    }
  }
  clearMarks();
}

function markAboveRoot(literal: i32): bool {
  const variable = variables[literal >> 1];
  if (variable.mark !== 0 || variable.level === 0) return false;
  variable.mark = SEEN;
  marked.push(literal >> 1);
  return true;
}

function see(literal: i32): void {
  if (!markAboveRoot(literal)) return;
  bump(literal >> 1);
  const level = variables[literal >> 1].level;
  if (level === decisions.length) open++;
  else {
    learned.push(literal);
    levelStamps[level] = stamp;
  }
}

/** Drops the literals that the others imply, brings the one of the highest level forward, and counts the levels. */
function minimise(): i32 {
  let kept = 1;
  for (let i = 1; i < learned.length; i++) if (!reasonIsImplied(learned[i], 0)) learned[kept++] = learned[i];
  learned.length = kept;
  stamp++;
  let glue = 1;
  for (let i = 1; i < kept; i++) {
    const literal = learned[i];
    const level = variables[literal >> 1].level;
    if (levelStamps[level] !== stamp) glue++;
    levelStamps[level] = stamp;
    if (level <= variables[learned[1] >> 1].level) continue;
    learned[i] = learned[1];
    learned[1] = literal;
  }
  return glue;
}

function reasonIsImplied(literal: i32, depth: i32): bool {
  const reason = variables[literal >> 1].reason;
  if (reason === NO_REASON || depth > MAX_MINIMISING_DEPTH) return false;
  if (reason < 0) return isImplied(~reason, depth);
  const clause = clauseAt(reason);
  for (let i = 1; i < clause.size; i++) if (!isImplied(clause.literals[i], depth)) return false;
  return true;
}

function isImplied(literal: i32, depth: i32): bool {
  const variable = variables[literal >> 1];
  if (variable.level === 0) return true;
  if (variable.mark !== 0) return variable.mark !== NEEDED;
  if (levelStamps[variable.level] !== stamp) return false;
  const implied = reasonIsImplied(literal, depth + 1);
  variable.mark = implied ? REDUNDANT : NEEDED;
  marked.push(literal >> 1);
  return implied;
}

function clearMarks(): void {
  while (marked.length > 0) variables[marked.pop()].mark = 0;
}
