import type { Heap } from './heap.js';
import { type TextKind, Type } from './values.js';

// Strings and symbols are complete from the moment that they exist, so the ALU reads them without waiting.

export function isText(heap: Heap, kind: TextKind, type: Type, value: number): boolean {
  return type === Type.pointer && heap.shapeAt(value).kind === kind;
}

export function lengthOf(heap: Heap, pointer: number): number {
  const { value } = heap.memory;
  return heap.shapeAt(pointer).text?.length ?? Math.max(0, value[pointer + 2] - value[pointer + 1] + 1);
}

export function codeAt(heap: Heap, pointer: number, index: number): number {
  return heap.shapeAt(pointer).text?.[index] ?? heap.memory.value[pointer + 3 + index];
}

export function codesAt(heap: Heap, pointer: number): number[] {
  return Array.from({ length: lengthOf(heap, pointer) }, (_, i) => codeAt(heap, pointer, i));
}

export function textAt(heap: Heap, pointer: number): string {
  return codesAt(heap, pointer)
    .map((code) => String.fromCodePoint(code))
    .join('');
}

export function createText(heap: Heap, shape: number, codes: readonly number[]): number {
  const pointer = heap.createArray(shape, [{ lower: 0, upper: codes.length - 1 }]);
  for (const [i, code] of codes.entries()) heap.memory.write(pointer + 3 + i, Type.char, code);
  return pointer;
}

/** Negative, zero or positive, by the order of the characters' codes. */
export function compareTexts(heap: Heap, a: number, b: number): number {
  const [aLength, bLength] = [lengthOf(heap, a), lengthOf(heap, b)];
  for (let i = 0; i < Math.min(aLength, bLength); i++) {
    const difference = codeAt(heap, a, i) - codeAt(heap, b, i);
    if (difference !== 0) return difference;
  }
  return aLength - bLength;
}
