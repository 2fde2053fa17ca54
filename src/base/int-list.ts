/** `array` if it holds `length` items, else a copy with room for them and as many again. */
export function withCapacity(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A growing list of 32-bit integers. */
export class IntList {
  data: Int32Array = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.data = withCapacity(this.data, this.length + 1);
    this.data[this.length++] = value;
  }

  pop(): number {
    return this.data[--this.length];
  }

  /** The items, sharing storage with the list until it next grows. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
