import type { Span } from '../../base/source.js';
import { withCommas } from '../../base/text.js';
import { ROM_LIMITS } from '../model.js';
import { mistake } from '../syntax/log.js';
import type { Token } from '../syntax/scanner.js';
import type { BinaryOperator, Expression } from './expression.js';

export interface Value {
  readonly number: bigint;
  /** Present if the number was computed from an address: its bit 0 is bit `shift` of the address `origin`. */
  readonly address?: { readonly origin: bigint; readonly shift: bigint };
}

export function addressValue(number: bigint): Value {
  return { number, address: { origin: number, shift: 0n } };
}

const MAX_BITS: number = 2 * ROM_LIMITS.width;

const OPERATIONS: Readonly<Record<BinaryOperator, (a: bigint, b: bigint) => bigint>> = {
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '==': (a, b) => BigInt(a === b),
  '!=': (a, b) => BigInt(a !== b),
  '<': (a, b) => BigInt(a < b),
  '<=': (a, b) => BigInt(a <= b),
  '>': (a, b) => BigInt(a > b),
  '>=': (a, b) => BigInt(a >= b),
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

function compute(operator: BinaryOperator, a: bigint, b: bigint, span: Span): bigint {
  if (b === 0n && (operator === '/' || operator === '%')) throw mistake(span, 'division by zero');
  if ((operator === '<<' || operator === '>>') && (b < 0n || b > MAX_BITS)) {
    throw mistake(span, `a shift must be from 0 to ${withCommas(MAX_BITS)} bits`);
  }
  const result = OPERATIONS[operator](a, b);
  if (BigInt.asIntN(MAX_BITS, result) === result) return result;
  throw mistake(span, `this value has more bits than the limit of ${withCommas(MAX_BITS)}`);
}

/** Masking or shifting an address picks bits out of it; any other operation makes a new address. */
function combine(operator: BinaryOperator, a: Value, b: Value, span: Span): Value {
  const number = compute(operator, a.number, b.number, span);
  if (!a.address && !b.address) return { number };
  if (operator === '&') return { number, address: a.address ?? b.address };
  if (operator !== '>>' || !a.address) return addressValue(number);
  return { number, address: { origin: a.address.origin, shift: a.address.shift + b.number } };
}

/** `here` is the value of `*`, where it has one. */
export function evaluate(expression: Expression, here: number | undefined, lookUp: (name: Token) => Value): Value {
  const stack: Value[] = [];
  for (const step of expression.steps) {
    if (typeof step === 'bigint') {
      stack.push({ number: step });
    } else if (typeof step === 'object') {
      stack.push(lookUp(step));
    } else if (step === 'here') {
      if (here === undefined) throw mistake(expression, "'*' has no value here, where no address is known yet");
      stack.push(addressValue(BigInt(here)));
    } else {
      const last = stack.pop() as Value;
      if (step === 'negate') stack.push(combine('-', { number: 0n }, last, expression));
      else if (step === 'invert') stack.push(combine('^', last, { number: -1n }, expression));
      else if (step === 'not') stack.push(combine('==', last, { number: 0n }, expression));
      else stack.push(combine(step, stack.pop() as Value, last, expression));
    }
  }
  return stack[0];
}
