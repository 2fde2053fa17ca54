import { and, type Bit, isConstant, not, ONE, or, UNKNOWN, xor, ZERO } from '../rtl/bits.js';
import {
  add,
  allOf,
  anyOf,
  divide,
  equal,
  filled,
  less,
  multiply,
  negatedIf,
  parityOf,
  shift,
  subtract,
  type Word,
  wordOf,
} from '../rtl/words.js';

type Table<T> = Readonly<Record<string, T | undefined>>;
type Binary<Result> = (a: Word, b: Word, signed: boolean) => Result;

const bitwise =
  (combine: (a: Bit, b: Bit) => Bit): Binary<Word> =>
  (a, b) =>
    a.map((bit, i) => combine(bit, b[i]));
const xnor: Binary<Word> = bitwise((a, b) => not(xor(a, b)));

/** Division by a constant zero gives `x`. */
function dividing(part: 'quotient' | 'remainder'): Binary<Word> {
  return (a, b, signed) => (anyOf(b) === ZERO ? filled(a.length, UNKNOWN) : divide(a, b, signed)[part]);
}

/** Operators whose operands take the width and sign of their context. */
export const ARITHMETIC: Table<Binary<Word>> = {
  '&': bitwise(and),
  '|': bitwise(or),
  '^': bitwise(xor),
  '~^': xnor,
  '^~': xnor,
  '+': (a, b) => add(a, b),
  '-': subtract,
  '*': multiply,
  '/': dividing('quotient'),
  '%': dividing('remainder'),
};

export const UNARY: Table<(a: Word) => Word> = {
  '~': (a) => a.map(not),
  '-': (a) => negatedIf(ONE, a),
  '+': (a) => a,
};

/** Operators whose right operand stands by itself, and is unsigned. */
export const SHIFTS: Table<Binary<Word>> = {
  '<<': (a, b) => shift(a, b, 1, ZERO),
  '<<<': (a, b) => shift(a, b, 1, ZERO),
  '>>': (a, b) => shift(a, b, -1, ZERO),
  '>>>': (a, b, signed) => shift(a, b, -1, signed ? a[a.length - 1] : ZERO),
};

/** Operators whose operands are sized to each other, and to nothing else. */
export const COMPARISONS: Table<Binary<Bit>> = {
  '==': equal,
  '===': equal,
  '!=': (a, b) => not(equal(a, b)),
  '!==': (a, b) => not(equal(a, b)),
  '<': less,
  '>': (a, b, signed) => less(b, a, signed),
  '<=': (a, b, signed) => not(less(b, a, signed)),
  '>=': (a, b, signed) => not(less(a, b, signed)),
};

export const REDUCTIONS: Table<(a: Word) => Bit> = {
  '&': allOf,
  '|': anyOf,
  '^': parityOf,
  '~&': (a) => not(allOf(a)),
  '~|': (a) => not(anyOf(a)),
  '!': (a) => not(anyOf(a)),
  '~^': (a) => not(parityOf(a)),
  '^~': (a) => not(parityOf(a)),
};

/** `base ** exponent` by squaring, for a constant exponent. */
export function power(base: Word, exponent: bigint, signed: boolean): Word {
  const one = wordOf(1n, base.length);
  if (exponent < 0n) {
    // Only 1 and -1 have a whole reciprocal.
    const isMinusOne = signed ? allOf(base) : ZERO;
    const isUnit = or(equal(base, one), isMinusOne);
    return one.map((_, i) => (i === 0 ? isUnit : and(isMinusOne, exponent % 2n ? ONE : ZERO)));
  }
  const digits = [...exponent.toString(2)];
  return digits.reduce((result: Word, digit) => {
    const square = multiply(result, result);
    return digit === '1' ? multiply(square, base) : square;
  }, one);
}

/** About how many gates an operator makes. Constant operands make none, and count for a little work. */
export function costOf(operator: string, a: Word, b: Word): number {
  const width = a.length;
  const constant = a.every(isConstant) && b.every(isConstant);
  let cost = width;
  if (operator === '*') cost *= 3 * b.filter((bit) => bit !== ZERO).length;
  else if (operator === '/' || operator === '%') cost *= 7 * width;
  else if (operator in SHIFTS) cost *= Math.log2(2 * width);
  else if (operator === '+' || operator === '-' || operator in COMPARISONS) cost *= 5;
  return constant ? cost / 32 : cost;
}
