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
  /** Rounds down: Id's `quo`. */
  div,
  /** Rounds towards zero: Id's `div`. */
  tdiv,
  mod,
  eq,
  ne,
  /** Whether two values are one and the same object. */
  identical,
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
  /** Takes a half away from zero. */
  round,
  /** Takes a half to the even integer: Id's `round`. */
  nearest,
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
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
  /** A character's code. */
  ord,
  /** The character that has a given code. */
  chr,

  /** Whether an object has a given shape. */
  is,
  /** The address of a field, after checking the object's shape. */
  field,
  /** The address of the n-th field of an object whose shape is certain. */
  slot,
  /** An array of several dimensions, or a row of one, and an index that is not the last, to a row. */
  row,
  /** An I-array or a row of an I-matrix, and an index, to an address. */
  index,
  /** The same for M-structures. */
  mindex,
  /** The n-th number of an array's bounds. */
  limit,
  /** An array, after checking that it has room for exactly so many elements. */
  holding,
  /** The n-th character of a string, from 0. */
  letter,
  /** An array's number of dimensions. */
  rank,
  /** The length of a string. */
  letters,
  /** Whether a value is a list. */
  listed,
  /** Whether a closure lacks just one argument. */
  ready,
  /** Fails, since no pattern fits the value. */
  mismatch,
  /** Fails, with a string as the message. */
  complain,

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
  /** Allocates a pair of a range and either the last range or another such pair, for `grid`. */
  ranges,
  /** (ranges, shape) Allocates an array of three or more dimensions. */
  grid,
  /** (source, shape) Allocates a string or a symbol with the characters of another, or of a full array. */
  spell,
}

export const OPERATORS: readonly Operator[] = Object.values(Operator).filter((item) => typeof item === 'number');

/** Whether it computes with plain values, rather than building objects or taking them apart. */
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

/** What Id calls the operators that do not go by their own names there. */
export const ID_NAMES: ReadonlyMap<Operator, string> = new Map([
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
  [Operator.div, 'quo'],
  [Operator.tdiv, 'div'],
  [Operator.nearest, 'round'],
  [Operator.identical, 'same?'],
  [Operator.ord, 'char_to_int'],
  [Operator.chr, 'int_to_char'],
]);
