import type { ExpressionParser } from './expression.js';
import { type Expression, Step, type Tape } from './expression-tape.js';
import type { Case, Conditional, Edge, Loop, Process, Statement } from './syntax.js';
import type { Tokens } from './tokens.js';

const NOTHING: Statement = { kind: 'block', body: [] };

/** Parses `always` and `initial` blocks, and the `if` and `for` that they share with `generate`. */
export class StatementParser {
  constructor(
    private readonly tokens: Tokens,
    private readonly tape: Tape,
    private readonly expressions: ExpressionParser,
  ) {}

  process(): Process {
    const { at } = this.tokens;
    const keyword = this.tokens.next();
    const edges = keyword === 'always' || keyword === 'always_ff' ? this.edges() : [];
    return { kind: keyword === 'initial' ? keyword : 'always', edges, body: this.statement(), at };
  }

  conditional<Body>(parseBody: () => Body): Conditional<Body> {
    const arms: { condition: Expression; body: Body }[] = [];
    while (this.tokens.accept('if')) {
      arms.push({ condition: this.parenthesised(), body: parseBody() });
      if (!this.tokens.accept('else')) return { kind: 'if', arms };
    }
    return { kind: 'if', arms, otherwise: parseBody() };
  }

  loop<Body>(parseBody: () => Body): Loop<Body> {
    const { tokens, expressions } = this;
    const { at } = tokens;
    tokens.expect('for');
    tokens.expect('(');
    const declares = tokens.accept('integer') || tokens.acceptWord('int');
    if (!declares) tokens.accept('genvar');
    const name = tokens.name();
    const variable = this.tape.single(Step.name, name, at);
    tokens.expect('=');
    const first = expressions.expression();
    tokens.expect(';');
    const condition = expressions.expression();
    tokens.expect(';');
    if (tokens.symbol !== name) throw tokens.places.needsYosys('a loop with this kind of step', tokens.at);
    const step = this.newValue(expressions.target());
    tokens.expect(')');
    return { kind: 'for', variable, declares, first, condition, step, body: parseBody(), at };
  }

  /** The optional `: label` after `begin` or an `end`. */
  label(): string | undefined {
    return this.tokens.accept(':') ? this.tape.symbols.texts[this.tokens.name()] : undefined;
  }

  private edges(): Edge[] {
    const { tokens } = this;
    const { at } = tokens;
    if (tokens.is('#')) throw tokens.places.needsYosys('an always block without @', at);
    tokens.expect('@');
    if (tokens.accept('*')) return [];
    const enclosed = tokens.accept('(');
    const edges: Edge[] = [];
    let levels = false;
    do {
      const rising = tokens.accept('posedge');
      if (rising || tokens.accept('negedge')) {
        edges.push({ rising, signal: this.expressions.expression() });
      } else {
        levels = true;
        if (!tokens.accept('*')) this.expressions.target();
      }
    } while (enclosed && (tokens.accept('or') || tokens.accept(',')));
    if (enclosed) tokens.expect(')');
    if (levels && edges.length > 0) {
      throw tokens.places.error('this list mixes edges with levels', at, 'write posedge or negedge before each signal');
    }
    return edges;
  }

  private parenthesised(): Expression {
    this.tokens.expect('(');
    const expression = this.expressions.expression();
    this.tokens.expect(')');
    return expression;
  }

  private statement(): Statement {
    return this.tokens.nested(() => {
      const { tokens } = this;
      tokens.skipDelay();
      if (tokens.accept(';')) return NOTHING;
      if (tokens.accept('begin')) return this.block();
      if (!tokens.acceptWord('unique')) tokens.acceptWord('priority');
      if (tokens.is('if')) return this.conditional(() => this.statement());
      if (tokens.is('for')) return this.loop(() => this.statement());
      if (/^case[xz]?$/.test(tokens.mark)) return this.caseStatement();
      if (tokens.kind === 'system') return this.systemTask();
      if (/^(?:@|reg|integer|logic)$/.test(tokens.text)) {
        throw tokens.places.needsYosys(`'${tokens.text}' inside a block`, tokens.at);
      }
      if (tokens.kind !== 'name') tokens.refuseForeign();
      if (tokens.kind !== 'name' && !tokens.is('{')) throw tokens.unexpected('a statement');
      return this.assignment();
    });
  }

  private block(): Statement {
    const body: Statement[] = [];
    this.label();
    while (!this.tokens.accept('end')) {
      if (this.tokens.is('endmodule')) throw this.tokens.unexpected("'end'");
      body.push(this.statement());
    }
    this.label();
    return body.length === 1 ? body[0] : { kind: 'block', body };
  }

  /** Printing and the like make no logic. */
  private systemTask(): Statement {
    const { tokens } = this;
    if (tokens.text.startsWith('$readmem')) throw tokens.places.needsYosys(tokens.text, tokens.at);
    tokens.skipPast(';');
    return NOTHING;
  }

  private caseStatement(): Case {
    const { tokens } = this;
    const keyword = tokens.next();
    const subject = this.parenthesised();
    const arms: Case['arms'][number][] = [];
    let otherwise: Statement | undefined;
    while (!tokens.accept('endcase')) {
      if (!otherwise && tokens.accept('default')) {
        tokens.accept(':');
        otherwise = this.statement();
        continue;
      }
      if (tokens.kind === 'keyword') throw tokens.unexpected("a label or 'endcase'");
      const labels = [this.expressions.expression()];
      while (tokens.accept(',')) labels.push(this.expressions.expression());
      tokens.expect(':');
      arms.push({ labels, body: this.statement() });
    }
    return { kind: 'case', keyword, subject, arms, otherwise };
  }

  private assignment(): Statement {
    const { tokens } = this;
    const { at } = tokens;
    const target = this.expressions.target();
    if (tokens.kind === 'name' && this.tape.isSingle(target, Step.name)) {
      throw tokens.places.needsYosys(`'${this.tape.text(target)}' inside a block`, at);
    }
    const deferred = tokens.is('<=');
    const value = this.newValue(target);
    tokens.expect(';');
    return { kind: 'assignment', target, value, deferred };
  }

  /** What follows a target: `= e`, `<= e`, `+= e` or `++`, as the expression that the target receives. */
  private newValue(target: Expression): Expression {
    const { tokens, tape } = this;
    const { mark, at } = tokens;
    if (tokens.accept('=') || tokens.accept('<=')) {
      tokens.skipDelay();
      return this.expressions.expression();
    }
    if (!/^(?:[-+|&^]=|\+\+|--)$/.test(mark)) throw tokens.unexpected("'=' or '<='");
    tokens.next();
    const amount = mark[1] === '=' ? this.expressions.expression() : tape.single(Step.number, tape.symbols.of('1'), at);
    const start = tape.length;
    tape.append(target);
    tape.append(amount);
    tape.add(Step.binary, tape.symbols.of(mark[0]), at);
    return tape.close(start);
  }
}
