import type { Source } from '../../base/source.js';
import type { Aig, Literal } from '../../logic/aig.js';
import { type Attribute, libertyError } from './syntax.js';

/** Liberty ranks XOR above AND, unlike C. */
const PRECEDENCE: Readonly<Record<string, number | undefined>> = { '+': 1, '|': 1, '*': 2, '&': 2, '^': 3 };
const TOKEN = /\\"([^"\\]+)\\"|([\w.$]+(?:\[\d+(?::\d+)?\])?)|&&|\|\||[^\s\\]/g;
const HINT = "the operators are ! and ' for NOT, ^ for XOR, & * or a space for AND, and | or + for OR";

/** Builds a Liberty function in a graph. `lookUp` gives the value of the name at an offset of the source. */
export function buildFunction(
  source: Source,
  { value, at }: Attribute,
  aig: Aig,
  lookUp: (name: string, at: number) => Literal,
): Literal {
  const values: Literal[] = [];
  const open: { readonly operator: string; readonly at: number }[] = [];
  const reduce = (precedence: number): void => {
    while ((PRECEDENCE[open.at(-1)?.operator ?? ''] ?? 0) >= precedence) {
      const rank = PRECEDENCE[open.pop()?.operator ?? ''];
      const [a, b] = values.splice(-2);
      values.push(rank === 1 ? aig.or(a, b) : rank === 2 ? aig.and(a, b) : aig.xor(a, b));
    }
  };
  const completeOperand = (): void => {
    for (; open.at(-1)?.operator === '!'; open.pop()) values[values.length - 1] ^= 1;
  };
  const binary = (operator: string, offset: number): void => {
    reduce(PRECEDENCE[operator] ?? 0);
    open.push({ operator, at: offset });
  };
  let afterOperand = false;
  for (const match of value.matchAll(TOKEN)) {
    const name = match[1] ?? match[2];
    const [mark] = match[0];
    const offset = at + match.index;
    if (name !== undefined || mark === '(' || mark === '!' || mark === '~') {
      if (afterOperand) binary('&', offset);
      afterOperand = name !== undefined;
      if (name === undefined) open.push({ operator: mark === '(' ? mark : '!', at: offset });
      else values.push(name === '0' || name === '1' ? Number(name) : lookUp(name, offset));
      if (afterOperand) completeOperand();
    } else if (!afterOperand) {
      throw libertyError(source, `expected a pin, but found '${mark}'`, offset, HINT);
    } else if (mark === "'") {
      values[values.length - 1] ^= 1;
    } else if (mark === ')') {
      reduce(1);
      if (!open.pop()) throw libertyError(source, 'this ) closes nothing', offset, 'remove it, or add the missing (');
      completeOperand();
    } else if (PRECEDENCE[mark]) {
      binary(mark, offset);
      afterOperand = false;
    } else throw libertyError(source, `'${mark}' is not an operator`, offset, HINT);
  }
  if (!afterOperand) throw libertyError(source, 'the function ends where a pin should follow', at + value.length, HINT);
  reduce(1);
  if (open.length > 0) throw libertyError(source, 'this ( is never closed', open[0].at, 'add the missing )');
  return values[0];
}
