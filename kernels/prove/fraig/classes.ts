// The candidate classes: a hash table of the nodes that own a row, chained newest first.
import { tick } from '../host';
import { List } from '../memory';
import { owners, signatures } from './signatures';

const MIN_SLOTS = 256;

const heads = new List<i32>();
/** For each row in the table, the next row in its chain, or -1. */
const links = new List<i32>();

/** The newest row that may be in a node's class, or -1. */
export function firstRow(node: i32): i32 {
  return heads[slotOf(node)];
}

export function nextRow(row: i32): i32 {
  return links[row];
}

/** Enters the next row. */
export function enterRow(): void {
  if (links.length >= heads.length) rebuildClasses(links.length);
  const slot = slotOf(owners[links.length]);
  links.push(heads[slot]);
  heads[slot] = links.length - 1;
}

/** Takes out the nodes from this one on. */
export function truncateClasses(size: i32): void {
  while (links.length > 0 && owners[links.length - 1] >= size) {
    const slot = slotOf(owners[links.length - 1]);
    heads[slot] = links.pop();
  }
}

export function enteredRows(): i32 {
  return links.length;
}

/** Makes the table anew from the first so many rows, as it must be when their hashes have changed. */
export function rebuildClasses(rows: i32): void {
  heads.resize(max(MIN_SLOTS, 4 << (31 - clz(rows | 1))));
  memory.fill(heads.data, 0xff, 4 * heads.length);
  links.length = 0;
  while (links.length < rows) enterRow();
  tick(rows);
}

function slotOf(node: i32): i32 {
  const hash = signatures[node].hash;
  return (hash ^ (hash >>> 16)) & (heads.length - 1);
}
