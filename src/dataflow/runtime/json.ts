import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import { Fault } from './fault.js';
import { type Bounds, extent, type Heap, volume } from './heap.js';
import { Presence } from './memory.js';
import { createText, textAt } from './texts.js';
import {
  Builtin,
  codesOf,
  type Literal,
  literalText,
  type Shape,
  type TextKind,
  Type,
  textShape,
  tupleShape,
} from './values.js';

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

const MAX_DEPTH = 1000;
const MAX_ITEMS = 20_000_000;

const ARGUMENT_HINT =
  'give a number, true, false, a "string", a list as [1,2], or one of {"tuple":[1,2]}, {"array":[1,2]}, {"float":2}, {"char":"a"} and {"symbol":"a"}';

/** The size of each tuple that an argument asks for, at any depth. */
function tupleSizes(json: Json, depth: number = 0): number[] {
  if (depth > MAX_DEPTH) throw new GatefoldError(`an argument nests more than ${withCommas(MAX_DEPTH)} deep`);
  if (json === null || typeof json !== 'object') return [];
  const own = 'tuple' in json && Array.isArray(json.tuple) ? [json.tuple.length] : [];
  return [...own, ...Object.values(json).flatMap((item) => tupleSizes(item, depth + 1))];
}

/** The shapes that arguments may need besides the program's own. */
export function argumentShapes(args: readonly Json[]): Shape[] {
  const tuples = [...new Set(args.flatMap((arg) => tupleSizes(arg)))].map(tupleShape);
  return args.some(holdsText) ? [...tuples, textShape('string'), textShape('symbol')] : tuples;
}

function holdsText(json: Json): boolean {
  return typeof json === 'string' || (json !== null && typeof json === 'object' && Object.values(json).some(holdsText));
}

function textFrom(kind: TextKind, text: string, heap: Heap): Literal {
  const shape = heap.shapes.findIndex((known) => known.kind === kind && !known.text);
  return { type: Type.pointer, value: createText(heap, shape, codesOf(kind === 'symbol' ? text.toLowerCase() : text)) };
}

function filled(heap: Heap, pointer: number, first: number, items: readonly Literal[]): Literal {
  for (const [i, { type, value }] of items.entries()) heap.memory.write(pointer + first + i, type, value);
  return { type: Type.pointer, value: pointer };
}

/** Builds an argument in the heap. */
export function fromJson(json: Json, heap: Heap): Literal {
  const all = (items: readonly Json[]): Literal[] => items.map((item) => fromJson(item, heap));
  if (json === null) return { type: Type.void, value: 0 };
  if (typeof json === 'boolean') return { type: Type.bool, value: json ? 1 : 0 };
  if (typeof json === 'number' && Number.isSafeInteger(json)) return { type: Type.int, value: json + 0 };
  if (typeof json === 'number' && !Number.isInteger(json)) return { type: Type.float, value: json };
  if (typeof json === 'number') {
    throw new GatefoldError(`the argument ${json} is too large to be an exact integer`, { hint: ARGUMENT_HINT });
  }
  if (typeof json === 'string') return textFrom('string', json, heap);
  if (Array.isArray(json)) {
    const nil: Literal = { type: Type.pointer, value: Builtin.nil };
    return all(json).reduceRight((tail, head) => filled(heap, heap.create(Builtin.cons), 1, [head, tail]), nil);
  }
  const [[kind, content] = [], ...others] = typeof json === 'object' ? Object.entries(json) : [];
  if (others.length === 0 && kind === 'float' && typeof content === 'number')
    return { type: Type.float, value: content };
  if (others.length === 0 && typeof content === 'string') {
    const codes = codesOf(content);
    if (kind === 'symbol') return textFrom(kind, content, heap);
    if (kind === 'char' && codes.length === 1) return { type: Type.char, value: codes[0] };
  }
  if (others.length === 0 && kind === 'array' && Array.isArray(content)) {
    return filled(heap, heap.createArray(Builtin.iArray, [{ lower: 1, upper: content.length }]), 3, all(content));
  }
  if (others.length === 0 && kind === 'tuple' && Array.isArray(content) && content.length > 1) {
    const shape = heap.shapes.findIndex((known) => known.kind === 'tuple' && known.size === content.length);
    return filled(heap, heap.create(shape), 1, all(content));
  }
  throw new GatefoldError(`Id has no value like ${JSON.stringify(json).slice(0, 60)}`, { hint: ARGUMENT_HINT });
}

class Reader {
  private items = 0;

  constructor(private readonly heap: Heap) {}

  cell(address: number, depth: number): Json {
    const { presence, type, value } = this.heap.memory;
    this.count();
    if (presence[address] !== Presence.full || type[address] === Type.void) return null;
    if (type[address] === Type.bool) return value[address] !== 0;
    if (type[address] === Type.char) return String.fromCodePoint(value[address]);
    if (type[address] === Type.pointer) return this.object(value[address], depth + 1);
    const isNumber = type[address] === Type.int || type[address] === Type.float;
    if (isNumber && Number.isFinite(value[address])) return value[address] + 0;
    return literalText({ type: type[address], value: value[address] }, this.heap.shapes);
  }

  private count(parts: number = 1): void {
    this.items += parts;
    if (this.items > MAX_ITEMS) throw new Fault(`the result has more than ${withCommas(MAX_ITEMS)} parts`);
  }

  private cells(first: number, length: number, depth: number): Json[] {
    return Array.from({ length }, (_, i) => this.cell(first + i, depth));
  }

  private object(pointer: number, depth: number): Json {
    if (depth > MAX_DEPTH)
      throw new Fault(`the result contains itself, or nests more than ${withCommas(MAX_DEPTH)} deep`);
    const { heap } = this;
    const { kind, name, size, fields = [] } = heap.shapeAt(pointer);
    switch (kind) {
      case 'list':
        return this.list(pointer, depth);
      case 'closure':
        return `<function ${name}>`;
      case 'data':
        return size === 0 ? name : { [name]: this.cells(pointer + 1, size, depth) };
      case 'record':
        return Object.fromEntries(fields.map((field, i) => [field, this.cell(pointer + 1 + i, depth)]));
      case 'array':
        return this.elements(pointer + 1 + size, heap.dimensions(pointer), depth);
      case 'string':
      case 'symbol': {
        const text = textAt(heap, pointer);
        this.count(text.length);
        return kind === 'symbol' ? `\\${text}` : text;
      }
      default:
        return this.cells(pointer + 1, size, depth);
    }
  }

  /** An array by rows. */
  private elements(first: number, [bounds, ...inner]: readonly Bounds[], depth: number): Json[] {
    if (inner.length === 0) return this.cells(first, extent(bounds), depth);
    const stride = volume(inner);
    this.count(extent(bounds));
    return Array.from({ length: extent(bounds) }, (_, row) => this.elements(first + row * stride, inner, depth));
  }

  private list(first: number, depth: number): Json[] {
    const { heap } = this;
    const { type, value, used } = heap.memory;
    const items: Json[] = [];
    for (let cell = first; cell !== Builtin.nil; cell = value[cell + 2]) {
      if (items.length > used) throw new Fault('the result is a list that never ends');
      items.push(this.cell(cell + 1, depth));
      if (type[cell + 2] !== Type.pointer || heap.shapeAt(value[cell + 2]).kind !== 'list') {
        throw new Fault(
          `type error: the result has a list whose tail is ${heap.describe(type[cell + 2], value[cell + 2])}`,
        );
      }
    }
    return items;
  }
}

/** The value in a cell, with all that it points to. An empty cell is `null`. */
export function toJson(address: number, heap: Heap): Json {
  return new Reader(heap).cell(address, 0);
}
