import type { Span } from '../../base/source.js';
import { arrayKindIn } from '../id/array-words.js';
import { ID_NAMES, isArithmetic, OPERATORS, Operator, operandCount } from '../runtime/operators.js';
import { Builtin, type TextKind, Type } from '../runtime/values.js';
import { literal, type Value } from './ir.js';
import { allocateArray, boundsOf } from './lower-arrays.js';
import { constructorOf, predicateOf } from './lower-objects.js';
import type { Meaning, Primitive, Scope } from './scope.js';

/** The library's names for the operators that it does not call what a message does. */
const LIBRARY_NAMES: Readonly<Record<string, Operator>> = {
  plus: Operator.add,
  minus: Operator.sub,
  times: Operator.mul,
  '~quotient': Operator.quotient,
  '~power': Operator.power,
  lt: Operator.lt,
  le: Operator.le,
  gt: Operator.gt,
  ge: Operator.ge,
  '~eq': Operator.eq,
  ne: Operator.ne,
  '~and': Operator.and,
  '~or': Operator.or,
  '~atan': Operator.atan,
  '~list?': Operator.listed,
  'length~string': Operator.letters,
  error: Operator.complain,
};
const OPERATOR_NAMED: ReadonlyMap<string, Operator> = new Map([
  ...OPERATORS.filter((operator) => isArithmetic(operator) && operator !== Operator.round).map(
    (operator): [string, Operator] => [ID_NAMES.get(operator) ?? Operator[operator], operator],
  ),
  ...Object.entries(LIBRARY_NAMES),
]);

const CONSTANTS: ReadonlyMap<string, readonly [Type, number]> = new Map([
  ['pi', [Type.float, Math.PI]],
  ['2pi', [Type.float, 2 * Math.PI]],
  ['maxfloat', [Type.float, Number.MAX_VALUE]],
  ['minfloat', [Type.float, -Number.MAX_VALUE]],
  ['maxint', [Type.int, Number.MAX_SAFE_INTEGER]],
  ['minint', [Type.int, -Number.MAX_SAFE_INTEGER]],
]);

function primitive(arity: number, emit: Primitive['emit']): Primitive {
  return { kind: 'primitive', arity, emit };
}

function speller(kind: TextKind, scope: Scope): Primitive {
  const shape = (span: Span): Value => literal(Type.shape, scope.shapes.text(kind, undefined, span));
  return primitive(1, (out, [source], span) => out.operate(Operator.spell, [source, shape(span)], span));
}

/** What an entry of the library that has no definition in Id compiles to. */
export function primitiveNamed(key: string, scope: Scope): Meaning {
  const operator = OPERATOR_NAMED.get(key);
  if (operator !== undefined)
    return primitive(operandCount(operator), (out, args, span) => out.operate(operator, args, span));
  const constant = CONSTANTS.get(key);
  if (constant) return { kind: 'value', value: literal(...constant) };
  const array = arrayKindIn(key);
  if (array) return primitive(1, (out, [bounds], span) => allocateArray(array, bounds, scope, out, span));
  switch (key) {
    case 'nil':
      return constructorOf(Builtin.nil, []);
    case 'cons':
      return constructorOf(Builtin.cons, ['functional', 'functional']);
    case 'nil?':
    case 'cons?':
      return predicateOf(key === 'nil?' ? Builtin.nil : Builtin.cons);
    case 'hd':
    case 'tl':
      return primitive(1, (out, [list], span) => out.select(list, Builtin.cons, key === 'hd' ? 0 : 1, span));
    case 'bounds':
      return primitive(1, (out, [value], span) => boundsOf(value, scope.program.ranks, scope, out, span));
    case 'nth~string':
      return primitive(2, (out, [index, string], span) => out.operate(Operator.letter, [string, index], span));
    case 'symbol_to_string':
    case '~string':
      return speller('string', scope);
    case '~symbol':
      return speller('symbol', scope);
    case '~after':
      return primitive(2, (out, [value, trigger], span) => out.gate(value, trigger, span));
    case '~functional':
      return primitive(1, (_, [value]) => value);
    default:
      throw new Error(`the library's '${key}' has no definition`);
  }
}
