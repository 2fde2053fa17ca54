// `if` and `case`, as statements and generate blocks both have them.
import type { ExpressionParser } from './expression.js';
import { type Expression, Step, type Tape } from './expression-tape.js';
import type { Case, Conditional, Promises } from './syntax.js';
import type { Tokens } from './tokens.js';

const PRAGMA = /(?:\/\/|\/\*)\s*(?:synopsys|synthesis|pragma|cadence|ambit)\b[^\n]*/g;

/** The attributes and the pragmas that stand before a `case` and after its subject. */
function casePragmas(attributes: string, remarks: string): Promises {
  const text = `${attributes.replace(/\w+\s*=\s*0\b/g, '')} ${remarks.match(PRAGMA)?.join(' ') ?? ''}`;
  return { full: /\bfull_case\b/.exec(text)?.[0], parallel: /\bparallel_case\b/.exec(text)?.[0] };
}

export class ChoiceParser {
  constructor(
    private readonly tokens: Tokens,
    private readonly tape: Tape,
    private readonly expressions: ExpressionParser,
  ) {}

  conditional<Inner>(parseBody: () => Inner, promises: Promises = {}): Conditional<Inner> {
    const { tokens } = this;
    const { at } = tokens;
    const arms: { condition: Expression; body: Inner }[] = [];
    while (tokens.accept('if')) {
      arms.push({ condition: this.expressions.parenthesised(), body: parseBody() });
      if (!tokens.accept('else')) return { kind: 'if', arms, ...promises, at };
    }
    return { kind: 'if', arms, otherwise: parseBody(), ...promises, at };
  }

  cases<Inner>(parseBody: () => Inner, promises: Promises = {}): Case<Inner> | Conditional<Inner> {
    const { tokens } = this;
    const { at } = tokens;
    const attributes = tokens.attributes();
    const keyword = tokens.next();
    const subject = this.expressions.parenthesised();
    const { full = promises.full, parallel = promises.parallel } = casePragmas(attributes, tokens.remarksAfterLast());
    const inside = tokens.isWord('inside') && !/^[:,]$/.test(tokens.peek().mark) && tokens.acceptWord('inside');
    const arms: { labels: Expression[]; body: Inner }[] = [];
    let otherwise: Inner | undefined;
    while (!tokens.accept('endcase')) {
      if (!otherwise && tokens.accept('default')) {
        tokens.accept(':');
        otherwise = parseBody();
        continue;
      }
      if (tokens.kind === 'keyword') throw tokens.unexpected("a label or 'endcase'");
      const labels = inside ? [this.membership(subject)] : this.labels();
      tokens.expect(':');
      arms.push({ labels, body: parseBody() });
    }
    if (!inside) return { kind: 'case', keyword, subject, arms, otherwise, full, parallel, at };
    const tests = arms.map(({ labels: [condition], body }) => ({ condition, body }));
    return { kind: 'if', arms: tests, otherwise, full, parallel, at };
  }

  private labels(): Expression[] {
    const labels = [this.expressions.expression()];
    while (this.tokens.accept(',')) labels.push(this.expressions.expression());
    return labels;
  }

  /** The labels of one arm of `case … inside`, as the expression `subject inside {labels}`. */
  private membership(subject: Expression): Expression {
    const { tokens, tape, expressions } = this;
    const { at } = tokens;
    const items = [];
    do items.push(expressions.range() ?? { left: expressions.expression(), right: undefined });
    while (tokens.accept(','));
    const start = tape.length;
    tape.append(subject);
    tape.add(Step.list, 0, at);
    for (const { left, right } of items) {
      tape.append(left);
      if (right === undefined) continue;
      tape.append(right);
      tape.add(Step.interval, 0, at);
    }
    tape.add(Step.inside, 0, at);
    return tape.close(start);
  }
}
