import { Fault } from '../runtime/fault.js';
import { extent, type Heap } from '../runtime/heap.js';
import { ADDRESS_SPACE, addressPart, highPart, pack, Type } from '../runtime/values.js';
import { WORD } from './instructions.js';

// In assembly code a pointer is `pack(cell, header of its array)`. It may stray outside the array, as one does at
// the end of a loop, but it cannot be used there.

/** The pointer so many bytes further on. */
export function movePointer(heap: Heap, pointer: number, type: Type, bytes: number): number {
  if (type !== Type.int || bytes % WORD !== 0) {
    throw new Fault(`a pointer moves by a multiple of ${WORD} bytes, not by ${heap.describe(type, bytes)}`);
  }
  const cell = addressPart(pointer) + bytes / WORD;
  if (highPart(pointer) === 0) throw new Fault('this pointer is to a single cell, so it cannot move');
  if (cell < 0 || cell >= ADDRESS_SPACE) throw new Fault('this pointer has moved outside memory');
  return pack(cell, highPart(pointer));
}

/** The cell that lies so many words past a pointer. */
export function cellAt(heap: Heap, pointer: number, words: number): number {
  if (pointer < ADDRESS_SPACE && words === 0) return pointer | 0;
  const cell = addressPart(movePointer(heap, pointer, Type.int, WORD * words));
  const array = highPart(pointer);
  const bounds = heap.bounds(array, 0);
  const position = cell - array - 1 - heap.shapeAt(array).size;
  if (position >= 0 && position < extent(bounds)) return cell;
  throw new Fault(`index ${bounds.lower + position} is out of bounds (${bounds.lower},${bounds.upper})`);
}
