import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import { Fault } from './fault.js';
import { extent, type Heap } from './heap.js';
import { Presence } from './memory.js';
import { Builtin, type Literal, literalText, Type } from './values.js';

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

const MAX_DEPTH = 1000;
const MAX_ITEMS = 20_000_000;

const ARGUMENT_HINT =
  'give a number, true, false, a list as [1,2], or one of {"tuple":[1,2]}, {"array":[1,2]} and {"float":2}';

/** The size of the tuple that an argument asks for, at any depth. */
export function tupleSizes(json: Json, depth: number = 0): number[] {
  if (depth > MAX_DEPTH) throw new GatefoldError(`an argument nests more than ${withCommas(MAX_DEPTH)} deep`);
  if (json === null || typeof json !== 'object') return [];
  const own = 'tuple' in json && Array.isArray(json.tuple) ? [json.tuple.length] : [];
  return [...own, ...Object.values(json).flatMap((item) => tupleSizes(item, depth + 1))];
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
  if (Array.isArray(json)) {
    const nil: Literal = { type: Type.pointer, value: Builtin.nil };
    return all(json).reduceRight((tail, head) => filled(heap, heap.create(Builtin.cons), 1, [head, tail]), nil);
  }
  const [[kind, content] = [], ...others] = typeof json === 'object' ? Object.entries(json) : [];
  if (others.length === 0 && kind === 'float' && typeof content === 'number')
    return { type: Type.float, value: content };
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
    if (type[address] === Type.pointer) return this.object(value[address], depth + 1);
    const isNumber = type[address] === Type.int || type[address] === Type.float;
    if (isNumber && Number.isFinite(value[address])) return value[address] + 0;
    return literalText({ type: type[address], value: value[address] }, this.heap.shapes);
  }

  private count(): void {
    if (++this.items > MAX_ITEMS) throw new Fault(`the result has more than ${withCommas(MAX_ITEMS)} parts`);
  }

  private cells(first: number, length: number, depth: number): Json[] {
    return Array.from({ length }, (_, i) => this.cell(first + i, depth));
  }

  private object(pointer: number, depth: number): Json {
    if (depth > MAX_DEPTH)
      throw new Fault(`the result contains itself, or nests more than ${withCommas(MAX_DEPTH)} deep`);
    const { heap } = this;
    const { kind, name, size } = heap.shapeAt(pointer);
    const elements = pointer + 1 + size;
    switch (kind) {
      case 'list':
        return this.list(pointer, depth);
      case 'closure':
        return `<function ${name}>`;
      case 'data':
        return size === 0 ? name : { [name]: this.cells(pointer + 1, size, depth) };
      case 'array':
        return this.cells(elements, extent(heap.bounds(pointer, 0)), depth);
      case 'matrix': {
        const width = extent(heap.bounds(pointer, 1));
        return Array.from({ length: extent(heap.bounds(pointer, 0)) }, (_, row) => {
          this.count();
          return this.cells(elements + row * width, width, depth);
        });
      }
      default:
        return this.cells(pointer + 1, size, depth);
    }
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
