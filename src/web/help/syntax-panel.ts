import { fill, h } from '../ui/dom.js';
import { SYNTAX } from './syntax.js';

/** Under the editor: the language in which the file is read, which opens to a short reference. */
export class SyntaxPanel {
  readonly element: HTMLDetailsElement;
  private readonly language: HTMLElement = h('span', { class: 'caption' });
  private readonly body: HTMLElement = h('div', { tabindex: 0, role: 'group', 'aria-label': 'Syntax reference' });
  private shown = '';

  constructor() {
    this.element = h('details', { class: 'syntax' }, h('summary', {}, 'Syntax', this.language), this.body);
  }

  show(name: string, blank: boolean): void {
    const { title, page, sample, notes = [] } = SYNTAX[name] ?? { title: name, page: 'formats' };
    this.language.textContent = blank ? title : `read as ${title}`;
    if (name === this.shown) return;
    this.shown = name;
    const rows = notes.map(([written, meaning]) =>
      h('div', {}, h('dt', {}, h('code', {}, written)), h('dd', {}, meaning)),
    );
    fill(
      this.body,
      sample && h('pre', {}, sample),
      rows.length > 0 && h('dl', {}, ...rows),
      h('a', { href: `#help/${page}` }, `${title} in the manual`),
    );
  }
}
