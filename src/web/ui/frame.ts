// What the three views share: the source on one side, the results on the other, and a worker between them.
import { Project } from '../state/project.js';
import type { Example } from '../state/workspace.js';
import type { Download, Problem, ServiceName } from '../work/protocol.js';
import { type Call, type Job, Runner } from '../work/runner.js';
import { h } from './dom.js';
import { download } from './download.js';
import { openFiles } from './file-menus.js';
import { notifyFailure, notifyProblem } from './notices.js';
import { SourcePane } from './source-pane.js';
import { StatusBar } from './status-bar.js';
import type { Transport } from './transport.js';

/** What a view is given. */
export interface Host<S> {
  readonly project: Project;
  readonly source: SourcePane;
  /** Has the worker make a file, and hands it to the user. */
  deliver(make: (call: Call<S>) => Promise<Download>): void;
}

export interface View<S> {
  readonly toolbar: HTMLElement;
  readonly element: HTMLElement;
  /** Present if the view has a clock. */
  readonly transport?: Transport;
  /** Brings the results up to date with the project. */
  update(call: Call<S>): Promise<void>;
}

/** What the page's shell sees of a view. */
export interface Frame {
  readonly element: HTMLElement;
  readonly project: Project;
  refresh(): void;
  leave(): void;
  openFiles(files: readonly File[]): void;
  handleKey(event: KeyboardEvent): void;
}

const TYPING_PAUSE_MS = 300;

class ViewFrame<S> implements Frame, Host<S> {
  readonly element: HTMLElement;
  readonly source: SourcePane;
  private readonly status: StatusBar;
  private readonly runner: Runner<S>;
  private readonly view: View<S>;
  private typing: number | undefined;
  private delivering = false;
  /** Whether the results on show, if any, belong to files that are no longer open. */
  private foreign = true;

  constructor(
    service: ServiceName,
    readonly project: Project,
    create: (host: Host<S>) => View<S>,
  ) {
    this.source = new SourcePane(project);
    this.status = new StatusBar(
      () => this.runner.cancel(),
      () => this.refresh(),
    );
    this.runner = new Runner(service, {
      working: (label) => this.status.working(label),
      progressed: (done, total) => this.status.progressed(done, total),
      finished: () => this.finished(),
      failed: (problems) => this.failed(problems),
      cancelled: () => this.halt('cancelled', 'Cancelled.'),
    });
    this.view = create(this);
    const results = h('section', { class: 'results', 'aria-label': 'Results' }, this.view.toolbar, this.view.element);
    this.element = h('div', { class: `frame ${service}` }, this.source.element, results, this.status.element);
    project.subscribe((change) => {
      if (change === 'all') this.foreign = true;
      if (change !== 'settings') this.view.transport?.pause();
      if (change === 'text') this.refreshAfterTyping();
      else if (this.element.isConnected) this.refresh();
    });
  }

  refresh(): void {
    this.start((call) => this.view.update(call));
  }

  leave(): void {
    this.view.transport?.pause();
  }

  openFiles(files: readonly File[]): void {
    openFiles(this.project, files);
  }

  deliver(make: (call: Call<S>) => Promise<Download>): void {
    this.view.transport?.pause();
    this.start(async (call) => {
      await this.view.update(call);
      this.delivering = true;
      download(await make(call));
    });
  }

  handleKey(event: KeyboardEvent): void {
    if (event.key === 'Escape' && !document.querySelector(':popover-open')) {
      this.view.transport?.pause();
      // In the editor, Escape also closes the search and the completions.
      if (!this.source.element.contains(document.activeElement)) this.runner.cancel();
    }
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    if (this.view.transport) this.view.transport.step(event.shiftKey ? -1 : 1);
    else this.refresh();
  }

  private start(job: Job<S>): void {
    clearTimeout(this.typing);
    this.typing = undefined;
    this.runner.start((call) => {
      this.delivering = false;
      this.view.element.classList.remove('stale', 'void');
      return job(call);
    });
  }

  private refreshAfterTyping(): void {
    clearTimeout(this.typing);
    this.status.working('Reading');
    this.typing = window.setTimeout(() => this.refresh(), TYPING_PAUSE_MS);
  }

  private finished(): void {
    this.foreign = false;
    if (this.typing === undefined) this.status.rest('ready', 'Ready');
    this.view.transport?.arrived();
  }

  /** The last good results stay, dimmed, while the user mends the source. */
  private failed(problems: readonly Problem[]): void {
    const problem = problems.find(({ severity }) => severity === 'error') ?? problems[0];
    if (this.delivering) {
      notifyProblem(problem);
      this.finished();
      return;
    }
    this.source.report(problems);
    this.view.element.classList.add(this.foreign ? 'void' : 'stale');
    this.halt('failed', `Error: ${problem.message}`);
  }

  private halt(state: 'failed' | 'cancelled', message: string): void {
    this.view.transport?.abandon();
    this.status.rest(state, message);
  }
}

export async function openFrame<S>(
  name: ServiceName,
  examples: readonly Example[],
  create: (host: Host<S>) => View<S>,
): Promise<Frame> {
  const project = new Project(name, examples, notifyFailure);
  await project.restore();
  return new ViewFrame(name, project, create);
}
