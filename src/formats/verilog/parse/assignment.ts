import type { ExpressionParser } from './expression.js';
import { type Expression, Step, type Tape } from './expression-tape.js';
import type { Assignment, Statement } from './syntax.js';
import type { Tokens } from './tokens.js';

const COMPOUND = /^(?:[-+*/%|&^]|<<<?|>>>?)=$/;

/** Parses `a = e`, `a <= e`, `a += e`, `a++` and `++a`, and the call of a task, which starts as they do. */
export class AssignmentParser {
  constructor(
    private readonly tokens: Tokens,
    private readonly tape: Tape,
    private readonly expressions: ExpressionParser,
  ) {}

  assignment(): Assignment {
    const { tokens } = this;
    const prefix = tokens.is('++') || tokens.is('--') ? tokens.next() : undefined;
    return this.rest(this.expressions.target(), prefix);
  }

  assignmentOrCall(): Statement {
    const { tokens, tape } = this;
    if (tokens.kind !== 'name') return this.assignment();
    const target = this.expressions.target();
    const last = tape.step(tape.length - 1);
    const isCall = tokens.is(';') && (last === Step.call || last === Step.name || last === Step.cast);
    return isCall ? { kind: 'call', call: target } : this.rest(target);
  }

  private rest(target: Expression, prefix?: string): Assignment {
    const { tokens, tape, expressions } = this;
    const { at } = tokens;
    const mark = prefix ?? tokens.mark;
    const isStep = mark === '++' || mark === '--';
    if (mark !== '=' && mark !== '<=' && !isStep && !COMPOUND.test(mark)) throw tokens.unexpected("'=' or '<='");
    tokens.assigned.add(tape.symbol(target));
    if (!prefix) tokens.next();
    if (!isStep) tokens.skipDelay();
    let value: Expression;
    if (mark === '=' || mark === '<=') value = expressions.expression();
    else value = tape.combined(target, mark.slice(0, -1), isStep ? tape.number('1', at) : expressions.expression(), at);
    return { kind: 'assignment', target, value, deferred: mark === '<=' };
  }
}
