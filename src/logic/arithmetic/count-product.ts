// The AND of two tables over counts, whose classes need not be the same.
import { type Axis, type CountTable, numbered, stridesOf } from './count-table.js';

/** The inputs that share a class in both tables. */
interface Piece {
  readonly axis: Axis;
  /** The class that holds them in each table, or -1. */
  readonly homes: readonly number[];
  /** A count for each place along the axis. */
  readonly counts: readonly number[];
}

/** For each count of so many of an axis's inputs, the least count that is as good whatever the others are. */
function partCounts({ places }: Axis, size: number): readonly number[] {
  const others = places.length - 1 - size;
  if (others === 0) return places;
  const firsts: number[] = [];
  const alike = (a: number, b: number): boolean => {
    for (let rest = 0; rest <= others; rest++) if (places[a + rest] !== places[b + rest]) return false;
    return true;
  };
  return Array.from({ length: size + 1 }, (_, count) => {
    const first = firsts.find((other) => alike(other, count));
    if (first === undefined) firsts.push(count);
    return first ?? count;
  });
}

/** The common refinement of the two tables' classes. `homes` is scratch space, -1 for each input. */
function piecesOf(tables: readonly CountTable[], homes: Int32Array): Piece[] {
  const [first, second] = tables;
  const found: { inputs: number[]; homes: number[] }[] = [];
  for (const [j, { inputs }] of second.axes.entries()) for (const input of inputs) homes[input] = j;
  for (const [i, { inputs }] of first.axes.entries()) {
    const own: number[][] = [];
    for (const input of inputs) {
      const j = homes[input];
      homes[input] = -1;
      if (own[j + 1]) own[j + 1].push(input);
      else {
        own[j + 1] = [input];
        found.push({ inputs: own[j + 1], homes: [i, j] });
      }
    }
  }
  for (const [j, axis] of second.axes.entries()) {
    const inputs = axis.inputs.filter((input) => homes[input] >= 0);
    for (const input of inputs) homes[input] = -1;
    if (inputs.length > 0) found.push({ inputs, homes: [-1, j] });
  }
  found.sort((a, b) => a.inputs[0] - b.inputs[0]);
  return found.map(({ inputs, homes }) => {
    const [a, b] = homes.map((home, side) =>
      home < 0 ? undefined : partCounts(tables[side].axes[home], inputs.length),
    );
    const { places, firsts } = numbered(a && b ? a.map((key, count) => key * a.length + b[count]) : (a ?? b ?? []));
    return { axis: { inputs, places, length: firsts.length }, homes, counts: firsts };
  });
}

/** One table's value at each combination of the pieces' places. */
function spread({ axes, values }: CountTable, pieces: readonly Piece[], side: number, size: number): Uint8Array {
  const result = new Uint8Array(size);
  const strides = stridesOf(axes);
  const totals = axes.map(() => 0);
  let next = 0;
  const fill = (depth: number, offset: number): void => {
    const { counts, homes } = pieces[depth];
    const home = homes[side];
    if (home < 0) {
      const start = next;
      if (depth === 0) result[next++] = values[offset];
      else fill(depth - 1, offset);
      const block = next - start;
      for (let i = block * (counts.length - 1); i > 0; i--, next++) result[next] = result[next - block];
      return;
    }
    const { places } = axes[home];
    const [total, stride] = [totals[home], strides[home]];
    const base = offset - places[total] * stride;
    for (const count of counts) {
      totals[home] = total + count;
      if (depth === 0) result[next++] = values[base + places[total + count] * stride];
      else fill(depth - 1, base + places[total + count] * stride);
    }
    totals[home] = total;
  };
  fill(pieces.length - 1, 0);
  return result;
}

/**
 * The AND of two tables, each inverted if its phase is 1, or nothing if it needs more values than `limit` allows for its
 * number of inputs. At least one table must have an input.
 */
export function tableProduct(
  tables: readonly CountTable[],
  phases: readonly number[],
  limit: (inputs: number) => number,
  scratch: Int32Array,
): CountTable | undefined {
  const pieces = piecesOf(tables, scratch);
  const axes = pieces.map(({ axis }) => axis);
  const size = stridesOf(axes)[axes.length];
  if (size > limit(axes.reduce((sum, { inputs }) => sum + inputs.length, 0))) return undefined;
  const [values, others] = tables.map((table, side) => spread(table, pieces, side, size));
  const [own, other] = phases;
  for (let at = 0; at < size; at++) values[at] = (values[at] ^ own) & (others[at] ^ other);
  return { axes, values };
}
