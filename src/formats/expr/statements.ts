import { GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import { NAME } from './tokens.js';

/** `body`, `name = body` or `name(variables) = body`. */
export interface Statement {
  readonly span: Span;
  readonly name?: string;
  readonly variables?: readonly string[];
  readonly body: Span;
}

const HEAD: RegExp = new RegExp(String.raw`^(?:assign\s+)?(${NAME})\s*(?:\(([^()]*)\)\s*)?=(?!=)\s*`);
const ONLY_NAME: RegExp = new RegExp(`^${NAME}$`);
const INFIX = '+|&^*·⊕?:=';

function parseStatement(source: Source, start: number, end: number): Statement {
  const span = spanAt(source, start, end);
  const head = HEAD.exec(source.text.slice(start, end));
  if (!head) return { span, body: span };
  const variables = head[2]?.split(',').map((variable) => variable.trim());
  if (variables && (!variables.every((name) => ONLY_NAME.test(name)) || new Set(variables).size < variables.length)) {
    throw new GatefoldError('the variables must be different names, parted by commas', {
      span: spanAt(source, start, start + head[0].trimEnd().length),
      hint: 'write, say, f(a,b,c) = …',
    });
  }
  return { span, name: head[1], variables, body: spanAt(source, start + head[0].length, end) };
}

/**
 * Splits a text at each `;`, and at each line end that lies outside parentheses and beside no operator.
 * The spans refer to a copy of the source with blanks in place of its `#` and `//` comments.
 */
export function parseStatements(original: Source): Statement[] {
  const text = original.text.replace(/(#|\/\/).*/g, (comment) => ' '.repeat(comment.length));
  const source = { name: original.name, text };
  const statements: Statement[] = [];
  let start = -1;
  let last = -1;
  let depth = 0;
  const finish = (): void => {
    if (start >= 0) statements.push(parseStatement(source, start, last + 1));
    start = -1;
    depth = 0;
  };
  let newLine = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    newLine ||= character === '\n';
    if (character.trim() === '') continue;
    if (character === ';' || (newLine && depth <= 0 && !INFIX.includes(text[last]) && !INFIX.includes(character)))
      finish();
    newLine = false;
    if (character === ';') continue;
    if (start < 0) start = at;
    last = at;
    depth += Number(character === '(') - Number(character === ')');
  }
  finish();
  return statements;
}
