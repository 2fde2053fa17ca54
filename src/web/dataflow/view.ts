import { Card } from '../ui/card.js';
import { Choice, Pages, textField } from '../ui/controls.js';
import { button, h } from '../ui/dom.js';
import { download } from '../ui/download.js';
import { type Frame, type Host, openFrame, type View } from '../ui/frame.js';
import { Transport } from '../ui/transport.js';
import type { Call } from '../work/runner.js';
import { ComparePage } from './compare-page.js';
import { EXAMPLES } from './examples.js';
import { GraphCard } from './graph-card.js';
import { MachineControls } from './machine-controls.js';
import type { DataflowService, ProgramFacts } from './service.js';
import { StateCards } from './state-cards.js';

/** A browser is slow to lay out more text than this; the download has it all. */
const LISTING_LENGTH = 200_000;

class DataflowView implements View<DataflowService> {
  readonly toolbar: HTMLElement;
  readonly element: HTMLElement;
  readonly transport: Transport;
  private readonly pages: Pages<'run' | 'compare' | 'code'>;
  private readonly controls: MachineControls;
  private readonly processor: Choice;
  private readonly stepping: HTMLElement;
  private readonly graph: GraphCard;
  private readonly state: StateCards;
  private readonly compare: ComparePage;
  private readonly codeCard: Card;
  private code = '';
  /** The cycle at which the run that is shown has ended, if it has. */
  private end: number | undefined;

  constructor(private readonly host: Host<DataflowService>) {
    const { project, source } = host;
    this.transport = new Transport(
      project,
      button('Finish', () => this.transport.go(Number.POSITIVE_INFINITY)),
    );
    this.controls = new MachineControls(project);
    this.processor = new Choice(project, 'pe', 'Inspect');
    this.graph = new GraphCard(host);
    this.state = new StateCards(source);
    this.compare = new ComparePage(host);
    this.codeCard = new Card(
      'Machine code',
      '',
      button('Download', () => download({ name: 'listing.txt', content: this.code })),
    );
    const run = h(
      'div',
      { class: 'cards machine' },
      this.state.figures.element,
      this.state.pipelines,
      this.graph.element,
      this.state.tables,
    );
    this.pages = new Pages(project, {
      run: { label: 'Run', element: run },
      compare: { label: 'Compare', element: this.compare.element },
      code: { label: 'Code', element: this.codeCard.element },
    });
    this.stepping = h('div', { class: 'row whole' }, this.transport.element, this.processor.element);
    const args = textField(project, 'args', 'Arguments', { size: 8 });
    args.classList.add('growing');
    this.toolbar = h(
      'div',
      { class: 'toolbar' },
      this.pages.bar,
      args,
      this.controls.element,
      this.stepping,
      this.compare.controls,
    );
    this.element = h('div', {}, run, this.compare.element, this.codeCard.element);
    project.subscribe((change) => {
      if (change === 'all') this.end = undefined;
    });
  }

  async update(call: Call<DataflowService>): Promise<void> {
    const { project, source } = this.host;
    const page = this.pages.current;
    this.stepping.hidden = page !== 'run';
    this.compare.controls.hidden = page !== 'compare';
    this.controls.element.hidden = page === 'compare';
    const program = await call('Compiling', 'open', project.files, project.text('machine'));
    this.controls.show(program);
    if (page === 'run') return this.showRun(call, program);
    this.transport.pause();
    source.markRunning([]);
    return page === 'compare' ? this.compare.update(call) : this.showCode(call);
  }

  private async showRun(call: Call<DataflowService>, program: ProgramFacts): Promise<void> {
    const { project, source } = this.host;
    // Whoever has run to the end wants to see the end of the edited program, or of the next machine, too.
    const wanted = this.transport.cycle === this.end ? Number.MAX_SAFE_INTEGER : this.transport.cycle;
    const snapshot = await call('Running', 'snapshot', project.workspace.settings, wanted, project.count('pe') ?? 0);
    const { cycle, result, problems, statistics, happenings } = snapshot;
    this.end = result !== undefined || problems.length > 0 ? cycle : undefined;
    this.transport.showing(cycle, this.end !== undefined);
    const processors = Array.from({ length: statistics.pes ?? 1 }, (_, pe) => ({
      value: String(pe),
      label: `processor ${pe}`,
    }));
    this.processor.offer(processors.length > 1 ? processors : []);
    source.report(problems);
    this.state.show(snapshot);
    await this.graph.update(call, program, happenings, this.transport.frameMs);
  }

  private async showCode(call: Call<DataflowService>): Promise<void> {
    this.code = await call('Translating', 'listing');
    this.host.source.report([]);
    const caption = this.code.length > LISTING_LENGTH ? 'the beginning; the download has it all' : '';
    this.codeCard.show(caption, h('pre', { class: 'listing', tabindex: 0 }, this.code.slice(0, LISTING_LENGTH)));
  }
}

export function open(): Promise<Frame> {
  return openFrame<DataflowService>('dataflow', EXAMPLES, (host) => new DataflowView(host));
}
