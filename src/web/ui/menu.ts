import { button, h, whileBusy } from './dom.js';
import { notifyFailure } from './notices.js';

export interface MenuItem {
  readonly label: string;
  readonly action: () => unknown;
  /** Small print at the right. */
  readonly detail?: string;
  readonly current?: boolean;
}

export type MenuItems = readonly (MenuItem | string)[];

const NARROW = 600;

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
    // On a phone the box takes the whole width.
    const side = innerWidth < NARROW ? 8 : leftward ? innerWidth - right : left;
    box.style.inset = `${bottom + 4}px ${leftward ? `${side}px auto auto` : `auto auto ${side}px`}`;
    box.style.maxWidth = `${Math.min(480, innerWidth - side - 8)}px`;
    box.style.maxHeight = `${innerHeight - bottom - 16}px`;
  });
  return h('span', {}, opener, box);
}

/** A list of actions, made afresh each time that it opens. A string among them is a heading. */
export function menu(label: string, items: () => MenuItems | Promise<MenuItems>): HTMLElement {
  const box = h('div', { class: 'menu' });
  const entry = (item: MenuItem | string): HTMLElement =>
    typeof item === 'string'
      ? h('p', { class: 'heading' }, item)
      : button(
          item.label,
          () => {
            box.hidePopover();
            whileBusy(item.action()).catch(notifyFailure);
          },
          {
            'data-detail': item.detail,
            'aria-label': item.detail && item.label,
            'aria-current': item.current && 'true',
          },
        );
  const element = dropdown(label, box, async () => {
    box.replaceChildren();
    box.replaceChildren(...(await items()).map(entry));
  });
  element.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !box.matches(':popover-open')) return;
    event.preventDefault();
    const buttons = [...box.querySelectorAll('button')];
    buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
  });
  return element;
}
