import { and, or, ZERO } from '../../rtl/bits.js';
import { anyOf, choose, filled, numberOf, type Word, wordOf } from '../../rtl/words.js';
import { ARITHMETIC, COMPARISONS, costOf, power, REDUCTIONS, SHIFTS, UNARY } from '../operators.js';
import type { Place, Places } from '../places.js';
import type { Effort } from './effort.js';
import { alone, type Operand, operandWidth, type Pending, settle } from './operand.js';
import type { Value } from './scope.js';

/** Applies operators by Verilog's rules: which operands stand alone, and which wait for their context. */
export class Operations {
  constructor(
    private readonly places: Places,
    private readonly effort: Effort,
  ) {}

  call(name: string, { bits }: Value, at: Place): Value {
    if (name !== '$clog2') return { bits, signed: name === '$signed' };
    const value = numberOf(bits, false);
    if (value === undefined) throw this.places.error('$clog2 needs a constant', at);
    return { bits: wordOf(BigInt(value <= 1n ? 0 : (value - 1n).toString(2).length), 32), signed: true };
  }

  concatenate(operands: Operand[], at: Place): Value {
    const width = operands.reduce((sum, operand) => sum + operandWidth(operand), 0);
    this.effort.checkWidth(width, at);
    this.effort.spend(width / 8, at);
    const parts = operands.map(alone).reverse();
    const nets = parts.every((part) => part.nets) ? parts.flatMap((part) => part.nets ?? []) : undefined;
    return { bits: parts.flatMap((part) => part.bits), nets, signed: false };
  }

  replicate(count: number, bits: Word, at: Place): Value {
    if (count < 0) throw this.places.error('a replication count cannot be negative', at);
    this.effort.checkWidth(count * bits.length, at);
    this.effort.spend((count * bits.length) / 4, at);
    return { bits: filled(count * bits.length, ZERO).map((_, i) => bits[i % bits.length]), signed: false };
  }

  private pending(operator: string, at: Place, apply: Pending['apply'], left: Operand, right?: Operand): Pending {
    return {
      width: Math.max(operandWidth(left), right ? operandWidth(right) : 0),
      signed: left.signed && (right?.signed ?? true),
      left,
      right,
      apply: (a, b, signed) => {
        this.effort.spend(costOf(operator, a, b), at);
        return apply(a, b, signed);
      },
    };
  }

  unary(operator: string, operand: Operand, at: Place): Operand {
    const reduce = REDUCTIONS[operator];
    if (reduce) return { bits: [reduce(alone(operand).bits)], signed: false };
    return this.pending(operator, at, UNARY[operator] as Pending['apply'], operand);
  }

  binary(operator: string, left: Operand, right: Operand, at: Place): Operand {
    const arithmetic = ARITHMETIC[operator];
    if (arithmetic) return this.pending(operator, at, arithmetic, left, right);
    const compare = COMPARISONS[operator];
    if (compare) {
      const both = this.pending(operator, at, (a, b, signed) => [compare(a, b, signed)], left, right);
      return { bits: settle(both, both.width, both.signed), signed: false };
    }
    const amount = alone(right);
    const shift = SHIFTS[operator];
    if (shift) return this.pending(operator, at, (a, _, signed) => shift(a, amount.bits, signed), left);
    if (operator === '**') return this.power(left, amount, at);
    return { bits: [(operator === '&&' ? and : or)(anyOf(alone(left).bits), anyOf(amount.bits))], signed: false };
  }

  private power(base: Operand, { bits, signed }: Value, at: Place): Operand {
    const exponent = numberOf(bits, signed);
    if (exponent === undefined) throw this.places.needsYosys('a variable exponent', at);
    const raise: Pending['apply'] = (a, _, isSigned) => {
      this.effort.spend(2 * exponent.toString(2).length * costOf('/', a, a), at);
      return power(a, exponent, isSigned);
    };
    return this.pending('**', at, raise, base);
  }

  conditional(condition: Operand, whenTrue: Operand, whenFalse: Operand, at: Place): Operand {
    const select = anyOf(alone(condition).bits);
    return this.pending('?', at, (a, b) => choose(select, a, b), whenTrue, whenFalse);
  }
}
