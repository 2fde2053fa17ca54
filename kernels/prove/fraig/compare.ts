// The fraig's proofs of one candidate pair, and the account of what they have cost.
import { allTicks } from '../host';
import { List } from '../memory';
import { model } from '../sat/model';
import { request, SATISFIABLE, solve, UNKNOWN, UNSATISFIABLE } from '../sat/solver';
import { addCounterexample } from './counterexamples';
import { provedOverCut } from './cut-proof';

/** The fields of `MergeEffort`, which describes them. */
@unmanaged
class Effort {
  patience: f64;
  conflicts: i32;
  maxWindow: i32;
  cutLeaves: i32;
  candidates: i32;
  neighbours: i32;
}

// The places in `counts`.
const BY_CUT = 0;
const BY_SAT = 1;
const REFUTED = 2;
const UNDECIDED = 3;

// The kinds of query. A false candidate costs most in a large window, while a true one seldom needs it. So the kinds
// have separate accounts, and the failures of one do not starve the others.
/** With no limit on the window, on a candidate that is probably equal, or on one that probably is not. */
export const LIKELY = 0;
export const DOUBTFUL = 1;
/** What those two become when their patience ends. The window shrinks further as these queries fail too. */
const NARROW = 2;
/** In a small window, on one of several candidates. */
export const LOCAL = 3;

const NARROW_WINDOW: f64 = 5000;
const LEAST_WINDOW = 100;
const LOCAL_WINDOW = 300;
const LOCAL_CONFLICTS = 300;
/** This much counts as useful from the start. */
const FREE_TICKS: f64 = 1e6;
/** An equality that stays unproved spoils the proofs above it, so all but the doubtful get this much more patience. */
const EXTRA_PATIENCE: f64 = 4;

export const effort = new Effort();
/** How many candidate pairs have ended in each way. */
export const counts = new List<i32>();
let firstTick: i64 = 0;
/** For each kind of query, the ticks of those that ended undecided. */
const wasted = new List<f64>();

export function configureFraig(
  conflicts: i32,
  maxWindow: i32,
  patience: f64,
  cutLeaves: i32,
  candidates: i32,
  neighbours: i32,
): void {
  effort.conflicts = conflicts;
  effort.maxWindow = maxWindow;
  effort.patience = patience;
  effort.cutLeaves = cutLeaves;
  effort.candidates = candidates;
  effort.neighbours = neighbours;
}

export function resetAccount(): void {
  firstTick = allTicks();
  wasted.length = counts.length = 0;
  for (let kind = 0; kind <= LOCAL; kind++) wasted.push(0);
  for (let i = 0; i <= UNDECIDED; i++) counts.push(0);
}

export function provedByCut(node: i32, literal: i32): bool {
  if (effort.cutLeaves === 0 || !provedOverCut(node, literal, effort.cutLeaves)) return false;
  counts[BY_CUT] += 1;
  return true;
}

/** Can two literals differ? A counterexample is recorded, and left in `model`. */
export function compareBySat(a: i32, b: i32, conflicts: i32, maxWindow: i32): i32 {
  let status = solveBoth(a, b ^ 1, conflicts, maxWindow);
  if (status === UNSATISFIABLE) status = solveBoth(a ^ 1, b, conflicts, maxWindow);
  if (status === SATISFIABLE) addCounterexample(model, effort.neighbours);
  counts[status === UNSATISFIABLE ? BY_SAT : status === SATISFIABLE ? REFUTED : UNDECIDED] += 1;
  return status;
}

/** `compareBySat`, in a window that shrinks once the undecided queries of this kind have had their share of the work. */
export function compareWithPatience(a: i32, b: i32, wanted: i32): i32 {
  const kind = wanted === LOCAL || hasPatience(wanted) ? wanted : NARROW;
  let window = kind === LOCAL ? LOCAL_WINDOW : effort.maxWindow;
  if (kind === NARROW) window = max(LEAST_WINDOW, <i32>(NARROW_WINDOW / max<f64>(1, excess(kind) * excess(kind))));
  const conflicts = kind === LOCAL ? min(effort.conflicts, LOCAL_CONFLICTS) : effort.conflicts;
  const start = allTicks();
  const status = compareBySat(a, b, conflicts, min(window, effort.maxWindow));
  if (status === UNKNOWN) wasted[kind] += <f64>(allTicks() - start);
  return status;
}

export function hasPatience(kind: i32): bool {
  return excess(kind) <= 1;
}

/** What one kind of query has wasted, as a multiple of what it may. */
function excess(kind: i32): f64 {
  let useful = <f64>(allTicks() - firstTick) + FREE_TICKS;
  for (let other = 0; other <= LOCAL; other++) useful -= wasted[other];
  return wasted[kind] / (useful * effort.patience * (kind === DOUBTFUL ? 1 : EXTRA_PATIENCE));
}

function solveBoth(a: i32, b: i32, conflicts: i32, maxWindow: i32): i32 {
  if (a === 0 || b === 0) return UNSATISFIABLE;
  request.length = 0;
  request.push(a);
  request.push(b);
  return solve(conflicts, maxWindow, false);
}
