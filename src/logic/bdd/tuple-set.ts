import { hashPair } from './node-store.js';

const FIRST_SLOTS = 8;

/** A set of four-integer tuples, numbered from 0 as they are added. */
export class TupleSet {
  size = 0;
  /** The four integers of tuple i start at 4i. */
  items: Int32Array = new Int32Array(2 * FIRST_SLOTS);
  /** One more than a tuple's number; 0 where empty. */
  private slots: Int32Array = new Int32Array(FIRST_SLOTS);

  /** The tuple's number, which is the former size if it is new. */
  add(a: number, b: number, c: number, d: number): number {
    const slot = this.slotOf(a, b, c, d);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const { items } = this;
    const at = 4 * this.size;
    items[at] = a;
    items[at + 1] = b;
    items[at + 2] = c;
    items[at + 3] = d;
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** The tuple's number, or -1 if it has not been added. */
  find(a: number, b: number, c: number, d: number): number {
    return this.slots[this.slotOf(a, b, c, d)] - 1;
  }

  private slotOf(a: number, b: number, c: number, d: number): number {
    const { slots, items } = this;
    const mask = slots.length - 1;
    for (let slot = hashPair(hashPair(a, c), hashPair(d, b)) & mask; ; slot = (slot + 1) & mask) {
      const at = 4 * (slots[slot] - 1);
      if (at < 0 || (items[at] === a && items[at + 1] === b && items[at + 2] === c && items[at + 3] === d)) return slot;
    }
  }

  /** A typed array is slow to make, so small ones grow in long strides. */
  private grow(): void {
    const { items } = this;
    this.slots = new Int32Array((this.size < 1024 ? 8 : 2) * this.slots.length);
    this.items = new Int32Array(2 * this.slots.length);
    this.items.set(items);
    for (let i = 0, at = 0; i < this.size; i++, at += 4) {
      this.slots[this.slotOf(items[at], items[at + 1], items[at + 2], items[at + 3])] = i + 1;
    }
  }
}
