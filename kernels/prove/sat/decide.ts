// Decisions and backtracking, in two modes. When justifying, the heap holds the assigned gates whose operands do not
// yet explain their value, so a model touches little of the cone. Otherwise it holds every variable of the window.
import { randomBits, tick } from '../host';
import { List } from '../memory';
import { heapClear, heapIsEmpty, heapPop, heapScale, heapSet, heapTop } from './heap';
import { rewindPropagation } from './propagate';
import {
  AND,
  decisions,
  FALSE,
  INPUT,
  INSIDE,
  isAssigned,
  MUX,
  operands,
  setIdle,
  TRUE,
  trail,
  UNASSIGNED,
  values,
  variables,
} from './variables';
import { window } from './window';

const ACTIVITY_GROWTH: f64 = 1 / 0.95;
const MAX_ACTIVITY: f64 = 1e100;

let justifying = true;
let randomChoices = false;
let increment: f64 = 1;
/** The trail up to here has been searched for gates to justify. */
let scanned = 0;
/** Pairs of a justified gate and the level at which it was seen to be so. */
const parked = new List<i32>();

/** Call it at level 0, and whenever the window has changed. */
export function startDeciding(justify: bool, random: bool): void {
  stopDeciding();
  justifying = justify;
  randomChoices = random;
  scanned = trail.length;
  if (justify) return;
  for (let i = 0; i < window.length; i++) heapSet(window[i], variables[window[i]].activity);
  tick(window.length);
}

/** Empties the heap, and keeps backtracking from filling it. */
export function stopDeciding(): void {
  heapClear();
  parked.length = 0;
  justifying = true;
}

export function resetActivity(): void {
  increment = 1;
}

export function bump(index: i32): void {
  const variable = variables[index];
  variable.activity += increment;
  if (!justifying && variable.heapIndex >= 0) heapSet(index, variable.activity);
}

export function decayActivity(): void {
  increment *= ACTIVITY_GROWTH;
  if (increment < MAX_ACTIVITY) return;
  for (let i = 0; i < variables.length; i++) variables[i].activity /= MAX_ACTIVITY;
  heapScale(1 / MAX_ACTIVITY);
  increment /= MAX_ACTIVITY;
}

export function backtrack(level: i32): void {
  if (decisions.length <= level) return;
  const length = decisions[level];
  tick(trail.length - length);
  for (let i = trail.length - 1; i >= length; i--) {
    const index = trail[i] >> 1;
    const variable = variables[index];
    setIdle(index, UNASSIGNED);
    variable.inverted = <u8>(trail[i] & 1);
    if (!justifying && variable.heapIndex < 0) heapSet(index, variable.activity);
  }
  trail.length = length;
  decisions.length = level;
  scanned = min(scanned, length);
  rewindPropagation();
  while (parked.length > 0 && parked.last() > level) {
    parked.length--;
    const gate = parked.pop();
    if (isAssigned(2 * gate)) heapSet(gate, variables[max(0, justification(gate) >> 1)].activity);
  }
}

/** The literal to make true next, or -1 if the assignment is a model of the window. */
export function nextDecision(): i32 {
  if (justifying) return nextJustification();
  for (; !heapIsEmpty(); heapPop()) {
    tick(4);
    if (!isAssigned(2 * heapTop())) return savedLiteral(heapTop());
  }
  return -1;
}

function nextJustification(): i32 {
  tick(trail.length - scanned);
  for (; scanned < trail.length; scanned++) consider(trail[scanned] >> 1);
  for (; !heapIsEmpty(); heapPop()) {
    tick(4);
    const gate = heapTop();
    if (!isAssigned(2 * gate)) continue;
    const literal = justification(gate);
    if (literal >= 0) return literal;
    park(gate);
  }
  return -1;
}

function consider(gate: i32): void {
  const variable = variables[gate];
  if (variable.place !== INSIDE || variable.kind === INPUT) return;
  const literal = justification(gate);
  if (literal >= 0) heapSet(gate, variables[literal >> 1].activity);
  else if (variable.level < decisions.length) park(gate);
}

function park(gate: i32): void {
  parked.push(gate);
  parked.push(decisions.length);
}

/** The most active decision that helps to explain an assigned gate's value; -1 if it is explained. */
function justification(gate: i32): i32 {
  const variable = variables[gate];
  const literals = operands.from(variable.firstOperand);
  if (variable.kind === MUX && !isAssigned(literals[0])) return savedLiteral(literals[0] >> 1);
  // Propagation has set all the operands of a true AND, and the chosen operand of a multiplexer.
  if (variable.kind === MUX || (variable.kind === AND && values[2 * gate] === TRUE)) return -1;
  let best = -1;
  let bestScore: f64 = -1;
  for (let i = 0; i < <i32>variable.operandCount; i++) {
    const literal = literals[i];
    if (variable.kind === AND && values[literal] === FALSE) return -1;
    if (values[literal] !== UNASSIGNED) continue;
    let score = variables[literal >> 1].activity;
    if (randomChoices) score = <f64>(randomBits() >> 40);
    else if (score === 0 && savedLiteral(literal >> 1) !== literal) score = f64.MIN_VALUE;
    if (score <= bestScore) continue;
    best = literal;
    bestScore = score;
  }
  if (best < 0) return -1;
  return variable.kind === AND ? best ^ 1 : savedLiteral(best >> 1);
}

function savedLiteral(index: i32): i32 {
  return 2 * index + variables[index].inverted;
}
