import { counted } from '../../base/text.js';
import { Card, cardsIn, verdict } from '../ui/card.js';
import { textField } from '../ui/controls.js';
import { button, h } from '../ui/dom.js';
import { download } from '../ui/download.js';
import type { Host } from '../ui/frame.js';
import { Table } from '../ui/table.js';
import type { Call, Ending } from '../work/runner.js';
import { plotGrid } from './plots.js';
import type { DataflowService } from './service.js';
import { SWEEP_DEFAULTS } from './settings.js';
import type { Sweep } from './sweep.js';

const ROWS_SHOWN = 500;

function outcome({ agree, results, rows, failures }: Sweep): string {
  const failed = failures > 0 ? `; ${counted(failures, 'run')} failed` : '';
  if (results.length === 0) return 'No run finished.';
  if (!agree) return `The results differ: ${results.slice(0, 3).join('; ')}${failed}.`;
  return `${counted(rows.length - failures, 'run')}, each with the result ${results[0]}${failed}.`;
}

/** Runs the program on every machine, over lists of sizes, and plots the outcome. */
export class ComparePage {
  readonly controls: HTMLElement;
  readonly element: HTMLElement;
  private readonly plots: Card = new Card('Comparison', 'wide');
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
        () =>
          this.shown && !this.runs.expired && download({ name: `comparison.${format}`, content: this.shown[format] }),
      );
    this.runs = new Card('Runs', 'wide', save('csv'), save('json'));
    this.element = h('div', { class: 'cards' }, this.plots.element, this.runs.element);
  }

  async update(call: Call<DataflowService>): Promise<Ending | undefined> {
    for (const card of cardsIn(this.element)) card.expire();
    const sweep = await call('Comparing the machines', 'compare', this.host.project.workspace.settings);
    this.shown = sweep;
    this.host.source.report(sweep.problems);
    const sound = sweep.agree && sweep.failures === 0;
    this.plots.show(
      '',
      verdict(sound ? 'good' : 'bad', sound ? 'All agree.' : 'Failed.', outcome(sweep)),
      plotGrid(sweep.plots),
    );
    this.runs.show('', this.table.element);
    this.table.show(
      sweep.columns,
      sweep.rows.slice(0, ROWS_SHOWN).map((cells) => ({ cells })),
      sweep.rows.length,
    );
    return sound ? undefined : { state: 'failed', message: outcome(sweep) };
  }
}
