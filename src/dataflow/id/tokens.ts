import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import { KEYWORDS, scan, type Token } from './scan.js';
import type { Name } from './syntax.js';

export const CLOSERS: readonly string[] = ['in', 'finally', '}', ''];
/** A declaration needs no `;` before it. */
export const STATEMENT_ENDS: readonly string[] = [';', ...CLOSERS, 'def', 'defsubst', 'type', 'typeof'];
const OPENING: readonly string[] = ['(', '[', '{', '{#'];
const CLOSING: readonly string[] = [')', ']', '}'];
const AFTER_A_NAME: readonly string[] = ['=', ',', ':', '[', '!'];

export const MAX_NESTING = 400;

/** A cursor over the tokens of a source. */
export class Tokens {
  /** The names given a `next` value in the innermost loop body; absent outside one. */
  circulating: Name[] | undefined;
  /** Whether a generator's pattern is being read, which `<-` ends. */
  beforeArrow = false;
  readonly warnings: Diagnostic[] = [];
  /** If so, `{seq …}` is a block that calls it. */
  readonly usesSeqAsName: boolean;
  private readonly tokens: Token[];
  private lastOperand: Token | undefined;
  private position = 0;
  private depth = 0;

  constructor(source: Source) {
    this.tokens = scan(source, this.warnings);
    this.usesSeqAsName = this.tokens.some(
      ({ key }, i, all) => key === 'seq' && (all[i - 1]?.key !== '{' || AFTER_A_NAME.includes(all[i + 1].key)),
    );
  }

  has(...keys: string[]): boolean {
    return this.tokens.some(({ key }) => keys.includes(key));
  }

  get names(): Name[] {
    return this.tokens.filter(({ kind }) => kind === 'name');
  }

  /** Whether the next token may be one more argument of an application. */
  get takesOperand(): boolean {
    return this.peek() !== this.lastOperand;
  }

  /** Ends any application before the token so far ahead. */
  endOperandsAt(ahead: number): void {
    this.lastOperand = this.peek(ahead);
  }

  /** Makes a keyword of the name so far ahead. */
  reserve(ahead: number): void {
    this.tokens[this.position + ahead] = { ...this.peek(ahead), kind: 'mark' };
  }

  /** The tokens from so far ahead to the bracket that closes around them, without those in inner brackets. */
  *level(from: number = 0): Generator<{ readonly key: string; readonly ahead: number }> {
    for (let ahead = from, depth = 0; this.peek(ahead).kind !== 'end'; ahead++) {
      const { key } = this.peek(ahead);
      if (CLOSING.includes(key) && depth-- === 0) return;
      if (depth === 0) yield { key, ahead };
      if (OPENING.includes(key)) depth++;
    }
  }

  warn(message: string, span?: Span, hint?: string): void {
    this.warnings.push({ severity: 'warning', message, span, hint });
  }

  /** Parses, or gives the error and goes back to where it began. */
  attempt<T>(parse: () => T): T | GatefoldError {
    const { position, depth } = this;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof GatefoldError)) throw error;
      this.position = position;
      this.depth = depth;
      return error;
    }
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
      (key, i): Token => ({ kind: 'mark', key, text: key, span: spanAt(source, start + i) }),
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
    const { kind, key, text, span } = this.peek();
    const constant = kind === 'string' || kind === 'symbol' ? `a ${kind}` : kind === 'char' ? 'a character' : undefined;
    const found = kind === 'end' ? 'the end of the file' : (constant ?? `'${text}'`);
    const likely = key === '=' ? "a ';' may be missing before this statement; equality is written ==" : undefined;
    return new GatefoldError(`expected ${wanted}, found ${found}`, { span, hint: hint ?? likely });
  }
}
