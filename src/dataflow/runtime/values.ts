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
  /** An array with its first k indices given: `pack(header + k - 1, offset of the first element that they leave)`. */
  row,
  /** An activation and an instruction in it, packed as the machine likes. */
  tag,
  /** An index into the program's shapes. */
  shape,
  /** `shape * MAX_FIELDS + position`. */
  field,
  /** A Unicode code point. */
  char,
  /** Only in memory: the first word of an object, which holds its shape. */
  header,
  /** Only in memory: the first word of a frame, which holds its code block. */
  frame,
}

export interface Literal {
  readonly type: Type;
  readonly value: number;
}

/** Whether a number is a Unicode code point, other than half of a UTF-16 pair. */
export function isCharacterCode(code: number): boolean {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

export function codesOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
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

export type TextKind = 'string' | 'symbol';

/** What kind of object a header announces. */
export interface Shape {
  readonly kind: 'tuple' | 'list' | 'data' | 'record' | 'closure' | 'array' | 'range' | TextKind;
  readonly name: string;
  /** The type to which it belongs, as a message names it. Shapes of one family can be told apart by a pattern. */
  readonly family: string;
  /** The words after the header: fields, or an array's bounds, which its elements follow. */
  readonly size: number;
  readonly mutable?: boolean;
  /** The names of a record's fields. */
  readonly fields?: readonly string[];
  /** The characters of a constant string or symbol, which has a shape to itself. Any other holds them as an array does. */
  readonly text?: readonly number[];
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

export function arrayShape(rank: number, mutable: boolean): Shape {
  const noun = rank === 2 ? 'matrix' : 'array';
  const name = `${rank > 2 ? `${rank}D_` : ''}${mutable ? 'M' : 'I'}_${noun}`;
  const described = mutable ? `an M-${noun}` : rank === 2 ? 'a matrix' : 'an array';
  const family = rank > 2 ? `${described} of ${rank} dimensions` : described;
  return { kind: 'array', name, family, size: 2 * rank, mutable };
}

/** The shape of one constant, or without `constant` of all the strings or symbols that a run makes. */
export function textShape(kind: TextKind, constant?: string): Shape {
  const family = `a ${kind}`;
  if (constant === undefined) return { kind, name: kind, family, size: 2 };
  return { kind, name: quotedText(kind, constant), family, size: 0, text: codesOf(constant) };
}

/** A string or a symbol as a message shows it: on one line, and short. */
export function quotedText(kind: TextKind, text: string): string {
  const quoted = JSON.stringify(text.length > 40 ? `${text.slice(0, 39)}…` : text);
  return kind === 'string' ? quoted : `\\${quoted.slice(1, -1)}`;
}

export const BUILTIN_SHAPES: readonly Shape[] = [
  { kind: 'list', name: 'Nil', family: 'a list', size: 0 },
  { kind: 'list', name: 'Cons', family: 'a list', size: 2 },
  arrayShape(1, false),
  arrayShape(1, true),
  arrayShape(2, false),
  arrayShape(2, true),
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
    case Type.char:
      return `'${JSON.stringify(String.fromCodePoint(value)).slice(1, -1)}'`;
    case Type.field:
      return `${shapes[Math.floor(value / MAX_FIELDS)].name}.${value % MAX_FIELDS}`;
    case Type.shape:
    case Type.pointer:
      return shapes[value]?.name ?? `@${value}`;
    default:
      return `${Type[type]}@${addressPart(value)}`;
  }
}
