import type { Heap } from './heap.js';
import { type Memory, Presence } from './memory.js';
import type { Statistics } from './statistics.js';
import { NONE, type TokenPool } from './tokens.js';
import { Type } from './values.js';

/**
 * I-structure and M-structure cells with deferred lists kept at the memory. A reader is a token addressed to where
 * the value should go: it gets the value filled in, and is handed to `reply`. A deferred cell holds the newest of a
 * ring of readers, so that takers are served in the order in which they came.
 */
export class Structures {
  private readonly memory: Memory;

  constructor(
    private readonly heap: Heap,
    private readonly tokens: TokenPool,
    private readonly statistics: Statistics,
    private readonly reply: (reader: number, address: number) => void,
  ) {
    this.memory = heap.memory;
  }

  fetch(address: number, reader: number): void {
    if (this.memory.presence[address] === Presence.full) this.answer(address, reader);
    else this.defer(address, reader);
  }

  take(address: number, reader: number): void {
    if (this.memory.presence[address] !== Presence.full) this.defer(address, reader);
    else {
      this.memory.presence[address] = Presence.empty;
      this.answer(address, reader);
    }
  }

  store(address: number, type: Type, value: number): void {
    const newest = this.fill(address, type, value);
    if (newest === NONE) return;
    const { tokens } = this;
    for (let reader: number = NONE, next = tokens.link[newest]; reader !== newest; ) {
      reader = next;
      next = tokens.link[reader];
      this.statistics.deferred--;
      this.answer(address, reader);
    }
  }

  put(address: number, type: Type, value: number): void {
    const newest = this.fill(address, type, value);
    if (newest === NONE) return;
    const { link } = this.tokens;
    const oldest = link[newest];
    link[newest] = link[oldest];
    this.statistics.deferred--;
    this.take(address, oldest);
    if (oldest !== newest) this.hold(address, newest);
  }

  /** The readers that wait at a deferred cell. */
  readersAt(address: number): number[] {
    const newest = this.memory.value[address];
    const readers = [this.tokens.link[newest]];
    while (readers.at(-1) !== newest) readers.push(this.tokens.link[readers[readers.length - 1]]);
    return readers;
  }

  /** Writes a cell, and gives the newest reader that waited for it. */
  private fill(address: number, type: Type, value: number): number {
    const { memory } = this;
    const presence = memory.presence[address];
    if (presence === Presence.full) throw this.heap.secondWrite(address);
    const newest = presence === Presence.deferred ? memory.value[address] | 0 : NONE;
    memory.write(address, type, value);
    return newest;
  }

  private answer(address: number, reader: number): void {
    this.tokens.type[reader] = this.memory.type[address];
    this.tokens.value[reader] = this.memory.value[address];
    this.reply(reader, address);
  }

  private defer(address: number, reader: number): void {
    const { link } = this.tokens;
    const newest = this.memory.presence[address] === Presence.deferred ? this.memory.value[address] | 0 : reader;
    link[reader] = link[newest];
    link[newest] = reader;
    this.hold(address, reader);
    this.statistics.defer();
  }

  private hold(address: number, newest: number): void {
    this.memory.write(address, Type.void, newest);
    this.memory.presence[address] = Presence.deferred;
  }
}

/** The heap cells at which readers wait. Frames are passed over, since a machine may use that state there too. */
export function deferredCells({ type, presence, used }: Memory): number[] {
  const cells: number[] = [];
  let inFrame = false;
  for (let address = 0; address < used; address++) {
    if (type[address] === Type.header || type[address] === Type.frame) inFrame = type[address] === Type.frame;
    else if (!inFrame && presence[address] === Presence.deferred) cells.push(address);
  }
  return cells;
}
