import { withCommas } from '../../base/text.js';
import { Fault } from './fault.js';
import { ADDRESS_SPACE, type Type } from './values.js';

/** The presence bits of a word. */
export enum Presence {
  empty,
  full,
  /** A frame slot holds a token that waits for its partner. */
  waiting,
  /** A heap cell has readers that wait for its value. */
  deferred,
}

/** A longer copy of a typed array. */
export function enlarged<T extends Uint8Array | Uint16Array | Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

const FIRST_SIZE = 4096;

/** The words of all nodes, in one address space that holds frames and heap. The arrays move when it grows. */
export class Memory {
  presence: Uint8Array = new Uint8Array(FIRST_SIZE);
  type: Uint8Array = new Uint8Array(FIRST_SIZE);
  value: Float64Array = new Float64Array(FIRST_SIZE);
  /** The node that holds each word. */
  home: Uint16Array = new Uint16Array(FIRST_SIZE);
  used = 0;

  /** The address of so many new, empty words. */
  allocate(words: number): number {
    const address = this.used;
    if (address + words > this.value.length) this.grow(address + words);
    this.used = (address + words) | 0;
    return address;
  }

  write(address: number, type: Type, value: number): void {
    this.presence[address] = Presence.full;
    this.type[address] = type;
    this.value[address] = value;
  }

  private grow(needed: number): void {
    if (needed > ADDRESS_SPACE) {
      throw new Fault(
        `out of memory: frames and structures need more than ${withCommas(ADDRESS_SPACE)} words`,
        'structures are never reclaimed; try a smaller problem',
      );
    }
    // The host gives pages only as they are used, so room to spare costs less than copying often.
    const length = Math.min(ADDRESS_SPACE, Math.max(needed, 8 * this.value.length));
    this.presence = enlarged(this.presence, length);
    this.type = enlarged(this.type, length);
    this.value = enlarged(this.value, length);
    this.home = enlarged(this.home, length);
  }
}
