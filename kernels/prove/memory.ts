// Containers on the kernel's own heap. Nothing is collected, and no index is checked.

/** A run of values that stays where it is while nothing is added to its owner. */
@unmanaged
export class Span<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }
}

/** A growing list of numbers or vectors. A zeroed one is empty. */
@unmanaged
export class List<T> {
  data: usize = 0;
  length: i32 = 0;
  capacity: i32 = 0;

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.data + <usize>index * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.data + <usize>index * sizeof<T>(), value);
  }

  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(this.data + <usize>index * sizeof<T>());
  }

  @inline
  push(value: T): void {
    const length = this.length;
    if (length === this.capacity) this.reserve(length + 1);
    this.set(length, value);
    this.length = length + 1;
  }

  @inline
  pop(): T {
    return this.get(--this.length);
  }

  @inline
  last(): T {
    return this.get(this.length - 1);
  }

  reserve(count: i32): void {
    if (count <= this.capacity) return;
    this.capacity = max(max(count, 4), 2 * this.capacity);
    this.data = resized(this.data, <usize>this.capacity * sizeof<T>());
  }

  /** New items are left unset. */
  resize(length: i32): void {
    this.reserve(length);
    this.length = length;
  }
}

/** A growing array of records that lie side by side. Each is zeroed when its room is first made. */
@unmanaged
export class Records<T> {
  data: usize = 0;
  length: i32 = 0;
  capacity: i32 = 0;

  @inline
  @operator('[]')
  get(index: i32): T {
    return changetype<T>(this.data + <usize>index * offsetof<T>());
  }

  /** One more record, which holds whatever was last in its place. */
  @inline
  add(): T {
    if (this.length === this.capacity) this.reserve(this.length + 1);
    return this.get(this.length++);
  }

  reserve(count: i32): void {
    const old = this.capacity;
    if (count <= old) return;
    this.capacity = max(max(count, 256), 2 * old);
    this.data = resized(this.data, <usize>this.capacity * offsetof<T>());
    memory.fill(this.data + <usize>old * offsetof<T>(), 0, <usize>(this.capacity - old) * offsetof<T>());
  }
}

function resized(data: usize, bytes: usize): usize {
  return data === 0 ? heap.alloc(bytes) : heap.realloc(data, bytes);
}
