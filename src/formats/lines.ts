import { GatefoldError } from '../base/errors.js';
import { type Source, type Span, spanAt } from '../base/source.js';

const BLANKS = /\s+/;
const UNTIDY = /[^\S ]| {2}/;

/** Walks the lines of a BLIF or PLA file, without blank lines and `#` comments, and joining those that end in `\`. */
export class Lines {
  /** The current line, trimmed. */
  line = '';
  /** Where it starts and ends in the source. */
  start = 0;
  end = -1;
  private readonly text: string;

  constructor(readonly source: Source) {
    this.text = source.text;
  }

  /** Moves to the next line, and says whether there is one. */
  advance(): boolean {
    while (this.end < this.text.length) {
      this.start = this.end + 1;
      let part = this.physicalLine();
      let joined = '';
      while (part.charCodeAt(part.length - 1) === 92) {
        joined += `${part.slice(0, -1)} `;
        part = this.physicalLine();
      }
      this.line = joined === '' ? part : (joined + part).trim();
      if (this.line !== '') return true;
    }
    this.line = '';
    return false;
  }

  /** The text after the current line that a sticky pattern matches, if it does. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.end + 1;
    return pattern.exec(this.text)?.[0];
  }

  /** Passes over whole lines that `peek` returned, and moves to the one after them. */
  skip(peeked: string): void {
    this.end += peeked.length;
    this.advance();
  }

  private physicalLine(): string {
    const { text } = this;
    const from = this.end + 1;
    const lineEnd = text.indexOf('\n', from);
    this.end = lineEnd < 0 ? text.length : lineEnd;
    const line = text.slice(from, this.end);
    const hash = line.indexOf('#');
    return (hash < 0 ? line : line.slice(0, hash)).trim();
  }

  get isDirective(): boolean {
    return this.line.charCodeAt(0) === 46;
  }

  words(): string[] {
    return UNTIDY.test(this.line) ? this.line.split(BLANKS) : this.line.split(' ');
  }

  /** The first place of `word` in the current line, or else the line's start. */
  span(word: string = this.line): Span {
    const at = this.text.slice(this.start, this.end).indexOf(word);
    return at < 0
      ? spanAt(this.source, this.start)
      : spanAt(this.source, this.start + at, this.start + at + word.length);
  }

  error(message: string, hint?: string, word?: string): GatefoldError {
    return new GatefoldError(message, { span: this.span(word), hint });
  }

  /** An error about something that the file should have held before its end. */
  cutShort(message: string): GatefoldError {
    const span = spanAt(this.source, this.text.trimEnd().length);
    return new GatefoldError(message, { span, hint: 'the file may be cut short' });
  }
}
