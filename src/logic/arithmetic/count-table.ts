// A function as a table over counts: its inputs fall into classes, and only how many of each class are true matters.

/** One class of inputs, and one axis of the table. */
export interface Axis {
  /** Ascending. */
  readonly inputs: readonly number[];
  /** For each count from 0 to all, its place along the axis. Counts that the function cannot tell apart share one. */
  readonly places: readonly number[];
  readonly length: number;
}

/** `values` holds a 0 or 1 for each combination of places. The first axis varies fastest. */
export interface CountTable {
  readonly axes: readonly Axis[];
  readonly values: Uint8Array;
}

export function stridesOf(axes: readonly Axis[]): number[] {
  const strides = [1];
  for (const [i, { length }] of axes.entries()) strides.push(strides[i] * length);
  return strides;
}

/** Numbers some keys in the order of first appearance. `firsts` gives the position at which each number first appears. */
export function numbered(keys: readonly number[]): { places: number[]; firsts: number[] } {
  const numbers = new Map<number, number>();
  const firsts: number[] = [];
  const places = keys.map((key, at) => {
    const known = numbers.get(key);
    if (known !== undefined) return known;
    numbers.set(key, firsts.length);
    return firsts.push(at) - 1;
  });
  return { places, firsts };
}

/** An axis of a new table, with the offset in an old one of each of its places. */
interface Drawn {
  readonly axis: Axis;
  readonly offsets: readonly number[];
}

/** The axis along which each count has this offset in an old table. */
function drawn(inputs: readonly number[], offsets: readonly number[]): Drawn {
  const { places, firsts } = numbered(offsets);
  return { axis: { inputs, places, length: firsts.length }, offsets: firsts.map((count) => offsets[count]) };
}

function gathered(old: Uint8Array, all: readonly Drawn[]): CountTable {
  const parts = all.filter(({ axis }) => axis.length > 1).sort((a, b) => a.axis.inputs[0] - b.axis.inputs[0]);
  const axes = parts.map(({ axis }) => axis);
  const values = new Uint8Array(stridesOf(axes)[axes.length]);
  let next = 0;
  const fill = (depth: number, base: number): void => {
    if (depth < 0) values[next++] = old[base];
    else if (depth > 0) for (const offset of parts[depth].offsets) fill(depth - 1, base + offset);
    else for (const offset of parts[0].offsets) values[next++] = old[base + offset];
  };
  fill(parts.length - 1, 0);
  return { axes, values };
}

/** For each place along an axis, the first place whose slice of the table is the same. */
function equalSlices(values: Uint8Array, stride: number, length: number): number[] {
  const same = (p: number, q: number): boolean => {
    for (let high = 0; high < values.length; high += stride * length) {
      for (let at = high; at < high + stride; at++)
        if (values[at + p * stride] !== values[at + q * stride]) return false;
    }
    return true;
  };
  const hashes: number[] = Array(length).fill(0);
  for (let at = 0; at < values.length && length > 2; ) {
    for (let place = 0; place < length; place++) {
      let hash = hashes[place];
      for (const end = at + stride; at < end; at++) hash = (Math.imul(hash, 0x2c1b3c6d) + values[at]) & 0x3fffffff;
      hashes[place] = hash;
    }
  }
  return hashes.map((hash, place) => {
    let first = hashes.indexOf(hash);
    while (first < place && !same(first, place)) first = hashes.indexOf(hash, first + 1);
    return first;
  });
}

/** The same function without equal slices, and so without inputs that do not matter. */
function reduced(table: CountTable): CountTable {
  const strides = stridesOf(table.axes);
  const parts = table.axes.map(({ inputs, places, length }, i) => {
    const firsts = equalSlices(table.values, strides[i], length);
    return drawn(
      inputs,
      places.map((place) => firsts[place] * strides[i]),
    );
  });
  return parts.every(({ axis }, i) => axis.length === table.axes[i].length) ? table : gathered(table.values, parts);
}

/** The distinct moves along an axis that one more true input makes, as offsets from and to. */
function movesOf({ places, length }: Axis, stride: number): number[][] {
  const { firsts } = numbered(places.slice(1).map((place, count) => place * length + places[count]));
  return firsts.map((count) => [places[count] * stride, places[count + 1] * stride]);
}

/** Whether it never matters which of two classes, i before j, gets one more true input. */
function interchangeable(
  { values }: CountTable,
  strides: number[],
  moves: number[][][],
  i: number,
  j: number,
): boolean {
  for (const [fromI, toI] of moves[i]) {
    for (const [fromJ, toJ] of moves[j]) {
      for (let high = 0; high < values.length; high += strides[j + 1]) {
        for (let middle = high; middle < high + strides[j]; middle += strides[i + 1]) {
          for (let at = middle; at < middle + strides[i]; at++) {
            if (values[at + toI + fromJ] !== values[at + fromI + toJ]) return false;
          }
        }
      }
    }
  }
  return true;
}

/**
 * The one form that each function has: its classes are the largest within which inputs can be swapped, in the order of
 * their first inputs, and no two places along an axis have equal slices.
 */
export function canonicalTable(whole: CountTable): CountTable {
  const table = reduced(whole);
  const { axes } = table;
  const strides = stridesOf(axes);
  const moves = axes.map((axis, i) => movesOf(axis, strides[i]));
  const groups: number[][] = [];
  for (const j of axes.keys()) {
    const group = groups.find(([i]) => interchangeable(table, strides, moves, i, j));
    if (group) group.push(j);
    else groups.push([j]);
  }
  if (groups.length === axes.length) return table;
  const parts = groups.map((group) => {
    // Any way of reaching a count will do, so the classes fill up one after another.
    const offsets = [0];
    for (const i of group) {
      const full = offsets[offsets.length - 1];
      for (const place of axes[i].places.slice(1)) offsets.push(full + place * strides[i]);
    }
    return drawn(
      group.flatMap((i) => axes[i].inputs).sort((a, b) => a - b),
      offsets,
    );
  });
  return reduced(gathered(table.values, parts));
}
