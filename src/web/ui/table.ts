import { counted, withCommas } from '../../base/text.js';
import { bringIntoView, type Child, fill, h, note } from './dom.js';

export interface Row {
  /** A number is set to the right. */
  readonly cells: readonly (Child | number)[];
  readonly current?: boolean;
}

/** A table that scrolls under its heading, and keeps its current row in sight. */
export class Table {
  readonly element: HTMLElement;

  constructor(label: string) {
    this.element = h('div', { class: 'table', tabindex: 0, role: 'group', 'aria-label': `${label} table` });
  }

  /** `total` counts the rows that are left out as well. */
  show(columns: readonly string[], rows: readonly Row[], total: number = rows.length): void {
    const numeric = columns.map((_, column) => rows.some(({ cells }) => typeof cells[column] === 'number'));
    const style = (column: number): string | false => numeric[column] && 'number';
    const cell = (content: Child | number, column: number): HTMLElement =>
      h('td', { class: style(column) }, typeof content === 'number' ? withCommas(content) : content);
    const head = h('tr', {}, ...columns.map((name, column) => h('th', { scope: 'col', class: style(column) }, name)));
    const lines = rows.map(({ cells, current }) => h('tr', { 'aria-current': current && 'true' }, ...cells.map(cell)));
    const table = h('table', {}, h('thead', {}, head), h('tbody', {}, ...lines));
    fill(this.element, table, total > rows.length && note(`and ${counted(total - rows.length, 'more row')}`));
    const current = lines[rows.findIndex((row) => row.current)];
    if (current) bringIntoView(this.element, current);
  }
}

const ROWS_SHOWN = 200;

/** A long table of named things, with a field that narrows it down. */
export class FilteredTable {
  readonly filter: HTMLInputElement;
  readonly element: HTMLElement;
  private readonly table: Table;
  private redraw: () => void = () => {};

  constructor(label: string) {
    this.table = new Table(label);
    this.element = this.table.element;
    const attributes = { type: 'search', placeholder: 'Filter', size: 12, 'aria-label': `Filter ${label}` };
    this.filter = h('input', { ...attributes, oninput: () => this.redraw() });
  }

  show<T extends { readonly name: string }>(
    columns: readonly string[],
    items: readonly T[],
    row: (item: T) => Row,
  ): void {
    this.redraw = () => {
      const wanted = this.filter.value.trim().toLowerCase();
      const matching = items.filter(({ name }) => name.toLowerCase().includes(wanted));
      this.table.show(columns, matching.slice(0, ROWS_SHOWN).map(row), matching.length);
    };
    this.redraw();
  }
}
