import { Fault } from './fault.js';
import type { Heap } from './heap.js';
import { ObjectUnit } from './object-unit.js';
import { ID_NAMES, Operator } from './operators.js';
import { compareTexts, isText } from './texts.js';
import { isCharacterCode, Type } from './values.js';

const FLOAT_FUNCTIONS: Readonly<Partial<Record<Operator, (x: number) => number>>> = {
  [Operator.float]: (x) => x,
  [Operator.sqrt]: Math.sqrt,
  [Operator.exp]: Math.exp,
  [Operator.log]: Math.log,
  [Operator.log10]: Math.log10,
  [Operator.sin]: Math.sin,
  [Operator.cos]: Math.cos,
  [Operator.tan]: Math.tan,
  [Operator.asin]: Math.asin,
  [Operator.acos]: Math.acos,
  [Operator.atan]: Math.atan,
  [Operator.sinh]: Math.sinh,
  [Operator.cosh]: Math.cosh,
  [Operator.tanh]: Math.tanh,
  [Operator.asinh]: Math.asinh,
  [Operator.acosh]: Math.acosh,
  [Operator.atanh]: Math.atanh,
};

/** By squaring, since `**` may be off in the last place. Every partial product is at most the result. */
function integerPower(base: number, exponent: number): number {
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; rest = Math.floor(rest / 2), square *= square) {
    if (rest % 2 === 1) result *= square;
  }
  return result;
}

function roundToEven(x: number): number {
  const up = Math.round(x);
  return up - x === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

function isNumber(type: Type): boolean {
  return type === Type.int || type === Type.float;
}

/** The meaning of every operator, with its type checks. A result is returned, and its type left in `type`. */
export class Alu {
  type: Type = Type.void;
  private readonly objects: ObjectUnit;

  constructor(private readonly heap: Heap) {
    this.objects = new ObjectUnit(heap);
  }

  /** An operator of one operand ignores `b`. */
  apply(operator: Operator, aType: Type, a: number, bType: Type, b: number): number {
    if (operator <= Operator.mod) {
      if (aType === Type.int && bType === Type.int) return this.binary(operator, Type.int, a, b);
      if (!isNumber(aType)) return this.orderOfText(operator, aType, a, bType, b);
      if (!isNumber(bType)) throw this.wrongType(operator, 'numbers', bType, b);
      if (operator < Operator.div) return this.binary(operator, Type.float, a, b);
      throw this.wrongType(operator, 'integers', Type.float, aType === Type.float ? a : b);
    }
    if (operator <= Operator.not) return this.truth(this.logic(operator, aType, a, bType, b));
    if (operator < Operator.is) return this.unary(operator, aType, a);
    const result = this.objects.apply(operator, aType, a, bType, b);
    this.type = this.objects.type;
    return result;
  }

  /** The way that a switch goes. */
  test(type: Type, value: number): boolean {
    if (type === Type.bool) return value !== 0;
    throw new Fault(`type error: a condition must be true or false, not ${this.heap.describe(type, value)}`);
  }

  /** Characters and strings can be put in order, and take part in no other arithmetic. */
  private orderOfText(operator: Operator, aType: Type, a: number, bType: Type, b: number): number {
    const { heap } = this;
    const ordered = aType === Type.char || isText(heap, 'string', aType, a);
    if (!ordered || operator < Operator.lt || operator > Operator.ge)
      throw this.wrongType(operator, 'numbers', aType, a);
    if (aType === Type.char && bType === Type.char) return this.binary(operator, Type.int, a, b);
    if (aType === Type.char || !isText(heap, 'string', bType, b)) throw this.incomparable(aType, a, bType, b);
    return this.binary(operator, Type.int, compareTexts(heap, a, b), 0);
  }

  private binary(operator: Operator, type: Type, a: number, b: number): number {
    switch (operator) {
      case Operator.add:
        return this.number(type, a + b);
      case Operator.sub:
        return this.number(type, a - b);
      case Operator.mul:
        return this.number(type, a * b);
      case Operator.lt:
        return this.truth(a < b);
      case Operator.le:
        return this.truth(a <= b);
      case Operator.gt:
        return this.truth(a > b);
      case Operator.ge:
        return this.truth(a >= b);
      case Operator.min:
        return this.number(type, Math.min(a, b));
      case Operator.max:
        return this.number(type, Math.max(a, b));
      case Operator.power:
        return type === Type.int && b >= 0 ? this.number(type, integerPower(a, b)) : this.number(Type.float, a ** b);
      case Operator.atan2:
        return this.number(Type.float, Math.atan2(a, b));
      default:
        return this.divide(operator, a, b);
    }
  }

  /** `div` rounds down, so `mod` has the sign of the divisor. */
  private divide(operator: Operator, a: number, b: number): number {
    if (b === 0) throw new Fault('division by zero');
    if (operator === Operator.quotient) return this.number(Type.float, a / b);
    const rest = a % b;
    const borrow = operator !== Operator.tdiv && rest !== 0 && rest < 0 !== b < 0 ? 1 : 0;
    return this.number(Type.int, operator === Operator.mod ? rest + borrow * b : (a - rest) / b - borrow);
  }

  private logic(operator: Operator, aType: Type, a: number, bType: Type, b: number): boolean {
    if (operator <= Operator.ne) return this.equal(aType, a, bType, b) === (operator === Operator.eq);
    if (operator === Operator.identical) return aType === bType && a === b;
    if (aType !== Type.bool) throw this.wrongType(operator, 'true or false', aType, a);
    if (operator === Operator.not) return a === 0;
    if (bType !== Type.bool) throw this.wrongType(operator, 'true or false', bType, b);
    return (operator === Operator.and ? a & b : a | b) !== 0;
  }

  private equal(aType: Type, a: number, bType: Type, b: number): boolean {
    if (isNumber(aType) ? isNumber(bType) : aType === bType && aType !== Type.pointer) return a === b;
    const { heap } = this;
    if (aType === Type.pointer && bType === Type.pointer) {
      const left = heap.shapeAt(a);
      const right = heap.shapeAt(b);
      const comparable = left.family === right.family && left.kind !== 'closure';
      if (comparable && (left.kind === 'string' || left.kind === 'symbol')) return compareTexts(heap, a, b) === 0;
      if (comparable && (left !== right || left.size === 0)) return left === right;
    }
    const hint = aType === bType ? '== does not look inside structures; compare their parts' : undefined;
    throw this.incomparable(aType, a, bType, b, hint);
  }

  private incomparable(aType: Type, a: number, bType: Type, b: number, hint?: string): Fault {
    const { heap } = this;
    return new Fault(`type error: cannot compare ${heap.describe(aType, a)} with ${heap.describe(bType, b)}`, hint);
  }

  private convertCharacter(operator: Operator, type: Type, a: number): number {
    if (operator === Operator.ord) {
      if (type !== Type.char) throw this.wrongType(operator, 'a character', type, a);
      return this.number(Type.int, a);
    }
    if (type !== Type.int) throw this.wrongType(operator, 'an integer', type, a);
    if (!isCharacterCode(a)) throw new Fault(`no character has the code ${a}`);
    this.type = Type.char;
    return a;
  }

  private unary(operator: Operator, type: Type, a: number): number {
    if (operator >= Operator.ord) return this.convertCharacter(operator, type, a);
    if (!isNumber(type)) throw this.wrongType(operator, 'a number', type, a);
    const onFloats = FLOAT_FUNCTIONS[operator];
    if (onFloats) return this.number(Type.float, onFloats(a));
    switch (operator) {
      case Operator.negate:
        return this.number(type, -a);
      case Operator.abs:
        return this.number(type, Math.abs(a));
      case Operator.direction:
        if (a === 0) throw new Fault('the step of a range is zero');
        return this.number(Type.int, Math.sign(a));
      case Operator.floor:
        return this.number(Type.int, Math.floor(a));
      case Operator.ceiling:
        return this.number(Type.int, Math.ceil(a));
      case Operator.round:
        return this.number(Type.int, Math.sign(a) * Math.round(Math.abs(a)));
      case Operator.nearest:
        return this.number(Type.int, roundToEven(a));
      default:
        return this.number(Type.int, Math.trunc(a));
    }
  }

  private number(type: Type, value: number): number {
    this.type = type;
    if (type === Type.float) return value;
    // Adding zero turns a negative zero into the integer 0.
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value + 0;
    throw new Fault(
      'integer overflow: the result cannot be held exactly',
      'integers lie within ±(2^53 - 1); use floats, or reduce with mod',
    );
  }

  private truth(value: boolean): number {
    this.type = Type.bool;
    return value ? 1 : 0;
  }

  private wrongType(operator: Operator, wanted: string, type: Type, value: number): Fault {
    const name = ID_NAMES.get(operator) ?? Operator[operator];
    return new Fault(`type error: '${name}' needs ${wanted}, not ${this.heap.describe(type, value)}`);
  }
}
