// Controls that show and change one setting of a project.
import type { Project } from '../state/project.js';
import { TIME_LIMITS } from '../work/protocol.js';
import { button, fill, h } from './dom.js';

export interface Option {
  readonly value: string;
  readonly label: string;
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  control.ariaLabel = label;
  return h('label', { class: 'field' }, h('span', {}, label), control);
}

/** One of several values. If the setting is none of them, `usual` holds, or else the first. */
export class Choice {
  readonly element: HTMLElement;
  private readonly select: HTMLSelectElement;
  private offered: readonly Option[] = [];

  constructor(
    private readonly project: Project,
    private readonly setting: string,
    label: string,
    offered: readonly Option[] = [],
    public usual?: string,
  ) {
    this.select = h('select', { onchange: () => project.set({ [setting]: this.select.value }) });
    this.element = labelled(label, this.select);
    project.subscribe(() => this.offer(this.offered));
    this.offer(offered);
  }

  get value(): string {
    return this.select.value;
  }

  offer(offered: readonly Option[]): void {
    // Replacing the options would close the list while the user is choosing from it.
    if (offered !== this.offered && JSON.stringify(offered) !== JSON.stringify(this.offered)) {
      this.select.replaceChildren();
      for (const { value, label } of offered) this.select.add(new Option(label, value));
    }
    this.offered = offered;
    const positions = [this.project.text(this.setting), this.usual].map((wanted) =>
      offered.findIndex(({ value }) => value === wanted),
    );
    this.select.selectedIndex = positions.find((position) => position >= 0) ?? 0;
    this.element.hidden = offered.length === 0;
  }
}

export function timeLimit(project: Project): HTMLElement {
  const limits = TIME_LIMITS.map((seconds) => ({ value: String(seconds), label: `${seconds} s` }));
  return new Choice(project, 'timeout', 'Time limit', limits).element;
}

/** A line of text, which takes effect on Enter or on leaving it. */
export function textField(
  project: Project,
  setting: string,
  label: string,
  { placeholder = '', size = 4 } = {},
): HTMLElement {
  const onchange = (): void => project.set({ [setting]: input.value.trim() });
  const input = h('input', { placeholder, size, spellcheck: 'false', value: project.text(setting), onchange });
  project.subscribe((change) => {
    if (change === 'all' || document.activeElement !== input) input.value = project.text(setting);
  });
  return labelled(label, input);
}

/** A box that sets its setting to `yes`. */
export function checkField(project: Project, setting: string, label: string): HTMLElement {
  const onchange = (): void => project.set({ [setting]: input.checked ? 'yes' : '' });
  const input = h('input', { type: 'checkbox', checked: project.text(setting) === 'yes', onchange });
  project.subscribe(() => {
    input.checked = project.text(setting) === 'yes';
  });
  return h('label', { class: 'field' }, input, h('span', {}, label));
}

/** A row of buttons of which one is pressed. */
export function segments(offered: readonly Option[], chosen: string, choose: (value: string) => void): HTMLElement[] {
  return offered.map(({ value, label }) =>
    button(label, () => choose(value), { 'aria-pressed': String(value === chosen), 'data-key': value }),
  );
}

export interface Page {
  readonly label: string;
  readonly element: HTMLElement;
}

/** Shows one of several pages, and keeps the choice in a setting. */
export class Pages<Name extends string> {
  readonly bar: HTMLElement = h('div', { class: 'segments', role: 'group', 'aria-label': 'Pages' });

  constructor(
    private readonly project: Project,
    private readonly setting: string,
    private readonly pages: Readonly<Record<Name, Page>>,
  ) {
    project.subscribe(() => this.show());
    this.show();
  }

  get current(): Name {
    const names = Object.keys(this.pages) as Name[];
    return names.find((name) => name === this.project.text(this.setting)) ?? names[0];
  }

  private show(): void {
    const entries = Object.entries<Page>(this.pages);
    if (this.bar.dataset.page === this.current) return;
    this.bar.dataset.page = this.current;
    for (const [name, { element }] of entries) element.hidden = name !== this.current;
    const offered = entries.map(([value, { label }]) => ({ value, label }));
    fill(this.bar, ...segments(offered, this.current, (page) => this.project.set({ [this.setting]: page })));
  }
}
