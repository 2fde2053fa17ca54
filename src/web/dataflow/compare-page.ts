import { counted } from '../../base/text.js';
import { Card } from '../ui/card.js';
import { textField } from '../ui/controls.js';
import { button, fill, h, note } from '../ui/dom.js';
import { download } from '../ui/download.js';
import type { Host } from '../ui/frame.js';
import { Picture } from '../ui/picture.js';
import { Table } from '../ui/table.js';
import type { Call } from '../work/runner.js';
import type { DataflowService } from './service.js';
import { SWEEP_DEFAULTS } from './settings.js';
import type { Sweep } from './sweep.js';

const ROWS_SHOWN = 500;

function verdict({ agree, results, rows, failures }: Sweep): string {
  const failed = failures > 0 ? `; ${counted(failures, 'run')} failed` : '';
  if (results.length === 0) return 'No run finished.';
  if (!agree) return `The results differ: ${results.slice(0, 3).join('; ')}${failed}.`;
  return `${counted(rows.length - failures, 'run')}, each with the result ${results[0]}${failed}.`;
}

/** Runs the program on every machine, over lists of sizes, and plots the outcome. */
export class ComparePage {
  readonly controls: HTMLElement;
  readonly element: HTMLElement;
  private readonly summary: HTMLElement = h('div', { class: 'wide verdict' });
  private readonly plots: HTMLElement = h('div', { class: 'cards wide' });
  private readonly table: Table = new Table('runs');
  private readonly runs: Card;
  private shown: Sweep | undefined;

  constructor(private readonly host: Host<DataflowService>) {
    const list = (setting: keyof typeof SWEEP_DEFAULTS, label: string): HTMLElement =>
      textField(host.project, setting, label, { placeholder: SWEEP_DEFAULTS[setting] || 'auto', size: 12 });
    this.controls = h(
      'div',
      { class: 'row whole' },
      list('compare.pes', 'Processors'),
      list('compare.latencies', 'Latencies'),
      list('compare.bounds', 'Loop bounds'),
    );
    const save = (format: 'csv' | 'json'): HTMLElement =>
      button(
        format.toUpperCase(),
        () => this.shown && download({ name: `comparison.${format}`, content: this.shown[format] }),
      );
    this.runs = new Card('Runs', 'wide', save('csv'), save('json'));
    this.element = h('div', { class: 'cards' }, this.summary, this.plots, this.runs.element);
  }

  async update(call: Call<DataflowService>): Promise<void> {
    this.element.ariaBusy = 'true';
    const sweep = await call('Comparing the machines', 'compare', this.host.project.workspace.settings);
    this.element.ariaBusy = null;
    this.shown = sweep;
    this.host.source.report(sweep.problems);
    const plots = sweep.plots.map(({ name, svg }) => {
      const picture = new Picture(`the ${name} plot`);
      return h('div', { class: 'card padded plot' }, picture.show(svg, name), picture.saveTool());
    });
    fill(this.summary, note(verdict(sweep)));
    fill(this.plots, ...plots);
    this.runs.show('', this.table.element);
    this.table.show(
      sweep.columns,
      sweep.rows.slice(0, ROWS_SHOWN).map((cells) => ({ cells })),
      sweep.rows.length,
    );
  }
}
