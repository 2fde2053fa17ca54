import type { ModuleBuilder } from '../../netlist/builder.js';
import { type BitRange, type Bus, bitName } from '../../netlist/model.js';
import { isConstant } from './bits.js';
import type { Evaluator } from './evaluator.js';
import { alone, assigned, type Operand } from './operand.js';
import type { Place } from './places.js';
import { type Constant, netsOf, type Value, type Wire, widthOf } from './scope.js';
import type { DataType, Declaration, Parameter } from './syntax.js';

export const INTEGER: DataType = { storage: 'integer', signed: true };

function rangeOf(evaluator: Evaluator, type: DataType): BitRange | undefined {
  if (type.storage === 'integer') return { left: 31, right: 0 };
  return type.range && evaluator.range(type.range);
}

/** A constant of the declared type; without a declared range, it takes the width and sign of its value. */
export function constantOf(evaluator: Evaluator, type: DataType, operand: Operand, at: Place): Constant {
  const range = rangeOf(evaluator, type);
  const bits = range ? assigned(operand, widthOf(range)) : alone(operand).bits;
  if (!bits.every(isConstant)) {
    throw evaluator.context.places.error('this value must be a constant', at, 'use only numbers and parameters');
  }
  const value = { bits, signed: type.signed || (!range && operand.signed) };
  return { value, range: range ?? { left: bits.length - 1, right: 0 }, at };
}

export function declareParameter(evaluator: Evaluator, parameter: Parameter, override?: Value): void {
  const { name, type, value, at } = parameter;
  const { names } = evaluator.scope;
  const earlier = names.get(name);
  if (earlier) throw evaluator.context.places.clash(`'${name}' is declared twice`, at, earlier.at);
  names.set(name, constantOf(evaluator, type, override ?? evaluator.operand(value), at));
}

/** Declares a wire or variable, or completes one: `output q; reg q;` is one name. */
export function declareWire(evaluator: Evaluator, builder: ModuleBuilder, declaration: Declaration): void {
  const { name, type, at } = declaration;
  const { scope, context } = evaluator;
  const range = rangeOf(evaluator, type);
  const earlier = scope.names.get(name);
  if (earlier) {
    const clash = (message: string): Error => context.places.clash(`'${name}' is ${message}`, at, earlier.at);
    if ('value' in earlier || (type.direction && earlier.type.direction)) throw clash('declared twice');
    if (type.storage && type.storage !== (earlier.type.storage ?? type.storage) && !earlier.type.direction) {
      throw clash('declared twice');
    }
    if (range && (range.left !== earlier.range?.left || range.right !== earlier.range.right)) {
      throw clash('declared with two different ranges');
    }
    const { direction = type.direction, storage, signed } = earlier.type;
    earlier.type = { direction, storage: type.storage ?? storage, signed: signed || type.signed };
    return;
  }
  const bus = { name: scope.prefix + name, range };
  const width = widthOf(range);
  context.effort.spend(2 * width, at);
  const wire: Wire = { first: builder.newNet(bitName(bus, width - 1)), range, type, at };
  for (let position = width - 2; position >= 0; position--) builder.newNet(bitName(bus, position));
  scope.names.set(name, wire);
}

/** A wire as the model holds it. */
export function busOf(name: string, wire: Wire): Bus {
  return { name, nets: netsOf(wire).reverse(), range: wire.range };
}
