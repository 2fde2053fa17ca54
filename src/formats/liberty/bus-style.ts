import type { Group } from './syntax.js';

/** Rewrites the names of a cell's bus pins in a text to the form `A[3]` or `A[3:0]`. */
export type Respell = (text: string) => string;

const literal = (text: string): string => text.replace(/\W/g, '\\$&');

/** `style` is the library's `bus_naming_style`, such as `%s<%d>`. */
export function respeller(cell: Group, style: string | undefined): Respell {
  const buses = cell.groups.filter(({ type }) => type === 'bus').flatMap(({ names }) => names);
  const [, before, between, after] = /^(.*)%s(.*)%d(.*)$/.exec(style ?? '') ?? [];
  if (buses.length === 0 || before === undefined || style === '%s[%d]') return (text) => text;
  const name = `${literal(before)}(${buses.map(literal).join('|')})${literal(between)}(\\d+(?::\\d+)?)${literal(after)}`;
  const pattern = new RegExp(`(?<![\\w$])${name}(?![\\w$])`, 'g');
  return (text) => text.replace(pattern, '$1[$2]');
}
