import { withCapacity } from '../../base/int-list.js';
import { hashPair } from './node-store.js';

const FIRST_SLOTS = 16;

/** A set of four-integer tuples, numbered from 0 as they are added. */
export class TupleSet {
  size = 0;
  /** The four integers of tuple i start at 4i. */
  items: Int32Array = new Int32Array(16);
  /** One more than a tuple's number; 0 where empty. */
  private slots: Int32Array = new Int32Array(FIRST_SLOTS);

  /** The tuple's number, which is the former size if it is new. */
  add(a: number, b: number, c: number, d: number): number {
    const slot = this.slotOf(a, b, c, d);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.items = withCapacity(this.items, 4 * this.size + 4);
    const { items } = this;
    const at = 4 * this.size;
    items[at] = a;
    items[at + 1] = b;
    items[at + 2] = c;
    items[at + 3] = d;
    this.slots[slot] = ++this.size;
    if (2 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  private slotOf(a: number, b: number, c: number, d: number): number {
    const { slots, items } = this;
    const mask = slots.length - 1;
    for (let slot = hashPair(hashPair(a, c), hashPair(d, b)) & mask; ; slot = (slot + 1) & mask) {
      const at = 4 * (slots[slot] - 1);
      if (at < 0 || (items[at] === a && items[at + 1] === b && items[at + 2] === c && items[at + 3] === d)) return slot;
    }
  }

  private rehash(): void {
    const { items } = this;
    this.slots = new Int32Array(4 * this.slots.length);
    for (let i = 0, at = 0; i < this.size; i++, at += 4) {
      this.slots[this.slotOf(items[at], items[at + 1], items[at + 2], items[at + 3])] = i + 1;
    }
  }
}
