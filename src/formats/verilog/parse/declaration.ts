import { isVariable } from '../elaborate/scope.js';
import { LEFT_TO_YOSYS } from '../keywords.js';
import type { SymbolId } from '../symbols.js';
import type { Body } from './body.js';
import type { ExpressionParser } from './expression.js';
import { Step, type Tape } from './expression-tape.js';
import type { DataType, Direction } from './syntax.js';
import type { Tokens } from './tokens.js';

const STORAGE: ReadonlySet<string> = new Set('wire reg logic tri trireg uwire integer supply0 supply1'.split(' '));

export function isDirection(word: string): word is Direction {
  return word === 'input' || word === 'output' || word === 'inout';
}

export function isStorage(word: string): boolean {
  return STORAGE.has(word);
}

/** Parses declarations of ports, wires, variables and parameters. */
export class DeclarationParser {
  constructor(
    private readonly tokens: Tokens,
    private readonly tape: Tape,
    private readonly expressions: ExpressionParser,
  ) {}

  dataType(): DataType {
    const { tokens } = this;
    const direction = isDirection(tokens.mark) ? (tokens.next() as Direction) : undefined;
    let storage = isStorage(tokens.text) ? tokens.next() : undefined;
    if (!direction && !storage && tokens.acceptWord('int')) storage = 'integer';
    if (tokens.kind === 'name') return { direction, storage, signed: storage === 'integer', range: undefined };
    tokens.refuseForeign();
    if (tokens.accept('(')) tokens.skipParenthesised();
    if (!tokens.accept('vectored')) tokens.accept('scalared');
    const signed = !tokens.accept('unsigned') && (tokens.accept('signed') || storage === 'integer');
    const range = this.expressions.range();
    if (tokens.is('[')) throw tokens.places.needsYosys('an array', tokens.at);
    tokens.skipDelay();
    return { direction, storage, signed, range };
  }

  declarations(body: Body): void {
    const type = this.dataType();
    do this.declarator(body, type);
    while (this.tokens.accept(','));
    this.tokens.expect(';');
  }

  /** A name, with the value that it is given, if any. */
  declarator(body: Body, type: DataType): void {
    const { at } = this.tokens;
    const symbol = this.declaredName();
    body.addDeclaration({ type, symbol, at });
    if (!this.tokens.accept('=')) return;
    const target = this.tape.single(Step.name, symbol, at);
    const value = this.expressions.expression();
    if (!isVariable(type)) body.addAssignment(target, value, at);
    else
      body.processes.push({
        kind: 'initial',
        edges: [],
        body: { kind: 'assignment', target, value, deferred: false },
        at,
      });
  }

  parameters(body: Body, allLocal: boolean): void {
    const { tokens } = this;
    let type: DataType | undefined;
    let local = allLocal;
    do {
      if (tokens.is('parameter') || tokens.is('localparam')) {
        local = tokens.next() === 'localparam' || allLocal;
        type = undefined;
      }
      type ??= this.dataType();
      const { at, text: name } = tokens;
      const symbol = this.declaredName();
      tokens.expect('=');
      body.parameters.push({ type, name, symbol, value: this.expressions.expression(), local, at });
    } while (tokens.accept(','));
  }

  private declaredName(): SymbolId {
    const { tokens } = this;
    const { at, text } = tokens;
    const symbol = tokens.name();
    // Two names in a row are a type and a name, or else a missing comma.
    if (tokens.kind === 'name' && (LEFT_TO_YOSYS.has(text) || /^(?:string|type|\w+_[te])$/.test(text))) {
      throw tokens.places.needsYosys(`the type '${text}'`, at);
    }
    if (tokens.is('[')) throw tokens.places.needsYosys('an array or memory', at);
    return symbol;
  }
}
