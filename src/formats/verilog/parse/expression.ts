import type { Place } from '../places.js';
import { type Expression, Step, type Tape } from './expression-tape.js';
import type { Range } from './syntax.js';
import type { Tokens } from './tokens.js';

const BINARY_LEVELS = [
  '||',
  '&&',
  '|',
  '^ ^~ ~^',
  '&',
  '== != === !==',
  '< <= > >=',
  '<< >> <<< >>>',
  '+ -',
  '* / %',
  '**',
];
const BRACKET = 0;
const CONDITIONAL = 1;
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  BINARY_LEVELS.flatMap((level, rank) => level.split(' ').map((operator) => [operator, CONDITIONAL + 1 + rank])),
);
const UNARY: number = CONDITIONAL + 1 + BINARY_LEVELS.length;
const UNARY_OPERATORS: ReadonlySet<string> = new Set('~ ! - + & | ^ ~& ~| ~^ ^~'.split(' '));
const FUNCTIONS: ReadonlySet<string> = new Set(['$signed', '$unsigned', '$clog2']);

/** An operator that waits for its right operand, or a bracket that waits for its closer. */
interface Open {
  readonly step: Step;
  readonly precedence: number;
  readonly closer: string;
  readonly at: Place;
  /** The operator; for a concatenation, the number of its values so far. */
  payload: number;
}

/** An operator-precedence parser with a stack of its own, so that nesting has no limit. */
export class ExpressionParser {
  private open: Open[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly tape: Tape,
  ) {}

  expression(): Expression {
    return this.parse(false);
  }

  /** The left side of an assignment, which `<=` ends. */
  target(): Expression {
    return this.parse(true);
  }

  /** The `[left:right]` that stands here, if one does. */
  range(): Range | undefined {
    const { tokens } = this;
    if (!tokens.accept('[')) return undefined;
    const left = this.expression();
    tokens.expect(':');
    const right = this.expression();
    tokens.expect(']');
    return { left, right };
  }

  private parse(isTarget: boolean): Expression {
    const start = this.tape.length;
    if (this.open.length > 0) this.open = [];
    do this.operand();
    while (this.continues(isTarget));
    return this.tape.close(start);
  }

  private wait(step: Step, precedence: number, closer: string = ''): void {
    const { at, symbol } = this.tokens;
    this.open.push({ step, precedence, closer, at, payload: step === Step.concatenate ? 1 : symbol });
    this.tokens.next();
  }

  /** Reads up to and including the next name or number. */
  private operand(): void {
    const { tokens, tape } = this;
    for (;;) {
      const { kind, mark, symbol, at } = tokens;
      if (kind === 'name') {
        tokens.next();
        tape.add(tokens.is('[') ? Step.base : Step.name, symbol, at);
        if (tokens.is('(')) throw tokens.places.needsYosys('a function call', at);
        if (tokens.is('.')) throw tokens.places.needsYosys('a hierarchical name', at);
        if (!tokens.is('[')) return;
        this.wait(Step.select, BRACKET, ']');
      } else if (kind === 'number' || kind === 'string') {
        tape.add(Step.number, symbol, at);
        tokens.next();
        return;
      } else if (mark === '(') this.wait(Step.group, BRACKET, ')');
      else if (mark === '{') this.wait(Step.concatenate, BRACKET, '}');
      else if (UNARY_OPERATORS.has(mark)) this.wait(Step.unary, UNARY);
      else if (kind !== 'system') throw tokens.unexpected('a name or a value');
      else if (!FUNCTIONS.has(tokens.text)) throw tokens.places.needsYosys(tokens.text, at);
      else {
        this.wait(Step.call, BRACKET, ')');
        tokens.expect('(');
      }
    }
  }

  /** Reads what follows an operand, and says whether another operand must come. */
  private continues(isTarget: boolean): boolean {
    const { tokens, open } = this;
    for (;;) {
      if (open.length === 0 && (isTarget || tokens.is(',') || tokens.is(')'))) return false;
      const precedence = PRECEDENCE.get(tokens.mark);
      this.reduce(precedence ?? (tokens.is('?') ? CONDITIONAL + 1 : CONDITIONAL));
      if (precedence !== undefined) this.wait(Step.binary, precedence);
      else if (tokens.is('?')) this.wait(Step.conditional, BRACKET, ':');
      else if (open.length === 0) return false;
      else if (!this.insideBracket(open[open.length - 1])) continue;
      return true;
    }
  }

  private reduce(precedence: number): void {
    const { open } = this;
    while (open.length > 0 && open[open.length - 1].precedence >= precedence) {
      const { step, payload, at } = open.pop() as Open;
      this.tape.add(step, payload, at);
    }
  }

  /** Reads a separator or the closer of a bracket, and says whether an operand must come. */
  private insideBracket(bracket: Open): boolean {
    const { tokens, tape, open } = this;
    const { step, payload, at } = bracket;
    if (step === Step.select && tape.symbols.texts[payload] === '[' && /^[-+]?:$/.test(tokens.mark)) {
      bracket.payload = tokens.symbol;
      tokens.next();
      return true;
    }
    if (step === Step.concatenate && payload === 1 && tokens.is('{')) {
      open[open.length - 1] = { ...bracket, step: Step.replicate };
      return true;
    }
    if (step === Step.concatenate && tokens.accept(',')) {
      bracket.payload++;
      return true;
    }
    tokens.expect(bracket.closer);
    open.pop();
    if (step === Step.conditional) open.push({ ...bracket, precedence: CONDITIONAL });
    else if (step !== Step.group) tape.add(step, payload, at);
    if (step === Step.select && tokens.is('[')) throw tokens.places.needsYosys('an array', tokens.at);
    return step === Step.conditional;
  }
}
