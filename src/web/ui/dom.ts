// Elements are built here and never from markup, so a user's names can only ever be text.

export type Child = Node | string | false | undefined;
type Attribute = string | number | boolean | undefined | ((event: never) => unknown);

function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

/** An element. A function is a listener, as in `onclick`; an attribute that is false or undefined is left out. */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Readonly<Record<string, Attribute>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...present(children));
  return element;
}

/** Replaces an element's content. The keyboard's focus passes to the new control that has the same `data-key`. */
export function fill(parent: HTMLElement, ...children: Child[]): void {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && parent.contains(focused) ? focused.dataset.key : undefined;
  parent.replaceChildren(...present(children));
  if (key === undefined) return;
  parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

export function button(
  label: string,
  action: () => unknown,
  attributes: Readonly<Record<string, Attribute>> = {},
): HTMLButtonElement {
  return h('button', { type: 'button', onclick: action, ...attributes }, label);
}

/** A button that shows only a sign. */
export function signButton(sign: string, label: string, action: () => unknown): HTMLButtonElement {
  return button(sign, action, { class: 'quiet', 'aria-label': label, title: label });
}

export function note(text: string): HTMLElement {
  return h('p', { class: 'note' }, text);
}

/** Scrolls one box, and nothing around it, so that `item` is in sight, and `margin` clear of a fixed heading. */
export function bringIntoView(box: Element, item: Element, margin: number = 32): void {
  const [outer, inner] = [box.getBoundingClientRect(), item.getBoundingClientRect()];
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom) {
    box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
  if (inner.width < outer.width && (inner.left < outer.left || inner.right > outer.right)) {
    box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}

/** An element of `index.html`. */
export function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

let pending = 0;

/** Marks the page as busy until something that the user asked for, such as opening a project, is over. */
export async function whileBusy<T>(work: T | Promise<T>): Promise<T> {
  document.body.toggleAttribute('data-busy', ++pending > 0);
  try {
    return await work;
  } finally {
    document.body.toggleAttribute('data-busy', --pending > 0);
  }
}
