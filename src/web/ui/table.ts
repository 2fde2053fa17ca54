import { counted, withCommas } from '../../base/text.js';
import { bringIntoView, button, type Child, fill, h, note } from './dom.js';

export interface Row {
  /** A number is set to the right. */
  readonly cells: readonly (Child | number)[];
  readonly current?: boolean;
  /** What each column is sorted by, where that is not its cell. */
  readonly keys?: readonly (string | number | undefined)[];
}

interface Sorting {
  readonly column: number | undefined;
  readonly descending: boolean;
  choose(column: number): void;
}

/** A table that scrolls under its heading, and keeps its current row in sight. */
export class Table {
  readonly element: HTMLElement;

  constructor(label: string) {
    this.element = h('div', { class: 'table', tabindex: 0, role: 'group', 'aria-label': `${label} table` });
  }

  /** `total` counts the rows that are left out as well. With `sorting`, the headings are buttons. */
  show(columns: readonly string[], rows: readonly Row[], total: number = rows.length, sorting?: Sorting): void {
    const numeric = columns.map((_, column) => rows.some(({ cells }) => typeof cells[column] === 'number'));
    const style = (column: number): string | false => numeric[column] && 'number';
    const cell = (content: Child | number, column: number): HTMLElement =>
      h('td', { class: style(column) }, typeof content === 'number' ? withCommas(content) : content);
    const heading = (name: string, column: number): HTMLElement => {
      const order = sorting?.column === column && (sorting.descending ? 'descending' : 'ascending');
      const content = sorting
        ? button(name, () => sorting.choose(column), { class: 'link plain', 'data-key': `sort ${name}` })
        : name;
      return h('th', { scope: 'col', class: style(column), 'aria-sort': order }, content);
    };
    const head = h('tr', {}, ...columns.map(heading));
    const lines = rows.map(({ cells, current }) => h('tr', { 'aria-current': current && 'true' }, ...cells.map(cell)));
    const table = h('table', {}, h('thead', {}, head), h('tbody', {}, ...lines));
    fill(this.element, table, total > rows.length && note(`and ${counted(total - rows.length, 'more row')}`));
    const current = lines[rows.findIndex((row) => row.current)];
    if (current) bringIntoView(this.element, current);
  }
}

const ROWS_SHOWN = 200;
const NATURAL: Intl.Collator = new Intl.Collator('en', { numeric: true });

function keyOf({ cells, keys }: Row, column: number): string | number {
  const key = keys?.[column] ?? cells[column];
  return key instanceof Node ? (key.textContent ?? '') : key || (key === 0 ? 0 : '');
}

/** A long table of named things, with a field that narrows it down and headings that sort it. */
export class FilteredTable {
  readonly filter: HTMLInputElement;
  readonly element: HTMLElement;
  private readonly table: Table;
  private redraw: () => void = () => {};
  private column: number | undefined;
  private descending = false;

  constructor(label: string) {
    this.table = new Table(label);
    this.element = this.table.element;
    const attributes = { type: 'search', placeholder: 'Filter', size: 10, 'aria-label': `Filter ${label}` };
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
      const { column, descending } = this;
      const rows =
        column === undefined ? matching.slice(0, ROWS_SHOWN).map(row) : this.sorted(matching.map(row), column);
      const choose = (chosen: number): void => {
        // Numbers start with the largest, which are the ones that people look for.
        this.descending =
          chosen === column ? !descending : rows.length > 0 && typeof keyOf(rows[0], chosen) === 'number';
        this.column = chosen;
        this.redraw();
      };
      this.table.show(columns, rows.slice(0, ROWS_SHOWN), matching.length, { column, descending, choose });
    };
    this.redraw();
  }

  private sorted(rows: Row[], column: number): Row[] {
    const sign = this.descending ? -1 : 1;
    return rows.sort((first, second) => {
      const [a, b] = [keyOf(first, column), keyOf(second, column)];
      return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : NATURAL.compare(String(a), String(b)));
    });
  }
}
