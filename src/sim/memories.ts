import type { Memory } from '../netlist/model.js';
import { laneOf, ROW_BYTES, ROW_WORDS } from './assembly.js';
import type { Rows } from './kernel.js';

/** The rows of a port's pins, lowest bit first. */
export interface ReadRows {
  readonly memory: number;
  readonly address: Rows;
  readonly data: Rows;
}

export interface WriteRows extends ReadRows {
  readonly enable: Rows;
}

type Shape = Pick<Memory, 'width' | 'words' | 'contents'>;

export interface MemoryPlan {
  readonly shapes: readonly Shape[];
  readonly reads: readonly ReadRows[];
  readonly writes: readonly WriteRows[];
}

const PAGE_WORDS = 256;

/** One memory in one lane. Only the pages that have been written take room, so its size does not matter. */
export class WordArray {
  private readonly pages: Map<number, Uint8Array> = new Map();
  private readonly wordBytes: number;
  /** Where `locate` found its word. Bytes past the end of `bytes` are 0. */
  bytes: Uint8Array;
  offset = 0;

  constructor(private readonly shape: Shape) {
    this.wordBytes = Math.ceil(shape.width / 8);
    this.bytes = shape.contents;
  }

  /** Points `bytes` and `offset` at a word. One that is to be written must lie inside the memory. */
  locate(address: number, forWriting: boolean): void {
    const { contents, words } = this.shape;
    const number = Math.floor(address / PAGE_WORDS);
    const pageBytes = PAGE_WORDS * this.wordBytes;
    let page = this.pages.get(number);
    if (!page && forWriting) {
      page = new Uint8Array(pageBytes);
      page.set(contents.subarray(number * pageBytes, (number + 1) * pageBytes));
      this.pages.set(number, page);
    }
    this.bytes = page ?? contents;
    this.offset = address >= words ? this.bytes.length : (page ? address % PAGE_WORDS : address) * this.wordBytes;
  }

  copy(): WordArray {
    const copy = new WordArray(this.shape);
    for (const [number, page] of this.pages) copy.pages.set(number, page.slice());
    return copy;
  }

  bit(position: number): number {
    const at = this.offset + (position >> 3);
    return at < this.bytes.length ? (this.bytes[at] >> (position & 7)) & 1 : 0;
  }

  setBit(position: number, value: number): void {
    const at = this.offset + (position >> 3);
    this.bytes[at] = (this.bytes[at] & ~(1 << (position & 7))) | (value << (position & 7));
  }
}

/** Every memory of a circuit, as one lane sees them. */
export function freshMemories({ shapes }: MemoryPlan): WordArray[] {
  return shapes.map((shape) => new WordArray(shape));
}

/** Serves the memory ports of generated code. With one lane, its words are copied to all lanes. */
export class MemoryPorts {
  /** For each lane in use, its memories. */
  lanes: WordArray[][];
  private readonly bytes: Uint8Array;
  private readonly words: Int32Array;

  constructor(
    private readonly plan: MemoryPlan,
    buffer: ArrayBuffer,
  ) {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.lanes = [freshMemories(plan)];
  }

  read(port: number): void {
    const { memory, address, data } = this.plan.reads[port];
    const { lanes, words } = this;
    for (let lane = 0; lane < lanes.length; lane++) {
      const array = lanes[lane][memory];
      array.locate(this.number(address, lane), false);
      for (let bit = 0, at = data.address / 4; bit < data.count; bit++, at += ROW_WORDS) {
        const value = array.bit(bit);
        // Lane 0 fills the row, so that the lanes that are not in use follow it.
        if (lane === 0) words[at] = words[at + 1] = words[at + 2] = words[at + 3] = -value;
        else words[at + (lane >> 5)] ^= (value ^ (words[at] & 1)) << lane;
      }
    }
  }

  write(port: number): void {
    const { memory, address, data, enable } = this.plan.writes[port];
    for (let lane = 0; lane < this.lanes.length; lane++) {
      const array = this.lanes[lane][memory];
      let located = false;
      for (let bit = 0; bit < data.count; bit++) {
        if (!this.bit(enable, bit, lane)) continue;
        if (!located) {
          const word = this.number(address, lane);
          if (word >= this.plan.shapes[memory].words) break;
          array.locate(word, true);
          located = true;
        }
        array.setBit(bit, this.bit(data, bit, lane));
      }
    }
  }

  private bit(rows: Rows, position: number, lane: number): number {
    return laneOf(this.bytes, rows.address / ROW_BYTES + position, lane);
  }

  private number(rows: Rows, lane: number): number {
    let value = 0;
    for (let position = rows.count - 1; position >= 0; position--) value = 2 * value + this.bit(rows, position, lane);
    return value;
  }
}
