import { counted } from '../../base/text.js';
import { Fault } from './fault.js';
import { type Bounds, extent, type Heap, volume } from './heap.js';
import { Operator } from './operators.js';
import { codeAt, codesAt, createText, isText, lengthOf, textAt } from './texts.js';
import { addressPart, arrayShape, Builtin, highPart, MAX_FIELDS, pack, Type } from './values.js';

const OPEN_OVERLOAD_HINT = 'length, map and their like are for lists unless the types say otherwise; add a typeof';

/**
 * The part of the ALU that allocates objects, tests their shapes and forms addresses in them.
 * Shapes and bounds count as part of a pointer, so reading them costs a machine nothing.
 */
export class ObjectUnit {
  type: Type = Type.void;

  constructor(private readonly heap: Heap) {}

  apply(operator: Operator, aType: Type, a: number, bType: Type, b: number): number {
    switch (operator) {
      case Operator.is:
        return this.result(Type.bool, this.hasShape(aType, a, b) ? 1 : 0);
      case Operator.field:
        return this.result(Type.address, this.field(aType, a, b));
      case Operator.slot:
        return this.result(Type.address, a + 1 + b);
      case Operator.row:
        return this.result(Type.row, this.row(aType, a, bType, b));
      case Operator.index:
      case Operator.mindex:
        return this.result(Type.address, this.element(operator === Operator.mindex, aType, a, bType, b));
      case Operator.limit:
        return this.result(Type.int, this.heap.memory.value[a + 1 + b]);
      case Operator.rank:
        return this.result(Type.int, this.rank(aType, a));
      case Operator.holding:
        return this.result(Type.pointer, this.holding(a, b));
      case Operator.letter:
        return this.result(Type.char, this.letter(this.string(aType, a), bType, b));
      case Operator.letters:
        return this.result(Type.int, lengthOf(this.heap, this.string(aType, a)));
      case Operator.listed:
        return this.result(Type.bool, aType === Type.pointer && this.heap.shapeAt(a).kind === 'list' ? 1 : 0);
      case Operator.complain:
        throw new Fault(textAt(this.heap, this.string(aType, a)));
      case Operator.ready:
        return this.result(Type.bool, this.missing(aType, a) === 1 ? 1 : 0);
      case Operator.mismatch:
        throw new Fault(`no pattern matches ${this.heap.describe(aType, a)}`);
      default:
        return this.result(Type.pointer, this.allocate(operator, aType, a, bType, b));
    }
  }

  private result(type: Type, value: number): number {
    this.type = type;
    return value;
  }

  private shapeOf(type: Type, value: number): number {
    return type === Type.pointer ? this.heap.memory.value[value | 0] : -1;
  }

  private hasShape(type: Type, value: number, shape: number): boolean {
    const actual = this.shapeOf(type, value);
    if (actual === shape) return true;
    const { shapes } = this.heap;
    if (actual >= 0 && shapes[actual].family === shapes[shape].family) return false;
    const isSequence = actual >= 0 && ['string', 'array'].includes(shapes[actual].kind);
    const hint = isSequence && shapes[shape].kind === 'list' ? OPEN_OVERLOAD_HINT : undefined;
    throw this.expected(shapes[shape].family, type, value, hint);
  }

  private field(type: Type, pointer: number, field: number): number {
    const shape = (field / MAX_FIELDS) | 0;
    if (this.hasShape(type, pointer, shape)) return pointer + 1 + field - shape * MAX_FIELDS;
    if (shape === Builtin.cons) throw new Fault('the list is empty, so it has no head or tail');
    throw new Fault(`the pattern ${this.heap.shapes[shape].name} does not match ${this.heap.describe(type, pointer)}`);
  }

  private rank(type: Type, value: number): number {
    const shape = type === Type.pointer ? this.heap.shapeAt(value) : undefined;
    if (shape?.kind !== 'array') throw this.expected('an array', type, value);
    return shape.size / 2;
  }

  private holding(array: number, given: number): number {
    const room = volume(this.heap.dimensions(array));
    if (room === given) return array;
    throw new Fault(`these bounds hold ${counted(room, 'element')}, and the literal gives ${given}`);
  }

  private string(type: Type, value: number): number {
    if (isText(this.heap, 'string', type, value)) return value;
    throw this.expected('a string', type, value);
  }

  private letter(string: number, type: Type, index: number): number {
    if (type !== Type.int) throw this.expected('an integer index', type, index);
    const length = lengthOf(this.heap, string);
    if (index >= 0 && index < length) return codeAt(this.heap, string, index);
    throw new Fault(`index ${index} is outside a string of ${counted(length, 'character')}`);
  }

  private characters(type: Type, source: number): number[] {
    const { heap } = this;
    if (isText(heap, 'string', type, source) || isText(heap, 'symbol', type, source)) return codesAt(heap, source);
    if (this.shapeOf(type, source) !== Builtin.iArray) throw this.expected('a string', type, source);
    return Array.from({ length: lengthOf(heap, source) }, (_, i) => {
      const [held, code] = [heap.memory.type[source + 3 + i], heap.memory.value[source + 3 + i]];
      if (held !== Type.char) throw this.expected('a character', held, code);
      return code;
    });
  }

  private missing(type: Type, value: number): number {
    const closure = type === Type.pointer ? this.heap.shapeAt(value).closure : undefined;
    if (closure) return closure.missing;
    throw this.expected('a function', type, value, 'is a function given too many arguments, or is a ; missing?');
  }

  private row(type: Type, value: number, indexType: Type, index: number): number {
    const { heap } = this;
    const array = type === Type.row ? heap.headerOf(addressPart(value)) : value;
    const given = type === Type.row ? addressPart(value) - array + 1 : 0;
    const shape = type === Type.row || type === Type.pointer ? heap.shapeAt(array) : undefined;
    if (shape?.kind !== 'array' || shape.size < 2 * given + 4) {
      const wanted = given === 0 ? 'a matrix' : `an array of at least ${given + 2} dimensions`;
      throw this.expected(wanted, type === Type.row ? Type.pointer : type, array);
    }
    const offset = (given === 0 ? 0 : highPart(value)) + this.position(array + 1 + 2 * given, indexType, index);
    return pack(array + given, offset * extent(heap.bounds(array, given + 1)));
  }

  private elementOfRow(mutable: boolean, row: number, indexType: Type, index: number): number {
    const array = this.heap.headerOf(addressPart(row));
    const rank = addressPart(row) - array + 2;
    const shape = this.heap.shapeAt(array);
    if (shape.size !== 2 * rank || shape.mutable !== mutable) {
      throw this.notIndexable(arrayShape(rank, mutable).family, Type.pointer, array);
    }
    return array + 1 + shape.size + highPart(row) + this.position(array + shape.size - 1, indexType, index);
  }

  private element(mutable: boolean, type: Type, array: number, indexType: Type, index: number): number {
    if (type === Type.row) return this.elementOfRow(mutable, array, indexType, index);
    if (this.shapeOf(type, array) !== (mutable ? Builtin.mArray : Builtin.iArray)) {
      throw this.notIndexable(mutable ? 'an M-array' : 'an array', type, array);
    }
    return array + 3 + this.position((array + 1) | 0, indexType, index);
  }

  /** How far an index lies from the lower of the two bounds that are stored at `bounds`. */
  private position(bounds: number, type: Type, index: number): number {
    if (type !== Type.int) throw this.expected('an integer index', type, index);
    const lower = this.heap.memory.value[bounds];
    const upper = this.heap.memory.value[bounds + 1];
    if (index >= lower && index <= upper) return index - lower;
    throw new Fault(`index ${index} is out of bounds (${lower},${upper})`);
  }

  private allocate(operator: Operator, aType: Type, a: number, bType: Type, b: number): number {
    const { heap } = this;
    switch (operator) {
      case Operator.record:
        return heap.create(a);
      case Operator.extend:
        return heap.create(heap.memory.value[a] + 1);
      case Operator.range: {
        const range = heap.create(Builtin.range);
        heap.setBounds(range, 0, this.bounds(aType, a, bType, b));
        return range;
      }
      case Operator.array:
      case Operator.marray: {
        const shape = operator === Operator.array ? Builtin.iArray : Builtin.mArray;
        return heap.createArray(shape, [this.bounds(aType, a, bType, b)]);
      }
      case Operator.ranges: {
        const pair = heap.create(Builtin.pair);
        heap.memory.write(pair + 1, Type.pointer, a);
        heap.memory.write(pair + 2, Type.pointer, b);
        return pair;
      }
      case Operator.grid:
        return heap.createArray(b, this.chainedBounds(a));
      case Operator.spell:
        return createText(heap, b, this.characters(aType, a));
      default: {
        const shape = operator === Operator.matrix ? Builtin.iMatrix : Builtin.mMatrix;
        return heap.createArray(shape, [heap.bounds(a, 0), heap.bounds(b, 0)]);
      }
    }
  }

  private chainedBounds(chain: number): Bounds[] {
    const { value } = this.heap.memory;
    if (value[chain] === Builtin.range) return [this.heap.bounds(chain, 0)];
    return [this.heap.bounds(value[chain + 1], 0), ...this.chainedBounds(value[chain + 2])];
  }

  private bounds(lowerType: Type, lower: number, upperType: Type, upper: number): Bounds {
    if (lowerType !== Type.int) throw this.expected('an integer bound', lowerType, lower);
    if (upperType !== Type.int) throw this.expected('an integer bound', upperType, upper);
    return { lower, upper };
  }

  private notIndexable(wanted: string, type: Type, value: number): Fault {
    return this.expected(wanted, type, value, 'write a[i] for an array, a[i,j] for a matrix, and a![i] for an M-array');
  }

  private expected(wanted: string, type: Type, value: number, hint?: string): Fault {
    return new Fault(`type error: expected ${wanted}, not ${this.heap.describe(type, value)}`, hint);
  }
}
