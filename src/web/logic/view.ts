import { counted, withCommas } from '../../base/text.js';
import type { Summary } from '../../netlist/summary.js';
import type { Symmetries } from '../../symmetry/pairs/result.js';
import type { LibraryPins } from '../../symmetry/pins/find-pins.js';
import { Card } from '../ui/card.js';
import { Choice, segments } from '../ui/controls.js';
import { button, fill, h, note } from '../ui/dom.js';
import { type Frame, type Host, openFrame, type View } from '../ui/frame.js';
import { type MenuItem, menu } from '../ui/menu.js';
import { FilteredTable } from '../ui/table.js';
import type { Call } from '../work/runner.js';
import { EXAMPLES } from './examples.js';
import { braced, OutputCards } from './output-cards.js';
import type { LogicService, Product } from './service.js';

const TIME_LIMITS: readonly number[] = [10, 60, 600];
/** Outputs are buttons while their names fit in about this many characters, and a list beyond that. */
const BUTTON_ROOM = 48;
/** Further outputs are reached through the table. */
const MOST_LISTED = 2000;

function sizeOf({ name, inputs, outputs, gates, flipFlops, latches }: Summary): string {
  const state = flipFlops + latches > 0 ? `, ${counted(flipFlops + latches, 'bit')} of state cut into ports` : '';
  return `${name}: ${counted(inputs.length, 'input')}, ${counted(outputs.length, 'output')}, ${counted(gates, 'gate')}${state}`;
}

class LogicView implements View<LogicService> {
  readonly toolbar: HTMLElement;
  readonly element: HTMLElement;
  private readonly outputButtons: HTMLElement = h('div', { class: 'segments', role: 'group', 'aria-label': 'Outputs' });
  private readonly outputList: Choice;
  private readonly timeLimit: Choice;
  private readonly size: HTMLElement = h('span', { class: 'caption size' });
  private readonly cells: FilteredTable = new FilteredTable('cells');
  private readonly outputs: FilteredTable = new FilteredTable('outputs');
  private readonly cellsCard: Card = new Card('Swappable pins', 'wide', this.cells.filter);
  private readonly outputsCard: Card = new Card('All outputs', '', this.outputs.filter);
  private readonly details: OutputCards = new OutputCards();
  private readonly circuitCards: readonly Card[] = [...this.details.cards, this.outputsCard];
  private readonly nothing: HTMLElement = note('There is no output with a function to analyse.');
  private output: string | undefined;

  constructor(private readonly host: Host<LogicService>) {
    const limits = TIME_LIMITS.map((seconds) => ({ value: String(seconds), label: `${seconds} s` }));
    this.outputList = new Choice(host.project, 'output', 'Output');
    this.timeLimit = new Choice(host.project, 'timeout', 'Time limit', limits);
    const controls = [this.outputButtons, this.outputList.element, this.size, this.timeLimit.element];
    this.toolbar = h(
      'div',
      { class: 'toolbar' },
      ...controls,
      menu('Download', () => this.downloads()),
    );
    const cards = [this.cellsCard, ...this.circuitCards].map(({ element }) => element);
    this.element = h('div', { class: 'cards' }, ...cards, this.nothing);
    for (const element of [this.cellsCard.element, this.outputButtons, this.nothing]) element.hidden = true;
  }

  async update(call: Call<LogicService>): Promise<void> {
    const { project, source } = this.host;
    for (const card of this.circuitCards) card.expire();
    const library = await call('Reading', 'open', project.files, Number(this.timeLimit.value));
    this.cellsCard.element.hidden = !library;
    const cell = library ? this.showCells(library) : '';
    const circuit = cell === undefined ? undefined : await call('Reading', 'circuit', cell);
    source.report(circuit?.warnings ?? []);
    this.size.textContent = this.size.title = circuit ? sizeOf(circuit.summary) : '';
    this.offerOutputs(circuit?.outputs ?? []);
    if (this.output === undefined) return;
    await this.details.update(call, this.output);
    this.showOutputs(await call('Proving the symmetries of every output', 'allOutputs'));
  }

  /** Gives the cell to analyse, unless its function is unknown. */
  private showCells({ library, cells }: LibraryPins): string | undefined {
    const { project } = this.host;
    const swappable = cells.filter(({ order }) => order !== '1');
    const chosen = cells.find(({ name }) => name === project.text('cell')) ?? swappable.at(0) ?? cells.at(0);
    this.cellsCard.show(
      `${library}: ${counted(cells.length, 'cell')}, ${withCommas(swappable.length)} with pins to swap`,
      this.cells.element,
    );
    this.cells.show(['Cell', 'Type', 'Order', 'Group', 'Classes'], cells, (cell) => ({
      current: cell === chosen,
      cells: [
        this.link('cell', cell.name),
        cell.type,
        `${cell.exact ? '' : '≥ '}${cell.order}`,
        cell.structure,
        cell.classes.map(braced).join(' '),
      ],
    }));
    return chosen?.type === 'undescribed' ? undefined : chosen?.name;
  }

  private offerOutputs(names: readonly string[]): void {
    const { project } = this.host;
    const output = names.find((name) => name === project.text('output')) ?? names.at(0);
    this.output = output;
    const offered = names
      .filter((name, i) => i < MOST_LISTED || name === output)
      .map((name) => ({ value: name, label: name }));
    const few = names.join('...').length <= BUTTON_ROOM;
    fill(this.outputButtons, ...segments(few ? offered : [], output ?? '', (name) => project.set({ output: name })));
    this.outputList.offer(few ? [] : offered);
    this.outputButtons.hidden = !few || output === undefined;
    this.nothing.hidden = output !== undefined;
    for (const { element } of this.circuitCards) element.hidden = output === undefined;
  }

  private showOutputs({ outputs, undecided }: Symmetries): void {
    this.outputsCard.show(
      undecided > 0 ? `${withCommas(undecided)} undecided` : 'every pair decided',
      this.outputs.element,
    );
    this.outputs.show(['Output', 'Inputs', 'Classes'], outputs, ({ name, support, classes, undecided: open }) => ({
      current: name === this.output,
      cells: [
        this.link('output', name),
        support.length,
        [...classes.map(braced), ...(open > 0 ? ['(not all decided)'] : [])].join(' '),
      ],
    }));
  }

  private link(setting: string, name: string): HTMLElement {
    return button(name, () => this.host.project.set({ [setting]: name }), { class: 'link', 'data-key': name });
  }

  private downloads(): (MenuItem | string)[] {
    const item = (label: string, product: Product): MenuItem => ({
      label,
      action: () => this.host.deliver((call) => call('Writing', 'product', product)),
    });
    const library = [item('Swappable pins as CSV', 'pins.csv'), item('Swappable pins as JSON', 'pins.json')];
    const circuit = [
      item('This output as text', 'output.txt'),
      item('This output as JSON', 'output.json'),
      item('All symmetries as text', 'symmetry.txt'),
      item('All symmetries as JSON', 'symmetry.json'),
      item('Decomposed circuit as Verilog', 'decomposed.v'),
      item('Decomposed circuit as BLIF', 'decomposed.blif'),
    ];
    return [...(this.cellsCard.element.hidden ? [] : library), ...(this.output === undefined ? [] : circuit)];
  }
}

export function open(): Promise<Frame> {
  return openFrame<LogicService>('logic', EXAMPLES, (host) => new LogicView(host));
}
