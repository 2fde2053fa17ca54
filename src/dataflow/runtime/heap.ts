import { Fault } from './fault.js';
import type { Memory } from './memory.js';
import { textAt } from './texts.js';
import { literalText, quotedText, type Shape, Type } from './values.js';

/** How an object is spread: in runs of `run` words, dealt in turn to a window of `width` nodes. */
interface Interleaving {
  readonly run: number;
  readonly width: number;
}

/** The address map of Arvind et al., §3.4: which node of its window holds word `index` of an object. */
export function mapAddress(index: number, { run, width }: Interleaving): number {
  return Math.floor(index / run) % width;
}

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

export function extent({ lower, upper }: Bounds): number {
  return Math.max(0, upper - lower + 1);
}

export function volume(dimensions: readonly Bounds[]): number {
  const extents = dimensions.map(extent);
  // The product of the others may be infinite.
  return extents.includes(0) ? 0 : extents.reduce((elements, length) => elements * length, 1);
}

/** Objects in memory: a header, then fields, or bounds and elements. Nothing is reclaimed. */
export class Heap {
  words = 0;
  /** Windows start at successive nodes, so that small objects do not all meet on the first. */
  private nextWindow = 0;

  constructor(
    readonly memory: Memory,
    readonly shapes: readonly Shape[],
    private readonly nodes: number,
    private readonly interleaving: Interleaving = { run: 1, width: nodes },
  ) {
    for (let shape = 0; shape < shapes.length; shape++) memory.write(memory.allocate(1), Type.header, shape);
  }

  shapeAt(pointer: number): Shape {
    return this.shapes[this.memory.value[pointer]];
  }

  /** A new object with empty fields, and room for so many elements after them. */
  create(shape: number, elements: number = 0): number {
    const { memory } = this;
    const words = 1 + this.shapes[shape].size + elements;
    const pointer = memory.allocate(words);
    memory.write(pointer, Type.header, shape);
    this.words += words;
    if (this.nodes > 1) this.spread(pointer + words - (elements || words - 1), pointer + words);
    return pointer;
  }

  createArray(shape: number, dimensions: readonly Bounds[]): number {
    const pointer = this.create(shape, volume(dimensions));
    for (const [dimension, bounds] of dimensions.entries()) this.setBounds(pointer, dimension, bounds);
    return pointer;
  }

  setBounds(pointer: number, dimension: number, { lower, upper }: Bounds): void {
    this.memory.write(pointer + 1 + 2 * dimension, Type.int, lower);
    this.memory.write(pointer + 2 + 2 * dimension, Type.int, upper);
  }

  bounds(pointer: number, dimension: number): Bounds {
    const at = pointer + 1 + 2 * dimension;
    return { lower: this.memory.value[at], upper: this.memory.value[at + 1] };
  }

  /** The bounds of an array along each of its dimensions. */
  dimensions(pointer: number): Bounds[] {
    return Array.from({ length: this.shapeAt(pointer).size / 2 }, (_, dimension) => this.bounds(pointer, dimension));
  }

  /** The object that an address lies in. */
  headerOf(address: number): number {
    let pointer = address;
    while (this.memory.type[pointer] !== Type.header) pointer--;
    return pointer;
  }

  /** The cell so many words from another, which must lie in the same object. */
  stepFrom(address: number, words: number): number {
    const { type, used } = this.memory;
    const target = address + words;
    for (let at = Math.min(address, target); at <= Math.max(address, target); at++) {
      if (at < 0 || at >= used || type[at] >= Type.header) throw new Fault('this address lies outside its object');
    }
    return target;
  }

  /** A value in a few words, for a message. */
  describe(type: Type, value: number): string {
    if (type !== Type.pointer) return literalText({ type, value }, this.shapes);
    const { kind, name, family, size } = this.shapeAt(value);
    if (kind === 'string' || kind === 'symbol') return quotedText(kind, textAt(this, value));
    if (kind === 'data') return size > 0 ? `${name} …` : name;
    return kind === 'list' && size === 0 ? name : family;
  }

  /** Which cell an address is, for a message. */
  describeCell(address: number): string {
    const pointer = this.headerOf(address);
    const { kind, family, size, fields } = this.shapeAt(pointer);
    if (kind !== 'array') return `field ${fields?.[address - pointer - 1] ?? address - pointer} of ${family}`;
    let position = address - pointer - 1 - size;
    const indices: number[] = [];
    for (const bounds of this.dimensions(pointer).toReversed()) {
      indices.unshift(bounds.lower + (position % extent(bounds)));
      position = Math.floor(position / extent(bounds));
    }
    return `element [${indices}] of ${family}`;
  }

  /** The fault of a store or a put that finds its cell full. */
  secondWrite(address: number): Fault {
    const held = this.describe(this.memory.type[address], this.memory.value[address]);
    return new Fault(
      `second write to ${this.describeCell(address)}, which already holds ${held}`,
      'an I-structure cell is written once, and an M-structure cell must be taken before the next put',
    );
  }

  private spread(from: number, to: number): void {
    const { home } = this.memory;
    for (let address = from; address < to; address++) {
      home[address] = (this.nextWindow + mapAddress(address - from, this.interleaving)) % this.nodes;
    }
    this.nextWindow = (this.nextWindow + 1) % this.nodes;
  }
}
