import { closing, type Token, textOf } from './tokens.js';

const NAME = /^[a-z_\\]/i;

/** The names that a module declares as arrays, which are those with a range after them. */
export function arrayNames(tokens: readonly Token[]): Set<string> {
  const names = new Set<string>();
  let declaring = false;
  for (const [at, { text }] of tokens.entries()) {
    if (/^(?:reg|logic|integer|bit|;|=|\))$/.test(text)) declaring = NAME.test(text);
    else if (declaring && NAME.test(text) && text !== 'signed' && tokens[at + 1]?.text === '[') names.add(text);
  }
  return names;
}

/** The index after the name at `at` and its selects. */
export function afterSelects(tokens: readonly Token[], at: number): number {
  let next = at + 1;
  while (tokens[next]?.text === '[') next = closing(tokens, next) + 1;
  return next;
}

/** The variables in a target. One that is selected by more than plain numbers counts as a whole. */
function partsOf(target: readonly Token[], arrays: ReadonlySet<string>): string[] {
  const parts: string[] = [];
  for (let at = 0; at < target.length; at++) {
    if (!NAME.test(target[at].text)) continue;
    const part = target.slice(at, afterSelects(target, at));
    const isFixed = part.slice(1).every(({ text }) => !NAME.test(text));
    if (!arrays.has(part[0].text)) parts.push(textOf(isFixed ? part : part.slice(0, 1)));
    at += part.length - 1;
  }
  return parts;
}

/** A statement that gives x to all that some statements assign, by the operator that they use. */
export function unknownsFor(tokens: readonly Token[], arrays: ReadonlySet<string>): string {
  const assignments = new Set<string>();
  for (let at = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (text === '(') at = closing(tokens, at);
    if (text !== '{' && !NAME.test(text)) continue;
    const end = text === '{' ? closing(tokens, at) + 1 : afterSelects(tokens, at);
    const operator = tokens[end]?.text;
    if (operator !== '=' && operator !== '<=') continue;
    for (const part of partsOf(tokens.slice(at, end), arrays)) assignments.add(`${part} ${operator} 'bx;`);
    while (at < tokens.length && tokens[at].text !== ';') at++;
  }
  return `begin ${[...assignments].join(' ')} end`;
}
