import { Fault } from './fault.js';
import { type Bounds, extent, type Heap } from './heap.js';
import { Operator } from './operators.js';
import { addressPart, Builtin, highPart, MAX_FIELDS, pack, Type } from './values.js';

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
    throw this.expected(shapes[shape].family, type, value);
  }

  private field(type: Type, pointer: number, field: number): number {
    const shape = (field / MAX_FIELDS) | 0;
    if (this.hasShape(type, pointer, shape)) return pointer + 1 + field - shape * MAX_FIELDS;
    if (shape === Builtin.cons) throw new Fault('the list is empty, so it has no head or tail');
    throw new Fault(`the pattern ${this.heap.shapes[shape].name} does not match ${this.heap.describe(type, pointer)}`);
  }

  private rank(type: Type, value: number): number {
    const shape = this.shapeOf(type, value);
    if (shape < Builtin.iArray || shape > Builtin.mMatrix) throw this.expected('an array', type, value);
    return shape < Builtin.iMatrix ? 1 : 2;
  }

  private missing(type: Type, value: number): number {
    const closure = type === Type.pointer ? this.heap.shapeAt(value).closure : undefined;
    if (closure) return closure.missing;
    throw this.expected('a function', type, value, 'is a function given too many arguments, or is a ; missing?');
  }

  private row(type: Type, matrix: number, indexType: Type, index: number): number {
    const shape = this.shapeOf(type, matrix);
    if (shape !== Builtin.iMatrix && shape !== Builtin.mMatrix) throw this.expected('a matrix', type, matrix);
    return pack(matrix, this.position(matrix + 1, indexType, index) * extent(this.heap.bounds(matrix, 1)));
  }

  private element(mutable: boolean, type: Type, array: number, indexType: Type, index: number): number {
    if (type === Type.row) {
      const matrix = addressPart(array);
      if (this.shapeOf(Type.pointer, matrix) !== (mutable ? Builtin.mMatrix : Builtin.iMatrix)) {
        throw this.notIndexable(mutable ? 'an M-matrix' : 'a matrix', Type.pointer, matrix);
      }
      return matrix + 5 + highPart(array) + this.position(matrix + 3, indexType, index);
    }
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
      default: {
        const shape = operator === Operator.matrix ? Builtin.iMatrix : Builtin.mMatrix;
        return heap.createArray(shape, [heap.bounds(a, 0), heap.bounds(b, 0)]);
      }
    }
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
