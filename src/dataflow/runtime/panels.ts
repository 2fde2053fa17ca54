import type { Heap } from './heap.js';
import type { Panel } from './machine.js';
import { deferredCells } from './structures.js';
import type { TokenQueue } from './tokens.js';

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

export function queuePanel(title: string, queue: TokenQueue, text: (token: number) => string, rows: number): Panel {
  return panel(title, ['token'], queue.front(rows), (token) => [text(token)], { rows, total: queue.length });
}

/** The tokens on their way to a node. */
export function flightPanel(
  due: readonly { cycle: number; token: number }[],
  text: (token: number) => string,
  rows: number,
): Panel {
  return panel('In the network', ['due', 'token'], due, ({ cycle, token }) => [String(cycle + 1), text(token)], {
    rows,
  });
}
