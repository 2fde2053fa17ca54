/** The functions of one or two values that every machine's ALU provides. */
export enum Operator {
  add,
  sub,
  mul,
  lt,
  le,
  gt,
  ge,
  min,
  max,
  quotient,
  power,
  atan2,
  div,
  mod,
  eq,
  ne,
  and,
  or,

  not,
  negate,
  abs,
  /** The sign of a range's step, which must not be zero. */
  direction,
  float,
  floor,
  ceiling,
  round,
  truncate,
  sqrt,
  exp,
  log,
  log10,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,

  /** Whether an object has a given shape. */
  is,
  /** The address of a field, after checking the object's shape. */
  field,
  /** The address of the n-th field of an object whose shape is certain. */
  slot,
  /** A matrix and a row number to a row. */
  row,
  /** An I-array or a row of an I-matrix, and an index, to an address. */
  index,
  /** The same for M-structures. */
  mindex,
  /** The n-th number of an array's bounds. */
  limit,
  /** 1 for an array, 2 for a matrix. */
  rank,
  /** Whether a closure lacks just one argument. */
  ready,
  /** Fails, since no pattern fits the value. */
  mismatch,

  /** Allocates an object of a given shape. */
  record,
  /** Allocates the closure that has one more argument. */
  extend,
  /** Allocates a pair of bounds, for `matrix` and `mmatrix`. */
  range,
  array,
  marray,
  matrix,
  mmatrix,
}

export const OPERATORS: readonly Operator[] = Object.values(Operator).filter((item) => typeof item === 'number');

/** Whether it works on numbers and booleans alone, rather than on objects. */
export function isArithmetic(operator: Operator): boolean {
  return operator < Operator.is;
}

export function allocates(operator: Operator): boolean {
  return operator >= Operator.record;
}

export function operandCount(operator: Operator): number {
  if (isArithmetic(operator)) return operator < Operator.not ? 2 : 1;
  return operator >= Operator.rank && operator <= Operator.extend ? 1 : 2;
}

/** The operators that Id writes between their operands. */
export const INFIX: ReadonlyMap<Operator, string> = new Map([
  [Operator.add, '+'],
  [Operator.sub, '-'],
  [Operator.mul, '*'],
  [Operator.quotient, '/'],
  [Operator.power, '^'],
  [Operator.lt, '<'],
  [Operator.le, '<='],
  [Operator.gt, '>'],
  [Operator.ge, '>='],
  [Operator.eq, '=='],
  [Operator.ne, '<>'],
]);
