import type { ModuleBuilder } from '../../../netlist/builder.js';
import { type BitRange, type Bus, bitName } from '../../../netlist/model.js';
import { isConstant } from '../../rtl/bits.js';
import type { DataType, Declaration, Parameter } from '../parse/syntax.js';
import type { Place, Places } from '../places.js';
import type { Evaluator } from './evaluator.js';
import { alone, assigned, type Operand } from './operand.js';
import { type Constant, type Named, netsOf, type Value, type Wire, widthOf } from './scope.js';

export const INTEGER: DataType = { storage: 'integer', signed: true };

function rangeOf(evaluator: Evaluator, type: DataType): BitRange | undefined {
  if (type.storage === 'integer') return { left: 31, right: 0 };
  return type.range && evaluator.range(type.range);
}

/** A constant of the declared type; without a declared range, it takes the width and sign of its value. */
export function constantOf(evaluator: Evaluator, type: DataType, operand: Operand, at: Place): Omit<Constant, 'name'> {
  const range = rangeOf(evaluator, type);
  const bits = range ? assigned(operand, widthOf(range)) : alone(operand).bits;
  if (!bits.every(isConstant)) {
    throw evaluator.context.places.error('this value must be a constant', at, 'use only numbers and parameters');
  }
  const value = { bits, signed: type.signed || (!range && operand.signed) };
  return { value, range: range ?? { left: bits.length - 1, right: 0 }, at };
}

export function declareParameter(evaluator: Evaluator, parameter: Parameter, override?: Value): void {
  const { name, symbol, type, value, at } = parameter;
  const { scope } = evaluator;
  const earlier = scope.own(symbol);
  if (earlier) throw evaluator.context.places.clash(`'${name}' is declared twice`, at, earlier.at);
  scope.add(symbol, { name, ...constantOf(evaluator, type, override ?? evaluator.operand(value), at) });
}

/** Completes a declaration: `output q; reg q;` is one name. */
function redeclare(places: Places, earlier: Named, { type, at }: Declaration, range: BitRange | undefined): void {
  const clash = (problem: string): Error => places.clash(`'${earlier.name}' is ${problem}`, at, earlier.at);
  if ('value' in earlier || (type.direction && earlier.type.direction)) throw clash('declared twice');
  const { direction = type.direction, storage, signed } = earlier.type;
  if (type.storage && storage && type.storage !== storage && !direction) throw clash('declared twice');
  if (range && (range.left !== earlier.range?.left || range.right !== earlier.range.right)) {
    throw clash('declared with two different ranges');
  }
  earlier.type = { direction, storage: type.storage ?? storage, signed: signed || type.signed };
}

export function declareWire(evaluator: Evaluator, builder: ModuleBuilder, declaration: Declaration): void {
  const { symbol, type, at } = declaration;
  const { scope, context } = evaluator;
  const range = rangeOf(evaluator, type);
  const earlier = scope.own(symbol);
  if (earlier) {
    redeclare(context.places, earlier, declaration, range);
    return;
  }
  const name = context.tape.symbols.texts[symbol];
  const bus = { name: scope.prefix + name, range };
  const width = widthOf(range);
  context.effort.spend(2 * width, at);
  scope.add(symbol, { name, first: builder.newNet(bitName(bus, width - 1)), range, type, at });
  for (let position = width - 2; position >= 0; position--) builder.newNet(bitName(bus, position));
}

/** A wire as the model holds it. */
export function busOf(name: string, wire: Wire): Bus {
  return { name, nets: netsOf(wire).reverse(), range: wire.range };
}
