import { button, h } from './dom.js';

export interface MenuItem {
  readonly label: string;
  readonly action: () => unknown;
}

/** A button that opens a box beneath itself. The browser closes the box on Escape, or on a click elsewhere. */
export function dropdown(label: string, box: HTMLElement, onOpen?: () => void): HTMLElement {
  box.popover = 'auto';
  box.classList.add('dropdown');
  const opener = button(label, () => {}, { class: 'opener' });
  opener.popoverTargetElement = box;
  box.addEventListener('beforetoggle', (event) => {
    if (event.newState !== 'open') return;
    onOpen?.();
    const { left, right, bottom } = opener.getBoundingClientRect();
    const leftward = left > innerWidth / 2;
    box.style.inset = `${bottom + 4}px ${leftward ? `${innerWidth - right}px auto auto` : `auto auto ${left}px`}`;
    box.style.maxHeight = `${innerHeight - bottom - 16}px`;
  });
  return h('span', {}, opener, box);
}

/** A list of actions, made afresh each time that it opens. A string among them is a heading. */
export function menu(label: string, items: () => readonly (MenuItem | string)[]): HTMLElement {
  const box = h('div', { class: 'menu' });
  const entry = (item: MenuItem | string): HTMLElement =>
    typeof item === 'string'
      ? h('h4', {}, item)
      : button(item.label, () => {
          box.hidePopover();
          item.action();
        });
  const element = dropdown(label, box, () => box.replaceChildren(...items().map(entry)));
  element.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !box.matches(':popover-open')) return;
    event.preventDefault();
    const buttons = [...box.querySelectorAll('button')];
    buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
  });
  return element;
}
