import { MACHINES } from '../../dataflow/machines.js';
import { machineName } from '../../report/machine-names.js';
import { isMicrocode, isProgram, mainProgram } from '../state/roles.js';
import type { SourceFile } from '../state/workspace.js';
import { Card } from '../ui/card.js';
import { Choice, Pages, textField } from '../ui/controls.js';
import { button, h } from '../ui/dom.js';
import { download } from '../ui/download.js';
import { noProgram } from '../ui/empty.js';
import { type Frame, type Host, type View, ViewFrame } from '../ui/frame.js';
import type { SourcePane } from '../ui/source-pane.js';
import { Transport } from '../ui/transport.js';
import type { Place, Problem } from '../work/protocol.js';
import type { Call, Ending } from '../work/runner.js';
import { ComparePage } from './compare-page.js';
import { DatapathCards } from './datapath-cards.js';
import { ExperimentsPage } from './experiments-page.js';
import { GraphCard } from './graph-card.js';
import { MachineControls } from './machine-controls.js';
import type { DataflowService, ProgramFacts } from './service.js';
import { lineRanges, parameterSetting } from './settings.js';
import { StateCards } from './state-cards.js';

/** A browser is slow to lay out more text than this; the download has it all. */
const LISTING_LENGTH = 200_000;

class DataflowView implements View<DataflowService> {
  readonly toolbar: HTMLElement;
  readonly element: HTMLElement;
  readonly transport: Transport;
  private readonly pages: Pages<'run' | 'compare' | 'code' | 'experiments'>;
  private readonly controls: MachineControls;
  private readonly processor: Choice;
  private readonly stepping: HTMLElement;
  private readonly graph: GraphCard;
  private readonly state: StateCards;
  private readonly datapath: DatapathCards;
  private readonly resume: HTMLElement;
  /** Set from a press of Continue until its run is started. */
  private continuing = false;
  /** The cycle on show. */
  private shown = 0;
  private readonly compare: ComparePage;
  private readonly experiments: ExperimentsPage;
  private readonly args: HTMLElement;
  private readonly codeCard: Card;
  private code = '';
  /** The cycle at which the run that is shown has ended, if it has. */
  private end: number | undefined;

  constructor(private readonly host: Host<DataflowService>) {
    const { project, source } = host;
    this.resume = button(
      'Continue',
      () => {
        this.continuing = true;
        this.transport.go(this.shown);
      },
      { title: 'Run to the next breakpoint. Click beside a line number to set one.' },
    );
    this.transport = new Transport(
      project,
      'dataflow.cycle',
      this.resume,
      button('Finish', () => this.transport.go(Number.POSITIVE_INFINITY)),
    );
    this.controls = new MachineControls(project);
    this.processor = new Choice(project, 'pe', 'Inspect');
    this.graph = new GraphCard(host);
    this.state = new StateCards(source);
    this.datapath = new DatapathCards(this.transport);
    this.compare = new ComparePage(host);
    this.experiments = new ExperimentsPage(host);
    this.codeCard = new Card(
      'Machine code',
      '',
      button('Download', () => download({ name: 'listing.txt', content: this.code })),
    );
    const run = h(
      'div',
      { class: 'cards machine' },
      this.state.figures.element,
      this.datapath.picture.element,
      this.datapath.chart.element,
      this.graph.element,
      this.state.happenings.card.element,
      this.state.tables,
    );
    this.pages = new Pages(project, 'dataflow.page', {
      run: { label: 'Run', element: run },
      compare: { label: 'Compare', element: this.compare.element },
      code: { label: 'Code', element: this.codeCard.element },
      experiments: { label: 'Experiments', element: this.experiments.card.element },
    });
    this.stepping = h('div', { class: 'row whole' }, this.transport.element, this.processor.element);
    const args = textField(project, 'args', 'Arguments', { size: 8 });
    args.classList.add('growing');
    this.args = args;
    this.toolbar = h(
      'div',
      { class: 'toolbar' },
      this.pages.bar,
      args,
      this.controls.element,
      this.stepping,
      this.compare.controls,
      this.experiments.choice.element,
    );
    this.element = h('div', {}, run, this.compare.element, this.codeCard.element, this.experiments.card.element);
    project.subscribe((change) => {
      if (change === 'all') this.end = undefined;
    });
  }

  decides(setting: string): boolean {
    const own = MACHINES.some(({ name }) => setting.startsWith(parameterSetting(name, '')));
    return own || ['args', 'machine', 'pes', 'latency', 'bound', 'order', 'placement', 'spread'].includes(setting);
  }

  async update(call: Call<DataflowService>): Promise<Ending | undefined> {
    const { project, source } = this.host;
    const main = mainProgram(project.files, project.text('program'));
    const files = main ? [main, ...project.files.filter(isMicrocode)] : [];
    const tops = project.files.filter(isProgram).map(({ name }) => ({ main: name, top: '' }));
    source.use(main && { kind: 'program', main: main.name, top: '', used: files.map(({ name }) => name), tops });
    const page = this.pages.current;
    this.stepping.hidden = page !== 'run';
    this.compare.controls.hidden = page !== 'compare';
    this.controls.element.hidden = page === 'compare' || page === 'experiments';
    this.args.hidden = page === 'experiments';
    this.experiments.choice.element.hidden = page !== 'experiments';
    if (page !== 'run') {
      this.transport.pause();
      source.markRunning([]);
    }
    if (page === 'experiments') return this.experiments.update(call);
    if (!main || main.text.trim() === '') {
      this.host.showInstead(...noProgram(source, main !== undefined));
      return undefined;
    }
    const program = await call('Compiling', 'open', files, project.text('machine'));
    this.controls.show(program);
    if (page === 'run') return this.showRun(call, program, main);
    return page === 'compare' ? this.compare.update(call) : this.showCode(call, program);
  }

  private async showRun(
    call: Call<DataflowService>,
    program: ProgramFacts,
    main: SourceFile,
  ): Promise<Ending | undefined> {
    const { project, source } = this.host;
    // Whoever has run to the end wants to see the end of the edited program, or of the next machine, too.
    const { settings } = project.workspace;
    const [pe, lines, continuing] = [project.count('pe') ?? 0, source.breakpoints, this.continuing];
    this.continuing = false;
    let wanted = continuing || this.transport.cycle === this.end ? Number.MAX_SAFE_INTEGER : this.transport.cycle;
    const watching = lines.length > 0 && (continuing || this.transport.playing);
    const stop = watching ? await call('Running', 'nextBreak', settings, pe, lines, this.shown, wanted) : undefined;
    wanted = stop ?? wanted;
    const snapshot = await call('Running', 'snapshot', settings, wanted, pe);
    const { cycle, result, problems, statistics, notes } = snapshot;
    const stepped = cycle === this.shown + 1;
    this.shown = cycle;
    this.end = result !== undefined || problems.length > 0 ? cycle : undefined;
    this.transport.showing(cycle, this.end !== undefined || stop !== undefined);
    const processors = Array.from({ length: statistics.pes ?? 1 }, (_, pe) => ({
      value: String(pe),
      label: `processor ${pe}`,
    }));
    this.processor.offer(processors.length > 1 ? processors : []);
    const ignored = notes.map((note): Problem => ({ severity: 'info', message: note.replace(/--set |--/g, '') }));
    source.report([...problems, ...program.warnings, ...ignored]);
    this.state.show(snapshot, program);
    this.datapath.show(snapshot, machineName(program.machine), stepped ? this.transport.frameMs : 0);
    const ranges = lineRanges(main.text, lines);
    const stops = ({ file, from }: Place): boolean =>
      file === main.name && ranges.some(([first, last]) => from >= first && from <= last);
    await this.graph.update(call, program, snapshot, stops, this.transport.frameMs);
    return problems.length > 0 ? { state: 'failed', message: `The run failed: ${problems[0].message}` } : undefined;
  }

  private async showCode(call: Call<DataflowService>, { warnings }: ProgramFacts): Promise<undefined> {
    this.code = await call('Translating', 'listing', this.host.project.workspace.settings);
    this.host.source.report(warnings);
    const caption = this.code.length > LISTING_LENGTH ? 'the beginning; the download has it all' : '';
    this.codeCard.show(caption, h('pre', { class: 'listing', tabindex: 0 }, this.code.slice(0, LISTING_LENGTH)));
  }
}

export function open(source: SourcePane): Frame {
  return new ViewFrame<DataflowService>('dataflow', source, (host) => new DataflowView(host));
}
