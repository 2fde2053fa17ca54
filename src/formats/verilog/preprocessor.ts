import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import type { ReadOptions } from '../format.js';
import { type Place, Places } from './places.js';
import { Scanner } from './scanner.js';
import { Symbols } from './symbols.js';

interface Macro {
  readonly parameters?: readonly string[];
  readonly body: string;
}

/** A file or a macro's expansion that is being read. */
interface Frame {
  readonly scanner: Scanner;
  readonly source: Source;
  /** For a file, its first place. For an expansion, the place of the macro's use, which all its tokens take. */
  readonly first: Place;
  readonly expansion: boolean;
}

const MAX_DEPTH = 200;
const MAX_EXPANSIONS = 2_000_000;
const MAX_EXPANDED_TEXT: number = 2 ** 27;
const IGNORED_LINES = /^(?:line|pragma|begin_keywords|unconnected_drive|default_\w+_(?:time|strength))$/;
const IGNORED_WORDS = /^(?:(?:end)?celldefine|end_keywords|nounconnected_drive|delay_mode_\w+|\w+_(?:port)?faults)$/;

/** Carries out compiler directives, and hands on the tokens that remain. */
export class Preprocessor {
  readonly places: Places = new Places();
  readonly symbols: Symbols = new Symbols();
  /** False under `default_nettype none. */
  implicitNets = true;
  private frame: Frame;
  private readonly suspended: Frame[] = [];
  private readonly macros: Map<string, Macro> = new Map([['SYNTHESIS', { body: '1' }]]);
  private readonly openConditions: Place[] = [];
  private expansions = 0;
  private expandedText = 0;

  constructor(
    source: Source,
    private readonly readInclude?: ReadOptions['include'],
  ) {
    this.frame = this.fileFrame(source);
  }

  /** The place of the latest token. */
  get at(): Place {
    const { first, expansion, scanner } = this.frame;
    return expansion ? first : first + scanner.start;
  }

  /** Moves on, and returns the scanner that holds the new token. */
  next(): Scanner {
    for (;;) {
      const { scanner } = this.frame;
      scanner.next();
      if (scanner.kind === 'directive') this.directive(scanner.token, this.at);
      else if (scanner.kind !== 'end') return scanner;
      else if (this.suspended.length > 0) this.frame = this.suspended.pop() as Frame;
      else if (this.openConditions.length > 0) throw this.unclosedCondition();
      else return scanner;
    }
  }

  private fileFrame(source: Source): Frame {
    const scanner = new Scanner(source.text, this.symbols, (start, end) => spanAt(source, start, end));
    return { scanner, source, first: this.places.add(source), expansion: false };
  }

  private enter(frame: Frame, at: Place): void {
    this.expandedText += frame.scanner.text.length;
    if (this.suspended.length >= MAX_DEPTH) {
      const hint = 'look for a macro that uses itself, or a file that includes itself';
      throw this.places.error(`macros and included files nest more than ${MAX_DEPTH} deep`, at, hint);
    }
    if (++this.expansions > MAX_EXPANSIONS || this.expandedText > MAX_EXPANDED_TEXT) {
      throw this.places.error('macros and included files expand past the limit of 2 million uses or 128 MiB', at);
    }
    this.suspended.push(this.frame);
    this.frame = frame;
  }

  private directive(name: string, at: Place): void {
    if (name === 'define') this.define();
    else if (name === 'undef') this.macros.delete(this.word());
    else if (name === 'include') this.include(at);
    else if (name === 'default_nettype') this.implicitNets = this.word() !== 'none';
    else if (name === 'resetall') this.implicitNets = true;
    else if (/^(?:ifn?def|elsif|else|endif)$/.test(name)) this.condition(name, at);
    else if (name === 'timescale') this.frame.scanner.skipTo(/(?<=\/\s*\d+\s*[a-z]?s)|\n/g);
    else if (IGNORED_LINES.test(name)) this.frame.scanner.restOfLine();
    else if (this.macros.has(name) || !IGNORED_WORDS.test(name)) this.expand(name, at);
  }

  private word(): string {
    const { scanner } = this.frame;
    scanner.next();
    if (scanner.kind !== 'word') throw this.places.error('this directive needs a name', this.at);
    return scanner.token;
  }

  private define(): void {
    const name = this.word();
    const line = this.frame.scanner.restOfLine();
    const header = /^\(([^)]*)\)/.exec(line);
    const parameters = header?.[1].split(',').map((parameter) => parameter.trim());
    this.macros.set(name, { parameters, body: line.slice(header?.[0].length).trim() });
  }

  private include(at: Place): void {
    const { scanner, source } = this.frame;
    scanner.next();
    if (scanner.kind !== 'string') throw this.places.error('`include needs a file name in quotes', at);
    if (!this.readInclude) throw this.places.error('other files cannot be included here', at, 'paste the text in');
    let included: Source;
    try {
      included = this.readInclude(scanner.token.slice(1, -1), source.name);
    } catch (error) {
      throw error instanceof GatefoldError ? this.places.error(error.message, at) : error;
    }
    this.enter(this.fileFrame(included), at);
  }

  private condition(name: string, at: Place): void {
    if (name === 'ifdef' || name === 'ifndef') {
      this.openConditions.push(at);
      if (this.macros.has(this.word()) !== (name === 'ifdef')) this.skipBranches(true);
    } else if (this.openConditions.length === 0) {
      throw this.places.error(`this \`${name} has no \`ifdef`, at);
    } else if (name === 'endif') {
      this.openConditions.pop();
    } else {
      this.skipBranches(false);
    }
  }

  /** Skips to the end of the open condition or, if `seeking`, to its first branch that holds. */
  private skipBranches(seeking: boolean): void {
    const { scanner } = this.frame;
    for (let depth = 0; depth >= 0; ) {
      scanner.skipTo(/`|\/[/*]|"[^"\n\\]*"/g);
      scanner.next();
      if (scanner.kind === 'end') throw this.unclosedCondition();
      const name = scanner.kind === 'directive' ? scanner.token : '';
      if (name === 'ifdef' || name === 'ifndef') depth++;
      else if (name === 'endif') depth--;
      else if (depth > 0 || !seeking) continue;
      else if (name === 'else' || (name === 'elsif' && this.macros.has(this.word()))) return;
    }
    this.openConditions.pop();
  }

  private unclosedCondition(): GatefoldError {
    return this.places.error('this condition never ends', this.openConditions.at(-1) ?? 0, 'close it with `endif');
  }

  private expand(name: string, at: Place): void {
    const macro = this.macros.get(name);
    if (!macro) {
      const hint = didYouMean(name, this.macros.keys()) ?? 'give it a `define before its use';
      throw this.places.error(`the macro \`${name} is not defined`, at, hint);
    }
    let text = macro.body;
    if (macro.parameters) {
      const { parameters } = macro;
      const values = this.macroArguments(at);
      if (values.length !== parameters.length) {
        throw this.places.error(`the macro \`${name} takes (${parameters.join(', ')})`, at);
      }
      text = text.replace(/``|[`']?[\w$]+/g, (word) =>
        word === '``' ? '' : (values[parameters.indexOf(word)] ?? word),
      );
    }
    const { scanner, source } = this.frame;
    // In `WIDTH'd0 the macro is the size of the number that follows it, so the two make one token.
    const digits = /\s*'[sS]?[bodhBODH]\s*[\w?]*|/y;
    digits.lastIndex = scanner.end;
    text += digits.exec(scanner.text)?.[0];
    scanner.end = digits.lastIndex;
    this.enter(
      { scanner: new Scanner(text, this.symbols, () => this.places.span(at)), source, first: at, expansion: true },
      at,
    );
  }

  private macroArguments(at: Place): string[] {
    const { scanner } = this.frame;
    const values: string[] = [];
    scanner.next();
    if (scanner.text[scanner.start] !== '(') return values;
    for (let depth = 1, from = scanner.end; depth > 0; ) {
      scanner.next();
      if (scanner.kind === 'end') throw this.places.error("this macro's arguments never end", at, 'close them with )');
      if (scanner.kind !== 'symbol') continue;
      if ('([{'.includes(scanner.token)) depth++;
      if (')]}'.includes(scanner.token)) depth--;
      if (depth > (scanner.token === ',' ? 1 : 0)) continue;
      values.push(scanner.text.slice(from, scanner.start).replace(/^\s+|(?<!\\\S*)\s+$/g, ''));
      from = scanner.end;
    }
    return values;
  }
}
