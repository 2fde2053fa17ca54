import type { GatefoldError } from '../../../base/errors.js';
import { LEFT_TO_YOSYS, NOT_SYNTHESISABLE } from '../keywords.js';
import type { Place, Places } from '../places.js';
import type { Preprocessor } from '../preprocessor.js';
import { isKeyword, type SymbolId } from '../symbols.js';

const MAX_NESTING = 500;

/** The parsers' view of the text: one token of look-ahead, and the errors that cite it. */
export class Tokens {
  kind: 'name' | 'keyword' | 'system' | 'number' | 'string' | 'symbol' | 'end' = 'end';
  text = '';
  symbol: SymbolId = 0;
  /** The text of a keyword or symbol; empty for any other token, so that a name never passes for one. */
  mark = '';
  at: Place = 0;
  /** Set in a file that spells its keywords in capitals. */
  ignoreCase = false;
  readonly places: Places;
  private previous: Place = 0;
  private nesting = 0;

  constructor(readonly preprocessor: Preprocessor) {
    this.places = preprocessor.places;
    this.next();
  }

  /** Moves on, and returns the text of the token that it leaves. */
  next(): string {
    const left = this.text;
    const { preprocessor } = this;
    const { kind, token, symbol } = preprocessor.next();
    this.previous = this.at;
    this.at = preprocessor.at;
    const folded = this.ignoreCase && kind === 'word' ? preprocessor.symbols.of(token.toLowerCase()) : symbol;
    if (kind === 'word' && isKeyword(folded)) {
      this.kind = 'keyword';
      this.symbol = folded;
      this.text = this.mark = preprocessor.symbols.texts[folded];
    } else {
      this.kind = kind === 'word' || kind === 'escaped' || kind === 'directive' ? 'name' : kind;
      this.symbol = symbol;
      this.text = token;
      this.mark = kind === 'symbol' ? token : '';
    }
    return left;
  }

  is(mark: string): boolean {
    return this.mark === mark;
  }

  accept(mark: string): boolean {
    if (this.mark !== mark) return false;
    this.next();
    return true;
  }

  /** Takes a SystemVerilog keyword, which in plain Verilog is a name like any other. */
  acceptWord(word: string): boolean {
    if (this.kind !== 'name' || this.text !== word) return false;
    this.next();
    return true;
  }

  expect(mark: string): void {
    if (this.accept(mark)) return;
    if (mark !== ';' || this.kind === 'end' || this.is("'") || this.is('::')) throw this.unexpected(`'${mark}'`);
    // A missing semicolon belongs to what came before, which is often a line above.
    throw this.places.error(`expected ';' after this, but found '${this.text}'`, this.previous, "add the ';'");
  }

  name(what: string = 'a name'): SymbolId {
    const { symbol } = this;
    if (this.kind !== 'name') throw this.unexpected(what);
    this.next();
    return symbol;
  }

  /** Passes over everything up to and including a closing keyword. */
  skipPast(mark: string): void {
    while (!this.accept(mark)) {
      if (this.kind === 'end') throw this.unexpected(`'${mark}'`);
      this.next();
    }
  }

  /** Passes over what stands in parentheses, once the opening one is taken. */
  skipParenthesised(): void {
    for (let depth = 1; depth > 0; this.next()) {
      if (this.kind === 'end') throw this.unexpected("')'");
      if (this.is('(')) depth++;
      if (this.is(')')) depth--;
    }
  }

  skipDelay(): void {
    if (!this.accept('#')) return;
    if (this.accept('(')) this.skipParenthesised();
    else if (this.kind === 'number' || this.kind === 'name') this.next();
    else throw this.unexpected('a delay');
    if (/^[munpf]s$/.test(this.text) && this.places.span(this.previous).end > this.places.span(this.at).start)
      this.next();
  }

  /** Runs a parser one level further in. */
  nested<T>(parse: () => T): T {
    if (this.nesting >= MAX_NESTING) throw this.places.error(`blocks nest more than ${MAX_NESTING} deep`, this.at);
    this.nesting++;
    try {
      return parse();
    } finally {
      this.nesting--;
    }
  }

  /** Throws if the token begins a construct that Gatefold knows of and does not read. */
  refuseForeign(): void {
    if (LEFT_TO_YOSYS.has(this.text)) throw this.places.needsYosys(`'${this.text}'`, this.at);
    if (NOT_SYNTHESISABLE.has(this.mark)) {
      const hint = 'describe the logic with gates, assign or always';
      throw this.places.error(`'${this.text}' is for simulators, and cannot be read as logic`, this.at, hint);
    }
  }

  unexpected(wanted: string): GatefoldError {
    if (this.kind === 'end') {
      return this.places.error(`the file ends where ${wanted} should follow`, this.previous, 'is it cut short?');
    }
    if (this.is("'") || this.is('::')) return this.places.needsYosys(`SystemVerilog's ${this.text}`, this.at);
    const reserved = this.kind === 'keyword' && wanted.includes('name');
    const hint = reserved
      ? `'${this.text}' is a keyword; as a name it is written \\${this.text} and a space`
      : undefined;
    return this.places.error(`expected ${wanted}, but found '${this.text}'`, this.at, hint ?? 'check the syntax here');
  }
}
