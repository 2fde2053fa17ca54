import type { Panel } from '../../dataflow/runtime/machine.js';
import { nthColour } from '../../report/drawing.js';
import { h } from '../ui/dom.js';

/** A panel with a row for each stage. */
export function isPipeline({ columns }: Panel): boolean {
  return columns[0] === 'stage';
}

function hashOf(text: string): number {
  return [...text].reduce((hash, character) => (31 * hash + character.charCodeAt(0)) % 9973, 0);
}

const PRESENCE: Readonly<Record<string, string>> = { F: 'full', W: 'waiting', D: 'deferred' };

/** A square for each word of a frame, from the machine's letters. */
export function presenceBits(letters: string): HTMLElement {
  const square = (letter: string, word: number): HTMLElement =>
    h('i', { class: PRESENCE[letter], title: `word ${word + 1}: ${PRESENCE[letter] ?? 'empty'}` });
  return h('span', { class: 'presence', role: 'img', 'aria-label': letters }, ...[...letters].map(square));
}

/** The stages from left to right. A token keeps its colour, so that the eye can follow it from one to the next. */
export function pipelineStrip({ columns, rows }: Panel): HTMLElement {
  const tokenColumn = columns.indexOf('token');
  const stage = (cells: readonly string[]): HTMLElement => {
    const token = cells[tokenColumn] || 'idle';
    const others = columns.flatMap((name, i) =>
      i === 0 || i === tokenColumn || !cells[i] ? [] : `${name} ${cells[i]}`,
    );
    const style = token !== 'idle' && `--colour: ${nthColour(hashOf(token), 0.55)}`;
    const content = h('div', { style }, h('span', {}, token), h('small', {}, others.join('; ')));
    return h('li', {}, h('b', {}, cells[0]), content);
  };
  return h('ol', { class: 'pipeline' }, ...rows.map(stage));
}
