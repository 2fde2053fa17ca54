// A binary heap of variables, with the largest key on top.
import { Records } from '../memory';
import { variables } from './variables';

@unmanaged
class Entry {
  key: f64;
  variable: i32;
  padding: i32;
}

const entries = new Records<Entry>();

export function heapIsEmpty(): bool {
  return entries.length === 0;
}

export function heapTop(): i32 {
  return entries[0].variable;
}

/** Enters a variable, or gives it a new key. */
export function heapSet(variable: i32, key: f64): void {
  let index = variables[variable].heapIndex;
  if (index < 0) {
    index = entries.length;
    entries.add();
  } else if (key < entries[index].key) {
    sink(index, variable, key);
    return;
  }
  for (let parent = (index - 1) >> 1; index > 0 && entries[parent].key < key; parent = (index - 1) >> 1) {
    put(index, entries[parent].variable, entries[parent].key);
    index = parent;
  }
  put(index, variable, key);
}

export function heapPop(): void {
  variables[heapTop()].heapIndex = -1;
  const last = entries[--entries.length];
  if (entries.length > 0) sink(0, last.variable, last.key);
}

export function heapClear(): void {
  while (entries.length > 0) variables[entries[--entries.length].variable].heapIndex = -1;
}

export function heapScale(factor: f64): void {
  for (let i = 0; i < entries.length; i++) entries[i].key *= factor;
}

function sink(start: i32, variable: i32, key: f64): void {
  let index = start;
  for (let child = 2 * index + 1; child < entries.length; child = 2 * index + 1) {
    if (child + 1 < entries.length && entries[child + 1].key > entries[child].key) child++;
    if (entries[child].key <= key) break;
    put(index, entries[child].variable, entries[child].key);
    index = child;
  }
  put(index, variable, key);
}

function put(index: i32, variable: i32, key: f64): void {
  entries[index].key = key;
  entries[index].variable = variable;
  variables[variable].heapIndex = index;
}
