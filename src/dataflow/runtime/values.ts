/** Every value is a type and a 64-bit float, so that tokens and memory fit in typed arrays. */
export enum Type {
  /** `()`, and signals. */
  void,
  int,
  float,
  bool,
  /** The address of an object's header. */
  pointer,
  /** The address of one cell. */
  address,
  /** A row of a matrix: `pack(header, offset of the row)`. */
  row,
  /** An activation and an instruction in it, packed as the machine likes. */
  tag,
  /** An index into the program's shapes. */
  shape,
  /** `shape * MAX_FIELDS + position`. */
  field,
  /** Only in memory: the first word of an object, which holds its shape. */
  header,
  /** Only in memory: the first word of a frame, which holds its code block. */
  frame,
}

export interface Literal {
  readonly type: Type;
  readonly value: number;
}

export const MAX_FIELDS = 1024;

/** Addresses lie below this, so an address and a second number of 27 bits share one float exactly. */
export const ADDRESS_SPACE = 0x4000000;

export function pack(address: number, high: number): number {
  return high * ADDRESS_SPACE + address;
}

export function highPart(packed: number): number {
  return (packed / ADDRESS_SPACE) | 0;
}

export function addressPart(packed: number): number {
  return (packed - highPart(packed) * ADDRESS_SPACE) | 0;
}

/** What kind of object a header announces. */
export interface Shape {
  readonly kind: 'tuple' | 'list' | 'data' | 'closure' | 'array' | 'matrix' | 'range';
  readonly name: string;
  /** The type to which it belongs, as a message names it. Shapes of one family can be told apart by a pattern. */
  readonly family: string;
  /** The words after the header: fields, or an array's bounds, which its elements follow. */
  readonly size: number;
  readonly mutable?: boolean;
  /** For a closure: the block that unpacks it, and the arguments it lacks. With one more it has the next shape. */
  readonly closure?: { readonly block: number; readonly missing: number };
}

/** The shapes with which every program's table starts. */
export enum Builtin {
  nil,
  cons,
  iArray,
  mArray,
  iMatrix,
  mMatrix,
  range,
  pair,
}

export function tupleShape(size: number): Shape {
  return { kind: 'tuple', name: `tuple${size}`, family: size === 2 ? 'a pair' : `a tuple of ${size}`, size };
}

export const BUILTIN_SHAPES: readonly Shape[] = [
  { kind: 'list', name: 'Nil', family: 'a list', size: 0 },
  { kind: 'list', name: 'Cons', family: 'a list', size: 2 },
  { kind: 'array', name: 'I_array', family: 'an array', size: 2 },
  { kind: 'array', name: 'M_array', family: 'an M-array', size: 2, mutable: true },
  { kind: 'matrix', name: 'I_matrix', family: 'a matrix', size: 4 },
  { kind: 'matrix', name: 'M_matrix', family: 'an M-matrix', size: 4, mutable: true },
  { kind: 'range', name: 'range', family: 'a range', size: 2 },
  tupleShape(2),
];

/** A value that needs no heap, as a listing shows it. An object without fields lies at the address of its shape. */
export function literalText({ type, value }: Literal, shapes: readonly Shape[]): string {
  switch (type) {
    case Type.void:
      return '()';
    case Type.int:
      return String(value);
    case Type.float:
      return /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
    case Type.bool:
      return value ? 'true' : 'false';
    case Type.field:
      return `${shapes[Math.floor(value / MAX_FIELDS)].name}.${value % MAX_FIELDS}`;
    case Type.shape:
    case Type.pointer:
      return shapes[value]?.name ?? `@${value}`;
    default:
      return `${Type[type]}@${addressPart(value)}`;
  }
}
