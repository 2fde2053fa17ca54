import { GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { withCommas } from '../../base/text.js';
import { type Log, mistake } from './log.js';
import { Scanner, type Token } from './scanner.js';

/** Fetches the file that an `include` names. `from` is the name of the file that asks. */
export type Include = (path: string, from: string) => Source;

/** What comes before a statement's operands. */
export interface Head {
  /** A label on a line of its own belongs to the next statement. */
  readonly labels: readonly Token[];
  readonly opcode: Token;
  /** The opcode in lower case. */
  readonly keyword: string;
}

export interface StatementHandler {
  /** Reads a statement's operands. */
  statement(head: Head, scanner: Scanner): void;
  /** Whether a file that was included before should be read again at this point. */
  readonly repeatsIncludes: boolean;
}

const MAX_INCLUDE_DEPTH = 64;
const MAX_INCLUDES = 10_000;
/** Every statement is kept, in about 2 kB, until the last is read. This leaves room for a ROM of 2^20 words. */
const MAX_STATEMENTS = 1_100_000;

/** Walks the statements of files and of those that they include. A faulty statement is reported and passed over. */
export class StatementReader {
  /** The labels that no statement has followed yet. */
  labels: Token[] = [];
  private readonly open: string[] = [];
  private readonly seen: Set<string> = new Set();
  private includes = 0;
  private statements = 0;

  constructor(
    private readonly handler: StatementHandler,
    private readonly log: Log,
    private readonly include: Include | undefined,
  ) {}

  read(source: Source): void {
    if (this.seen.has(source.name) && !this.handler.repeatsIncludes) return;
    this.seen.add(source.name);
    this.open.push(source.name);
    const scanner = new Scanner(source);
    const step = (): boolean => scanner.startStatement() && this.labelOrStatement(scanner);
    for (let more = this.log.attempt(step); more !== false; more = this.log.attempt(step)) {
      if (more === undefined) scanner.skipStatement();
    }
    this.open.pop();
  }

  private labelOrStatement(scanner: Scanner): true {
    const quoted = scanner.sees('"');
    const opcode = scanner.name('a label or an opcode');
    if (scanner.accept(':')) {
      this.labels.push(opcode);
      return true;
    }
    if (++this.statements > MAX_STATEMENTS) {
      throw new GatefoldError(`more statements than the limit of ${withCommas(MAX_STATEMENTS)}`, { span: opcode });
    }
    const keyword = opcode.text.toLowerCase();
    if (keyword === 'include' && !quoted) {
      this.read(this.fetch(scanner));
    } else {
      const { labels } = this;
      this.labels = [];
      this.handler.statement({ labels, opcode, keyword }, scanner);
    }
    scanner.endStatement();
    return true;
  }

  private fetch(scanner: Scanner): Source {
    const path = scanner.name('a file name in double quotes');
    if (!this.include) throw mistake(path, 'files cannot be included here', 'paste its text in place of this line');
    if (++this.includes > MAX_INCLUDES) {
      throw new GatefoldError(`more includes than the limit of ${withCommas(MAX_INCLUDES)}`, { span: path });
    }
    let source: Source;
    try {
      // A copy, so that each inclusion of one file has its own trail.
      source = { ...this.include(path.text, path.source.name) };
    } catch (error) {
      if (!(error instanceof GatefoldError)) throw error;
      throw mistake(path, error.message, 'a path starts from the folder of the file that names it');
    }
    if (this.open.includes(source.name)) {
      const circle = [...this.open.slice(this.open.indexOf(source.name)), source.name];
      throw mistake(path, `circular include: ${circle.join(' → ')}`);
    }
    if (this.open.length > MAX_INCLUDE_DEPTH) {
      throw mistake(path, `includes nest deeper than the limit of ${MAX_INCLUDE_DEPTH}`);
    }
    this.log.includedAt.set(source, path);
    return source;
  }
}
