import { explain, type Problem } from '../work/protocol.js';
import { type Child, h, signButton } from './dom.js';

const SHOWN_MS = 12_000;
const MOST_SHOWN = 3;

/** Shows a message over the page for a while. */
export function notify(text: string, extra?: Child): void {
  const dismiss = signButton('×', 'Dismiss', () => notice.remove());
  const notice = h('div', { class: 'notice' }, h('span', {}, text), extra, dismiss);
  const box = document.querySelector('#notices') as HTMLElement;
  const earlier = [...box.children].filter((other) => other.firstChild?.textContent !== text);
  box.replaceChildren(...earlier.slice(1 - MOST_SHOWN), notice);
  setTimeout(() => notice.contains(document.activeElement) || notice.remove(), SHOWN_MS);
}

export function notifyProblem({ message, hint }: Problem): void {
  notify(`Error: ${message}${hint ? `; ${hint}` : ''}`);
}

export function notifyFailure(error: unknown): undefined {
  notifyProblem(explain(error)[0]);
}
