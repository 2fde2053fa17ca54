import type { Heap } from './heap.js';
import type { Panel } from './machine.js';
import { deferredCells } from './structures.js';

/** A panel with one row for each of the first items. */
export function panel<T>(
  title: string,
  columns: readonly string[],
  items: readonly T[],
  row: (item: T) => readonly string[],
  { rows, total = items.length }: { readonly rows: number; readonly total?: number },
): Panel {
  return { title, columns, rows: items.slice(0, rows).map(row), total };
}

/** The cells of one node at which reads wait. */
export function deferredPanel(heap: Heap, node: number, rows: number, readersAt: (address: number) => string[]): Panel {
  const cells = deferredCells(heap.memory).filter((address) => heap.memory.home[address] === node);
  const row = (address: number): string[] => [
    String(address),
    heap.describeCell(address),
    readersAt(address).join(', '),
  ];
  return panel('Deferred reads', ['address', 'cell', 'readers'], cells, row, { rows });
}
