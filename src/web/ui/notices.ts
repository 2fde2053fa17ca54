import { GatefoldError } from '../../base/errors.js';
import { type Child, h, signButton } from './dom.js';

const SHOWN_MS = 12_000;

export function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? '' : '.'}`;
}

/** Shows a message over the page for a while, in place of any before it. */
export function notify(text: string, extra?: Child): void {
  const dismiss = signButton('×', 'Dismiss', () => notice.remove());
  const notice = h('div', { class: 'notice' }, h('span', {}, text), extra, dismiss);
  document.querySelector('#notices')?.replaceChildren(notice);
  setTimeout(() => notice.contains(document.activeElement) || notice.remove(), SHOWN_MS);
}

export function notifyFailure(error: unknown): void {
  const hint = error instanceof GatefoldError ? error.diagnostics[0].hint : undefined;
  notify(sentence(`${error instanceof Error ? error.message : error}${hint ? `; ${hint}` : ''}`));
}
