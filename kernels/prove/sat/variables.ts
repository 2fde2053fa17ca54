// The solver's variables and their assignment. A literal is twice a variable, plus one if it is inverted.
import { List, Records } from '../memory';

// A variable outside the query's window is asleep: above level 0 its clauses count as satisfied, and are passed over.
export const FALSE: i8 = -1;
export const UNASSIGNED: i8 = 0;
export const ASLEEP: i8 = 1;
export const TRUE: i8 = 2;

// What defines a variable. A pending gate has no clauses yet.
export const PENDING: u8 = 0;
export const INPUT: u8 = 1;
export const AND: u8 = 2;
export const XOR: u8 = 3;
/** Its operands are the select, the value when that is true, and the value when it is false. */
export const MUX: u8 = 4;

// A variable's place in the window. The gate of a frontier variable is left out, so it acts as an input.
export const OUTSIDE: u8 = 0;
export const FRONTIER: u8 = 1;
export const INSIDE: u8 = 2;

export const NO_REASON = 0;

@unmanaged
export class Variable {
  activity: f64;
  level: i32;
  /** A clause, `NO_REASON`, or the complement of the other literal of a binary clause. */
  reason: i32;
  node: i32;
  /** Where its gate's literals start in `operands`. */
  firstOperand: i32;
  /** Its place in the decision heap, or -1. */
  heapIndex: i32;
  operandCount: u8;
  kind: u8;
  place: u8;
  /** The low bit of the literal that was last true. */
  inverted: u8;
  /** Scratch for one walk, which clears it again. */
  mark: i32;
  /** Whether a caller's clause holds it, which makes it part of every query. */
  pinned: i32;
}

export const variables = new Records<Variable>();
/** The value of each literal. */
export const values = new List<i8>();
export const operands = new List<i32>();
export const trail = new List<i32>();
/** The length of the trail at each decision. */
export const decisions = new List<i32>();

export function addVariable(node: i32, kind: u8): i32 {
  const variable = variables.add();
  memory.fill(changetype<usize>(variable), 0, offsetof<Variable>());
  variable.node = node;
  variable.kind = kind;
  variable.heapIndex = -1;
  variable.inverted = 1;
  values.push(ASLEEP);
  values.push(ASLEEP);
  trail.reserve(variables.length);
  return variables.length - 1;
}

export function assign(literal: i32, reason: i32): void {
  values[literal] = TRUE;
  values[literal ^ 1] = FALSE;
  const variable = variables[literal >> 1];
  variable.level = decisions.length;
  variable.reason = reason;
  trail[trail.length++] = literal;
}

/** Gives both literals of a variable that is not assigned this value. */
export function setIdle(variable: i32, value: i8): void {
  values[2 * variable] = value;
  values[2 * variable + 1] = value;
}

export function isAssigned(literal: i32): bool {
  return values[literal] !== values[literal ^ 1];
}
