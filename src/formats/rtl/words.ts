// Word-level operations as logic. A word has its lowest bit first, and two operands are of one width.
import { and, type Bit, isConstant, mux, not, ONE, or, xor, ZERO } from './bits.js';

export type Word = readonly Bit[];

export function filled(width: number, bit: Bit): Bit[] {
  return new Array<Bit>(width).fill(bit);
}

/** Cuts a word to a width, or pads it at the top. */
export function resized(word: Word, width: number, padding: Bit): Word {
  if (word.length === width) return word;
  return word.length > width ? word.slice(0, width) : word.concat(filled(width - word.length, padding));
}

export function wordOf(value: bigint, width: number): Word {
  const digits = BigInt.asUintN(width, value).toString(2);
  return filled(width, ZERO).map((_, i) => (digits[digits.length - 1 - i] === '1' ? ONE : ZERO));
}

/** The number that a constant word stands for; only roughly, if that is past 2^53. */
export function smallNumberOf(word: Word, signed: boolean): number {
  let value = signed && word[word.length - 1] === ONE ? -1 : 0;
  for (let i = word.length - 1; i >= 0; i--) value = 2 * value + (word[i] === ONE ? 1 : 0);
  return value;
}

/** The number that a word stands for, if all its bits are constant. */
export function numberOf(word: Word, signed: boolean): bigint | undefined {
  if (!word.every(isConstant)) return undefined;
  if (word.length <= 52) return BigInt(smallNumberOf(word, signed));
  let digits = '0b0';
  for (let i = word.lastIndexOf(ONE); i >= 0; i--) digits += word[i] === ONE ? '1' : '0';
  return signed ? BigInt.asIntN(word.length, BigInt(digits)) : BigInt(digits);
}

export function anyOf(word: Word): Bit {
  return word.reduce(or, ZERO);
}

export function allOf(word: Word): Bit {
  return word.reduce(and, ONE);
}

/** The AND as a balanced tree, whose halves the outputs of a decoder have in common. */
export function balancedAnd(word: Word, from: number = 0, end: number = word.length): Bit {
  if (end - from <= 1) return end > from ? word[from] : ONE;
  const middle = (from + end) >> 1;
  return and(balancedAnd(word, from, middle), balancedAnd(word, middle, end));
}

export function parityOf(word: Word): Bit {
  return word.reduce(xor, ZERO);
}

export function choose(select: Bit, whenOne: Word, whenZero: Word): Word {
  return whenOne.map((bit, i) => mux(select, bit, whenZero[i]));
}

export function equal(a: Word, b: Word): Bit {
  return allOf(a.map((bit, i) => (isConstant(b[i]) ? xor(bit, not(b[i])) : not(xor(bit, b[i])))));
}

export function less(a: Word, b: Word, signed: boolean): Bit {
  const sign = signed ? a.length - 1 : -1;
  return a.reduce((below: Bit, bit, i) => mux(xor(bit, b[i]), or(i === sign ? bit : b[i], ZERO), below), ZERO);
}

export function add(a: Word, b: Word, carryIn: Bit = ZERO): Word {
  let carry = carryIn;
  return a.map((bit, i) => {
    const differ = xor(bit, b[i]);
    const sum = xor(differ, carry);
    if (carry === ONE) carry = or(bit, b[i]);
    else if (bit === ONE || b[i] === ONE) carry = or(and(bit, b[i]), carry);
    else carry = or(and(bit, b[i]), and(differ, carry));
    return sum;
  });
}

export function subtract(a: Word, b: Word): Word {
  return add(a, b.map(not), ONE);
}

export function negatedIf(condition: Bit, word: Word): Word {
  const flipped = word.map((bit) => xor(bit, condition));
  return add(flipped, filled(word.length, ZERO), condition);
}

/** The width of a word without the copies of its top bit that extend it, and whether that bit is then a sign. */
function significant(word: Word): { readonly width: number; readonly signed: boolean } {
  const top = word[word.length - 1];
  let width = word.length;
  while (!isConstant(top) && width > 1 && word[width - 2] === top) width--;
  return { width, signed: width < word.length };
}

/**
 * An array of adders. Where an operand is sign-extended, its sign bit has a negative weight, and the products with it
 * are inverted and made up for by a constant (Baugh and Wooley, "A Two's Complement Parallel Array Multiplication
 * Algorithm").
 */
export function multiply(a: Word, b: Word): Word {
  if (a.every(isConstant) && !b.every(isConstant)) return multiply(b, a);
  const { length } = a;
  const across = significant(a);
  const down = significant(b);
  let correction = 0n;
  let sum: Word = filled(length, ZERO);
  for (let j = 0; j < down.width; j++) {
    if (b[j] === ZERO) continue;
    const row = filled(length, ZERO);
    for (let i = 0; i < across.width && i + j < length; i++) {
      const product = and(a[i], b[j]);
      const negative = (across.signed && i === across.width - 1) !== (down.signed && j === down.width - 1);
      row[i + j] = negative ? not(product) : product;
      if (negative) correction -= 1n << BigInt(i + j);
    }
    sum = add(sum, row);
  }
  return correction === 0n ? sum : add(sum, wordOf(correction, length));
}

/** Restoring division. It rounds towards zero, and the remainder takes the sign of `a`. */
export function divide(a: Word, b: Word, signed: boolean): { readonly quotient: Word; readonly remainder: Word } {
  const width = a.length;
  const signOfA = signed ? a[width - 1] : ZERO;
  const signOfB = signed ? b[width - 1] : ZERO;
  const dividend = negatedIf(signOfA, a);
  const divisor = resized(negatedIf(signOfB, b), width + 1, ZERO);
  const quotient = filled(width, ZERO);
  let rest: Word = filled(width, ZERO);
  for (let i = width - 1; i >= 0; i--) {
    const shifted = [dividend[i], ...rest];
    const difference = subtract(shifted, divisor);
    quotient[i] = not(difference[width]);
    rest = choose(difference[width], shifted, difference).slice(0, width);
  }
  return { quotient: negatedIf(xor(signOfA, signOfB), quotient), remainder: negatedIf(signOfA, rest) };
}

/** Shifts towards the top if `direction` is 1, and towards the bottom if it is -1. */
export function shift(word: Word, amount: Word, direction: 1 | -1, padding: Bit): Word {
  const stages = Math.ceil(Math.log2(word.length));
  const shifted = amount.slice(0, stages).reduce((before: Word, bit, stage) => {
    const moved = before.map((_, i) => before[i - direction * 2 ** stage] ?? padding);
    return choose(bit, moved, before);
  }, word);
  return choose(anyOf(amount.slice(stages)), filled(word.length, padding), shifted);
}

/** A tree of multiplexers that gives `wordAt(index)`. That must be one and the same word at and beyond `reach`. */
export function chooseByIndex(
  index: { readonly bits: Word; readonly signed: boolean },
  reach: { readonly least: number; readonly most: number },
  wordAt: (value: number) => Word,
): Word {
  const { bits, signed } = index;
  const beyond = wordAt(reach.most);
  const pick = (level: number, least: number): Word => {
    if (least >= reach.most || least + 2 ** level - 1 <= reach.least) return beyond;
    if (level === 0) return wordAt(least);
    if (isConstant(bits[level - 1])) return pick(level - 1, bits[level - 1] === ONE ? least + 2 ** (level - 1) : least);
    return choose(bits[level - 1], pick(level - 1, least + 2 ** (level - 1)), pick(level - 1, least));
  };
  const sign = signed ? bits[bits.length - 1] : ZERO;
  const levels = Math.min(bits.length - Number(signed), 33);
  const strays = anyOf(bits.slice(levels, signed ? -1 : undefined).map((bit) => xor(bit, sign)));
  const picked = pick(levels, 0);
  return choose(strays, beyond, sign === ZERO ? picked : choose(sign, pick(levels, -(2 ** levels)), picked));
}
