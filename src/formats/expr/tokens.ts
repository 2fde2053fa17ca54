import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';

export interface Token {
  /** `name`, `constant`, or the plain spelling of an operator. */
  readonly kind: string;
  readonly text: string;
  readonly span: Span;
}

/** Each operator's plain spelling, with its others. */
const SPELLINGS: Readonly<Record<string, string>> = {
  "'": "' ’ ′ ` ´ \u0304 \u0305",
  '~': '~ ! ¬ not',
  '&': '& * · ⋅ • . ∧ and',
  '^': '^ ⊕ ⊻ xor',
  '~^': '~^ ^~ ⊙ xnor',
  '|': '| + ∨ or',
};
const OPERATORS: ReadonlyMap<string, string> = new Map([
  ...Object.entries(SPELLINGS).flatMap(([kind, all]) => all.split(' ').map((text): [string, string] => [text, kind])),
  ...['&&', '||', '==', '!=', '?', ':', '(', ')'].map((text): [string, string] => [text, text]),
]);

/** Unicode's classes of letters take a millisecond to compile, so Latin, Greek and Cyrillic are listed. */
const LETTER = '[A-Za-z_À-ÖØ-öø-ɏΑ-ωЀ-ӿ]';
const INDEX = String.raw`(?:\[\d+\])*`;
export const NAME: string = String.raw`${LETTER}(?:${LETTER}|[\d₀-₉$])*${INDEX}`;
const WHOLE_NAME: RegExp = new RegExp(NAME, 'y');
const ONE_LETTER: RegExp = new RegExp(String.raw`${LETTER}(?:_?[\d₀-₉]+)?${INDEX}`, 'y');

/** How names are written in a text. */
export interface Notation {
  /** Whether `ab` is a product, as in the papers, and not one name, as in C. */
  readonly juxtaposes: boolean;
  readonly warning?: Diagnostic;
}

/** A text with an operator for AND, or with C's for OR, has no need of juxtaposition, so its names are whole words. */
export function notationOf(expressions: readonly Span[]): Notation {
  const text = expressions.map(({ source, start, end }) => source.text.slice(start, end)).join(';');
  if (/[&|*?∧]|[=!]=|\w[\s)']+(and|or|xor|xnor)\b|\bnot[\s(]/i.test(text)) return { juxtaposes: false };
  if (!/[\^~!]/.test(text) || /['’′+⊕·]|[\w)]\s*\(|\)\s*\w|\w\s+\w|\w[~!]/.test(text)) return { juxtaposes: true };
  const word = /\b[a-z]{2,}\b/i.exec(text)?.[0];
  if (!word) return { juxtaposes: false };
  const hint = `for a product, write ${[...word].join(' & ')}`;
  return { juxtaposes: false, warning: { severity: 'warning', message: `'${word}' is read as one name`, hint } };
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** The name that starts at `at`. Under juxtaposition that is the longest `known` one, else a letter and its number. */
function nameAt(text: string, at: number, notation: Notation, known: ReadonlySet<string>): string | undefined {
  if (!notation.juxtaposes) return matchAt(WHOLE_NAME, text, at);
  const letter = matchAt(ONE_LETTER, text, at);
  if (letter === undefined || known.size === 0) return letter;
  const word = matchAt(WHOLE_NAME, text.slice(at, at + 64), 0) ?? letter;
  for (let length = word.length; length > letter.length; length--) {
    if (known.has(word.slice(0, length)) && !/\d/.test(word.charAt(length))) return word.slice(0, length);
  }
  return letter;
}

function tokenAt(source: Source, at: number, end: number, name: string | undefined): Token {
  const token = (kind: string, text: string): Token => ({ kind, text, span: spanAt(source, at, at + text.length) });
  if (name !== undefined) return token(OPERATORS.get(name.toLowerCase()) ?? 'name', name);
  const pair = source.text.slice(at, Math.min(at + 2, end));
  const text = OPERATORS.has(pair) ? pair : pair[0];
  const kind = OPERATORS.get(text);
  if (kind) return token(kind, text);
  if (/^[01](?!\d)/.test(pair)) return token('constant', text);
  const hint = /\d/.test(text)
    ? 'the constants are 0 and 1'
    : "the operators are ' ~ ! for NOT, & for AND, ^ for XOR, + | for OR";
  throw new GatefoldError(`'${text}' has no meaning in an expression`, { span: spanAt(source, at), hint });
}

export function* tokenise(
  { source, start, end }: Span,
  notation: Notation,
  known: ReadonlySet<string>,
): Generator<Token> {
  for (let at = start; at < end; ) {
    if (/\s/.test(source.text[at])) at++;
    else {
      const token = tokenAt(source, at, end, nameAt(source.text, at, notation, known));
      at = token.span.end;
      yield token;
    }
  }
}
