import { mix } from './hash.js';
import type { Freedom, Ports, Vertex } from './ports.js';

/**
 * The vertices in a row of cells, such that no mapping that is still possible leaves a cell. Nothing here depends on
 * how the ports are numbered, so two partitions that a mapping relates have their cells in the same places.
 */
export class Partition {
  cells = 1;
  /** A hash of every split so far. Partitions whose traces differ are related by no mapping. */
  trace = 0;
  /** For each port, whether the last split gave it a new colour. */
  readonly changed: Uint8Array;

  private constructor(
    /** Cell after cell, each ascending. */
    readonly order: Int32Array,
    /** For each vertex, where its cell starts in `order`. */
    readonly colours: Int32Array,
    /** For each colour, the size of its cell. */
    readonly sizes: Int32Array,
  ) {
    this.changed = new Uint8Array(order.length / 2);
  }

  /** The cells that the rules of the search alone impose. */
  static initial({ inputs, vertices }: Ports, freedom: Freedom): Partition {
    const order = new Int32Array(vertices).map((_, vertex) => vertex);
    const partition = new Partition(order, new Int32Array(vertices), new Int32Array(vertices).fill(vertices, 0, 1));
    const fixed = new Set(freedom.fixedInputs);
    const role = (vertex: Vertex): number => {
      if (fixed.has(vertex >> 1)) return vertices + 4 + vertex;
      if (vertex < 2 * inputs) return freedom.invertInputs ? 0 : vertex & 1;
      return 2 + (freedom.permuteOutputs ? 0 : vertex & ~1) + (freedom.invertOutputs ? 0 : vertex & 1);
    };
    partition.split(order.map(role));
    return partition;
  }

  get discrete(): boolean {
    return this.cells >= this.order.length;
  }

  members(colour: number): Int32Array {
    return this.order.subarray(colour, colour + this.sizes[colour]);
  }

  membersOfAll(colours: readonly number[]): Vertex[] {
    return colours.flatMap((colour) => Array.from(this.members(colour)));
  }

  isAlone(vertex: Vertex): boolean {
    return this.sizes[this.colours[vertex]] === 1;
  }

  /** The colours of the cells of two or more. */
  openColours(): number[] {
    const open: number[] = [];
    for (let colour = 0; colour < this.order.length; colour += this.sizes[colour]) {
      if (this.sizes[colour] > 1) open.push(colour);
    }
    return open;
  }

  agreesWith(other: Partition): boolean {
    return this.trace === other.trace && this.sizes.every((size, colour) => size === other.sizes[colour]);
  }

  /** A copy in which each of these vertices, and its inverse, has a cell to itself. */
  singlingOut(vertices: readonly Vertex[]): Partition {
    const copy = new Partition(this.order.slice(), this.colours.slice(), this.sizes.slice());
    copy.cells = this.cells;
    copy.trace = this.trace;
    const marks = new Int32Array(this.order.length);
    for (const [i, vertex] of vertices.entries()) {
      marks[vertex] = 2 * i + 1;
      marks[vertex ^ 1] = 2 * i + 2;
    }
    copy.split(marks);
    return copy;
  }

  /** Splits every cell by a number for each vertex, and says whether any did split. Zeros keep their colour. */
  split(signatures: Int32Array): boolean {
    const { order, sizes } = this;
    const before = this.cells;
    let sum = 0;
    this.changed.fill(0);
    for (let start = 0, end = 0; start < order.length; start = end) {
      end = start + sizes[start];
      let uniform = true;
      for (let at = start; at < end; at++) {
        const signature = signatures[order[at]];
        if (signature !== 0) sum = (sum + mix(start, signature)) | 0;
        if (signature !== signatures[order[start]]) uniform = false;
      }
      if (!uniform) this.splitCell(start, end, signatures);
    }
    this.trace = mix(this.trace, sum);
    return this.cells > before;
  }

  private splitCell(start: number, end: number, signatures: Int32Array): void {
    const { order, colours, sizes } = this;
    order.subarray(start, end).sort((a, b) => (signatures[a] >>> 0) - (signatures[b] >>> 0) || a - b);
    for (let at = start, colour = start; at < end; at++) {
      if (signatures[order[at]] !== signatures[order[colour]]) {
        colour = at;
        this.cells++;
      }
      sizes[colour] = at + 1 - colour;
      colours[order[at]] = colour;
      if (colour !== start) this.changed[order[at] >> 1] = 1;
    }
  }
}

/**
 * A way of telling vertices apart. What it adds to their signatures must depend only on the circuit's function and on
 * the colours: never on the gates, nor on the numbering of the ports.
 */
export interface Probe {
  addSignatures(partition: Partition, signatures: Int32Array): void;
}
