import { counted } from '../../base/text.js';
import type { Change, Project } from '../state/project.js';
import type { SourceFile } from '../state/workspace.js';
import type { Place, Problem } from '../work/protocol.js';
import { segments } from './controls.js';
import { button, fill, h, note } from './dom.js';
import { Editor } from './editor.js';
import { type FileHost, fileMenus } from './file-menus.js';

const PROBLEMS_SHOWN = 50;

/** The files of a project: their tabs, the editor, and what is wrong with them. */
export class SourcePane implements FileHost {
  readonly element: HTMLElement;
  private readonly editor: Editor = new Editor((text) => this.edit(text));
  private readonly tabs: HTMLElement = h('div', { class: 'file-tabs', role: 'group', 'aria-label': 'Files' });
  private readonly list: HTMLElement = h('div', { class: 'problems', role: 'log', 'aria-label': 'Problems' });
  private name = '';
  private problems: readonly Problem[] = [];
  private running: readonly Place[] = [];

  constructor(readonly project: Project) {
    const toolbar = h('div', { class: 'toolbar' }, ...fileMenus(this));
    const parts = [toolbar, this.tabs, this.editor.element, this.list];
    this.element = h('section', { class: 'source', 'aria-label': 'Source' }, ...parts);
    project.subscribe((change) => this.follow(change));
    this.follow('all');
  }

  get shown(): SourceFile {
    return this.project.files.find(({ name }) => name === this.name) ?? this.project.files[0];
  }

  showFile(name: string): void {
    this.name = name;
    this.editor.show(this.shown);
    this.editor.markProblems(this.problems);
    this.editor.markRunning(this.running);
    const offered = this.project.files.map((file) => ({ value: file.name, label: file.name }));
    const tabs = segments(offered, this.shown.name, (chosen) => this.showFile(chosen));
    const faulty = new Set(
      this.problems.filter(({ severity }) => severity === 'error').map(({ place }) => place?.file),
    );
    for (const tab of tabs) tab.classList.toggle('faulty', faulty.has(tab.dataset.key));
    fill(this.tabs, ...tabs);
  }

  /** Puts the cursor on a place, if it lies in one of the user's files. */
  reveal(place: Place): void {
    if (!this.project.files.some(({ name }) => name === place.file)) return;
    this.showFile(place.file);
    this.editor.select(place);
  }

  report(problems: readonly Problem[]): void {
    if (problems.length + this.problems.length === 0) return;
    this.problems = problems;
    const hidden = problems.length - PROBLEMS_SHOWN;
    const lines = problems.slice(0, PROBLEMS_SHOWN).map((problem) => this.line(problem));
    fill(this.list, ...lines, hidden > 0 && note(`and ${counted(hidden, 'other')}`));
    this.showFile(this.name);
  }

  /** Highlights the lines that are being carried out. */
  markRunning(places: readonly Place[]): void {
    this.running = places;
    this.editor.markRunning(places);
  }

  private line({ severity, where, message, hint, place }: Problem): HTMLElement {
    const link = place && where ? button(where, () => this.reveal(place), { class: 'link' }) : where;
    return h(
      'p',
      { class: severity },
      h('b', {}, severity === 'info' ? 'note' : severity),
      link,
      ` ${message}`,
      hint && h('small', {}, hint),
    );
  }

  private edit(text: string): void {
    const { project, shown } = this;
    const files = project.files.map((file) => (file === shown ? { name: file.name, text } : file));
    project.setFiles(files, 'text');
  }

  private follow(change: Change): void {
    if (change !== 'all' && change !== 'files') return;
    this.editor.forget((name) => change === 'all' || !this.project.files.some((file) => file.name === name));
    this.running = [];
    this.report([]);
    this.showFile(change === 'all' ? '' : this.name);
  }
}
