import { explain, type Problem } from '../work/protocol.js';
import { type Child, h, signButton } from './dom.js';

const SHOWN_MS = 12_000;

/** Shows a message over the page for a while, in place of any before it. */
export function notify(text: string, extra?: Child): void {
  const dismiss = signButton('×', 'Dismiss', () => notice.remove());
  const notice = h('div', { class: 'notice' }, h('span', {}, text), extra, dismiss);
  document.querySelector('#notices')?.replaceChildren(notice);
  setTimeout(() => notice.contains(document.activeElement) || notice.remove(), SHOWN_MS);
}

export function notifyProblem({ message, hint }: Problem): void {
  notify(`Error: ${message}${hint ? `; ${hint}` : ''}`);
}

export function notifyFailure(error: unknown): void {
  notifyProblem(explain(error)[0]);
}
