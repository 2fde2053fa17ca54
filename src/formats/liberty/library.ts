import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { respeller } from './bus-style.js';
import { buildCellLogic, type CellLogic } from './cell-logic.js';
import { type CellContext, listPins, type PinList } from './pins.js';
import { type Group, libertyError, parseGroups } from './syntax.js';

function contentsOf({ attributes, groups }: Group): string {
  let text = '';
  attributes.forEach(({ value }, name) => {
    text += `${name}:${value.length}:${value}`;
  });
  for (const group of groups) text += `${group.type}(${group.names}){${contentsOf(group)}}`;
  return text;
}

/** The cells of a Liberty file. A cell's functions are read only when it is asked for. */
export class Library {
  readonly name: string;
  private readonly cells: Map<string, Group> = new Map();
  private readonly types: readonly Group[];
  private readonly busStyle: string | undefined;
  /** By the name of the cell that each is about. */
  private readonly warnings: Map<string, Diagnostic> = new Map();

  constructor(readonly source: Source) {
    const top = parseGroups(source);
    const libraries = top.filter(({ type }) => type === 'library');
    const groups = [...top, ...libraries.flatMap((library) => library.groups)];
    this.name = libraries[0]?.names[0] ?? '';
    this.busStyle = libraries[0]?.attributes.get('bus_naming_style')?.value;
    this.types = groups.filter(({ type }) => type === 'type');
    for (const cell of groups.filter(({ type }) => type === 'cell')) this.add(cell);
    if (libraries.length === 0 && this.cells.size === 0) {
      throw libertyError(source, 'the file holds no library', 0, 'a Liberty file starts with library (NAME) {');
    }
  }

  private add(cell: Group): void {
    const { source } = this;
    const [name] = cell.names;
    const warning = { severity: 'warning', span: spanAt(source, cell.at) } as const;
    const earlier = this.cells.get(name);
    if (name === undefined) this.warnings.set('', { ...warning, message: 'this cell has no name, and is passed over' });
    else if (earlier) {
      const notes = [{ message: 'the first is here', span: spanAt(source, earlier.at) }];
      this.warnings.set(name, { ...warning, message: `the cell '${name}' is defined twice; the first counts`, notes });
    }
    // A group that was left open takes in those that follow it, which must not go missing unseen.
    const inner = cell.groups.find(({ type }) => type === 'cell');
    if (inner)
      throw libertyError(source, `this cell stands inside the cell '${name}'`, inner.at, 'add the } before it');
    if (name !== undefined && !earlier) this.cells.set(name, cell);
  }

  /** The warnings about one cell, or about all. */
  warningsOf(name?: string): Diagnostic[] {
    return name === undefined ? [...this.warnings.values()] : [this.warnings.get(name) ?? []].flat();
  }

  cellNames(): string[] {
    return [...this.cells.keys()];
  }

  has(name: string): boolean {
    return this.cells.has(name);
  }

  logic(name: string): CellLogic {
    return buildCellLogic(this.context(name));
  }

  pins(name: string): PinList {
    return listPins(this.context(name));
  }

  private context(name: string): CellContext {
    const cell = this.group(name);
    if (cell.fault) throw cell.fault;
    return { source: this.source, cell, types: this.types, respell: respeller(cell, this.busStyle) };
  }

  /** A text that two cells share only if they differ in nothing but name and size, as the strengths of one gate do. */
  signature(name: string): string {
    const cell = this.group(name);
    return cell.fault ? name : contentsOf(cell);
  }

  group(name: string): Group {
    const cell = this.cells.get(name);
    if (cell) return cell;
    throw new GatefoldError(`${this.source.name} has no cell named '${name}'`, {
      hint: didYouMean(name, this.cells.keys()),
    });
  }
}
