import { type Child, fill, h } from './dom.js';

/** One titled part of the results. */
export class Card {
  readonly element: HTMLElement;
  readonly body: HTMLElement = h('div', { class: 'card-body' });
  private readonly caption: HTMLElement = h('span', { class: 'caption' });

  /** `style` is a class, such as `wide` for a card that takes a whole row. */
  constructor(title: string, style: string = '', ...tools: Child[]) {
    const heading = h('header', {}, h('h3', {}, title), this.caption, h('span', { class: 'tools' }, ...tools));
    this.element = h('section', { class: `card ${style}`, 'aria-label': title }, heading, this.body);
  }

  /** Dims what is shown, which is about to be replaced. */
  expire(): void {
    this.element.ariaBusy = 'true';
  }

  show(caption: string, ...content: Child[]): void {
    this.element.ariaBusy = null;
    this.caption.textContent = caption;
    const children = content.filter((child) => child !== false && child !== undefined);
    // Putting an element back would lose how far it is scrolled.
    const kept = this.body.childNodes;
    if (children.length !== kept.length || children.some((child, i) => child !== kept[i])) fill(this.body, ...children);
  }
}

/** Figures, each under its name. */
export function facts(entries: Readonly<Record<string, Child>>, style: 'figures' | 'listed' = 'figures'): HTMLElement {
  const given = Object.entries(entries).filter(([, value]) => value !== undefined && value !== false);
  return h(
    'dl',
    { class: style },
    ...given.map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))),
  );
}
