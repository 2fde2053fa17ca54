// Memory is handed out in order, and taken back all at once.

let top: usize = 0;

export function clearArena(): void {
  top = (__heap_base + 63) & ~63;
}

/** Zeroed bytes that start on a cache line. */
export function allocate(bytes: usize): usize {
  const start = top;
  const used = (<usize>memory.size()) << 16;
  top += (bytes + 63) & ~63;
  if (top > used && memory.grow(<i32>((top - used + (used >> 2)) >> 16) + 1) < 0) unreachable();
  if (start < used) memory.fill(start, 0, min(top, used) - start);
  return start;
}

export function word(list: usize, index: i32): i32 {
  return load<i32>(list + ((<usize>index) << 2));
}

export function setWord(list: usize, index: i32, value: i32): void {
  store<i32>(list + ((<usize>index) << 2), value);
}
