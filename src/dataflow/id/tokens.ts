import { GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import type { Name } from './syntax.js';

export interface Token extends Name {
  /** Keywords count as symbols. */
  readonly kind: 'name' | 'number' | 'symbol' | 'end';
}

const KEYWORDS: ReadonlySet<string> = new Set(
  `and bound by case def defsubst do downto else finally for fun if in next of or sequential then to type typeof
   unbounded unless when while`.split(/\s+/),
);

const BLANK = /(?:\s|%.*)/y;
const LEXEME =
  /(?<name>[\p{L}_][\p{L}\p{N}_?']*)|(?<number>(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)|-{3,}|<-|<=|>=|<>|==|\+\+|\|\||!(?!=)|[-+*/^<>=(){}[\],;:|&]/iuy;

const STRAY_HINTS: Readonly<Record<string, string>> = {
  '"': 'Id has no strings here',
  '#': 'a comment starts with %',
  '!': "'not equal' is written <>",
};

function scan(source: Source): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; ) {
    BLANK.lastIndex = at;
    if (BLANK.test(text)) {
      at = BLANK.lastIndex;
      continue;
    }
    LEXEME.lastIndex = at;
    const match = LEXEME.exec(text);
    if (!match) {
      const [stray] = text.slice(at, at + 2);
      throw new GatefoldError(`unexpected character '${stray}'`, {
        span: spanAt(source, at),
        hint: STRAY_HINTS[stray],
      });
    }
    const key = match[0].startsWith('---') ? '---' : match[0].toLowerCase();
    const kind = match.groups?.number ? 'number' : match.groups?.name && !KEYWORDS.has(key) ? 'name' : 'symbol';
    tokens.push({ kind, key, text: match[0], span: spanAt(source, at, LEXEME.lastIndex) });
    at = LEXEME.lastIndex;
  }
  tokens.push({ kind: 'end', key: '', text: '', span: spanAt(source, tokens.at(-1)?.span.end ?? 0) });
  return tokens;
}

export const MAX_NESTING = 400;

/** A cursor over the tokens of a source. */
export class Tokens {
  /** The names given a `next` value in the innermost loop body; absent outside one. */
  circulating: Name[] | undefined;
  /** Whether a generator's pattern is being read, which `<-` ends. */
  beforeArrow = false;
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(source: Source) {
    this.tokens = scan(source);
  }

  peek(ahead: number = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  take(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  at(...keys: string[]): boolean {
    return keys.includes(this.peek().key);
  }

  accept(...keys: string[]): boolean {
    const found = this.at(...keys);
    if (found) this.position++;
    return found;
  }

  expect(key: string, hint?: string): void {
    if (!this.accept(key)) throw this.unexpected(`'${key}'`, hint);
  }

  name(): Name {
    const { kind, key } = this.peek();
    if (kind === 'name') return this.take();
    throw this.unexpected('a name', KEYWORDS.has(key) ? `'${key}' is a keyword` : undefined);
  }

  /** Anywhere but after a generator's pattern, `<-` is a comparison with something negative. */
  splitArrow(): void {
    if (this.beforeArrow || !this.at('<-')) return;
    const { source, start } = this.peek().span;
    const halves = ['<', '-'].map(
      (key, i): Token => ({ kind: 'symbol', key, text: key, span: spanAt(source, start + i) }),
    );
    this.tokens.splice(this.position, 1, ...halves);
  }

  /** Items between separators. */
  separated<T>(separators: string[], item: () => T): T[] {
    const items = [item()];
    while (this.accept(...separators)) items.push(item());
    return items;
  }

  /** From the start of `first` to the end of the last token taken. */
  since(first: Span): Span {
    return spanAt(first.source, first.start, this.tokens[this.position - 1].span.end);
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING) {
      throw new GatefoldError(`expressions nest more than ${MAX_NESTING} deep`, { span: this.peek().span });
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /** Parses a loop's body, whose `next` names are added to `names`, or else a function's, which can have none. */
  collecting<T>(names: Name[] | undefined, parse: () => T): T {
    const outer = this.circulating;
    this.circulating = names;
    const result = parse();
    this.circulating = outer;
    return result;
  }

  unexpected(wanted: string, hint?: string): GatefoldError {
    const { kind, text, span } = this.peek();
    const found = kind === 'end' ? 'the end of the file' : `'${text}'`;
    const likely = text === '=' ? "a ';' may be missing before this statement; equality is written ==" : undefined;
    return new GatefoldError(`expected ${wanted}, found ${found}`, { span, hint: hint ?? likely });
  }
}
