// The part of a query's cone that the solver looks at. It starts near the assumptions, and grows only where a model
// rests on its frontier, so a query that can be proved locally costs the same in a graph of any size.
import { nodes } from '../graph';
import { randomBits, tick } from '../host';
import { List } from '../memory';
import { encodeGate } from './encode';
import {
  ASLEEP,
  FRONTIER,
  INPUT,
  INSIDE,
  isAssigned,
  OUTSIDE,
  operands,
  PENDING,
  setIdle,
  UNASSIGNED,
  variables,
} from './variables';

/** The variables that are awake. */
export const window = new List<i32>();
/** The frontier variables from which the window grows next. */
export const seeds = new List<i32>();
let scrambling = false;

/** Whether variables take a random phase as they wake. */
export function scramblePhases(scramble: bool): void {
  scrambling = scramble;
}

/** Puts a variable on the frontier and among the seeds, unless it is in the window already. */
export function wake(index: i32): void {
  const variable = variables[index];
  if (variable.place !== OUTSIDE || index === 0) return;
  variable.place = variable.kind === INPUT ? INSIDE : FRONTIER;
  if (!isAssigned(2 * index)) setIdle(index, UNASSIGNED);
  if (scrambling) variable.inverted = <u8>(randomBits() & 1);
  if (variable.node < nodes.length && nodes[variable.node].phase >= 0) {
    variable.inverted = <u8>(nodes[variable.node].phase ^ 1);
    nodes[variable.node].phase = -1;
  }
  window.push(index);
  if (variable.place === FRONTIER) seeds.push(index);
}

/** Takes in the gates of the seeds, and then breadth first up to this size. Returns false on a contradiction. */
export function growWindow(size: i32): bool {
  const required = seeds.length;
  let consistent = true;
  let next = 0;
  for (; consistent && next < seeds.length && (next < required || window.length < size); next++) {
    const index = seeds[next];
    if (variables[index].kind === PENDING) consistent = encodeGate(index);
    const variable = variables[index];
    variable.place = INSIDE;
    for (let i = 0; i < <i32>variable.operandCount; i++) wake(operands[variable.firstOperand + i] >> 1);
  }
  tick(3 * next);
  seeds.length = 0;
  return consistent;
}

/** Call it at level 0. */
export function closeWindow(): void {
  for (let i = 0; i < window.length; i++) {
    const index = window[i];
    variables[index].place = OUTSIDE;
    if (!isAssigned(2 * index)) setIdle(index, ASLEEP);
  }
  window.length = 0;
  seeds.length = 0;
}
