import { Card } from '../ui/card.js';
import { Choice } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import type { Host } from '../ui/frame.js';
import type { Call } from '../work/runner.js';
import { plotGrid } from './plots.js';
import type { DataflowService } from './service.js';
import { EXPERIMENTS, type ExperimentName } from './settings.js';

/** Repeats one of the papers' experiments, on its own programs. */
export class ExperimentsPage {
  readonly choice: Choice;
  readonly card: Card = new Card('Experiment');

  constructor({ project }: Host<DataflowService>) {
    this.choice = new Choice(
      project,
      'experiment',
      'Repeat',
      Object.entries(EXPERIMENTS).map(([value, label]) => ({ value, label })),
    );
  }

  async update(call: Call<DataflowService>): Promise<undefined> {
    const name = this.choice.value as ExperimentName;
    this.card.expire();
    const { report, plots } = await call('Running the experiment', 'experiment', name);
    const about = h(
      'p',
      { class: 'explanation' },
      "This runs the experiment's own programs, and not the project's. ",
      h('a', { href: '#help/experiments' }, 'The manual'),
      ' says where Gatefold and the papers differ.',
    );
    this.card.show(EXPERIMENTS[name], h('pre', { class: 'listing', tabindex: 0 }, report), about, plotGrid(plots));
  }
}
