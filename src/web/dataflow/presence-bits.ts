import { h } from '../ui/dom.js';

const PRESENCE: Readonly<Record<string, string>> = { F: 'full', W: 'waiting', D: 'deferred' };

/** A square for each word of a frame, from the machine's letters. */
export function presenceBits(letters: string): HTMLElement {
  const square = (letter: string, word: number): HTMLElement =>
    h('i', { class: PRESENCE[letter], title: `word ${word + 1}: ${PRESENCE[letter] ?? 'empty'}` });
  return h('span', { class: 'presence', role: 'img', 'aria-label': letters }, ...[...letters].map(square));
}
