import { GatefoldError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { type Expression, Step, Tape } from './expression-tape.js';
import { KEYWORDS, LEFT_TO_YOSYS, STRENGTHS } from './keywords.js';
import { NeedsYosys } from './needs-yosys.js';
import { ExpressionParser } from './parse-expression.js';
import { StatementParser } from './parse-statement.js';
import type { Place } from './places.js';
import type { Preprocessor } from './preprocessor.js';
import { PRIMITIVES } from './primitives.js';
import { isVariable } from './scope.js';
import type {
  Assignment,
  Bindings,
  DataType,
  Direction,
  FileSyntax,
  GenerateBlock,
  Item,
  ModuleSyntax,
  Range,
} from './syntax.js';
import { Tokens } from './tokens.js';

const DIRECTION = /^(?:input|output|inout)$/;
const STORAGE = /^(?:wire|reg|logic|tri|trireg|uwire|integer|supply[01])$/;
const PROCESS = /^(?:initial|always(?:_ff|_comb|_latch)?)$/;

/** Parses every module of a file. */
export function parseVerilog(preprocessor: Preprocessor): FileSyntax {
  const tokens = new Tokens(preprocessor);
  const { places } = tokens;
  const tape = new Tape();
  const modules = new Map<string, ModuleSyntax>();
  while (tokens.kind !== 'end') {
    if (tokens.accept(';')) continue;
    if (/^(?:local)?param/.test(tokens.mark)) throw places.needsYosys('a parameter outside a module', tokens.at);
    tokens.refuseForeign();
    if (!/^(?:macro)?module$/i.test(tokens.text)) throw tokens.unexpected("'module'");
    tokens.ignoreCase = tokens.kind === 'name';
    tokens.next();
    const module = new ModuleParser(tokens, tape).parse();
    const earlier = modules.get(module.name);
    if (earlier) throw places.clash(`module '${module.name}' is defined twice`, module.at, earlier.at);
    modules.set(module.name, module);
  }
  return { modules, tape, places };
}

class ModuleParser {
  private readonly module: ModuleSyntax;
  private readonly expressions: ExpressionParser;
  private readonly statements: StatementParser;
  /** Where new items go: the module, or the generate block that is open. */
  private items: Item[] = [];
  private hasParameterList = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly tape: Tape,
  ) {
    const { at } = tokens;
    const { implicitNets } = tokens.preprocessor;
    const name = tokens.name("the module's name");
    this.module = { name, at, ports: [], items: this.items, uses: new Set(), implicitNets };
    this.expressions = new ExpressionParser(tokens, tape);
    this.statements = new StatementParser(tokens, tape, this.expressions);
  }

  parse(): ModuleSyntax {
    const { tokens, module } = this;
    let isTestBench = false;
    try {
      this.header();
      isTestBench = module.ports.length === 0;
      while (!tokens.accept('endmodule')) this.item();
    } catch (error) {
      if (!(error instanceof NeedsYosys || (isTestBench && error instanceof GatefoldError))) throw error;
      module.obstacle = error;
      while (tokens.kind !== 'end' && !tokens.is('endmodule')) module.uses.add(tokens.next());
      tokens.expect('endmodule');
    }
    this.statements.label();
    return module;
  }

  private header(): void {
    const { tokens } = this;
    tokens.refuseForeign();
    if (tokens.accept('#')) {
      tokens.expect('(');
      if (!tokens.is(')')) this.parameters(false);
      tokens.expect(')');
      this.hasParameterList = true;
    }
    if (tokens.accept('(')) {
      let type: DataType | undefined;
      while (!tokens.is(')')) {
        if (DIRECTION.test(tokens.mark)) type = this.dataType();
        const { at, text } = tokens;
        this.module.ports.push({ name: text, at });
        if (type) this.declarator(type);
        else if (!tokens.is('.') && !tokens.is('{')) tokens.name("a port's name");
        if (/^[.{[]$/.test(tokens.mark)) throw tokens.places.needsYosys('a port that is not a plain name', at);
        if (!tokens.accept(',')) break;
      }
      if (!tokens.accept(')')) throw tokens.unexpected("',' or ')'");
    }
    tokens.expect(';');
  }

  private item(): void {
    const { tokens } = this;
    const { text, kind } = tokens;
    if (PRIMITIVES.has(tokens.mark)) this.instances();
    else if (tokens.accept('assign')) this.assignments();
    else if (DIRECTION.test(tokens.mark) || STORAGE.test(text)) this.declarations();
    else if (PROCESS.test(text)) this.items.push(this.statements.process());
    else if (kind === 'name') this.instances();
    else if (text === 'parameter' || text === 'localparam') {
      this.parameters(this.hasParameterList);
      tokens.expect(';');
    } else if (text === 'if') this.items.push(this.statements.conditional(() => this.generateBlock()));
    else if (text === 'for') this.items.push(this.statements.loop(() => this.generateBlock()));
    else if (text === 'genvar' || text === 'specparam') tokens.skipPast(';');
    else if (text === 'specify') tokens.skipPast('endspecify');
    else if (text === 'generate' || text === 'endgenerate' || text === ';') tokens.next();
    else if (text === 'case' || text === 'begin') throw tokens.places.needsYosys(`a generate ${text}`, tokens.at);
    else {
      tokens.refuseForeign();
      throw tokens.unexpected("a declaration, a gate, assign, always or 'endmodule'");
    }
  }

  private generateBlock(): GenerateBlock {
    const { tokens, items: outer } = this;
    const items: Item[] = [];
    this.items = items;
    const enclosed = tokens.accept('begin');
    const label = enclosed ? this.statements.label() : undefined;
    tokens.nested(() => {
      if (!enclosed) this.item();
      else while (!tokens.accept('end')) this.item();
    });
    if (enclosed) this.statements.label();
    this.items = outer;
    return { label, items };
  }

  private range(): Range | undefined {
    const { tokens } = this;
    if (!tokens.accept('[')) return undefined;
    const left = this.expressions.expression();
    tokens.expect(':');
    const right = this.expressions.expression();
    tokens.expect(']');
    return { left, right };
  }

  private dataType(): DataType {
    const { tokens } = this;
    const direction = DIRECTION.test(tokens.mark) ? (tokens.next() as Direction) : undefined;
    let storage = STORAGE.test(tokens.text) ? tokens.next() : undefined;
    if (!direction && !storage && tokens.acceptWord('int')) storage = 'integer';
    if (tokens.kind === 'keyword') tokens.refuseForeign();
    if (tokens.accept('(')) tokens.skipParenthesised();
    if (!tokens.accept('vectored')) tokens.accept('scalared');
    const signed = !tokens.accept('unsigned') && (tokens.accept('signed') || storage === 'integer');
    const range = this.range();
    if (tokens.is('[')) throw tokens.places.needsYosys('an array', tokens.at);
    tokens.skipDelay();
    return { direction, storage, signed, range };
  }

  private declarations(): void {
    const type = this.dataType();
    do this.declarator(type);
    while (this.tokens.accept(','));
    this.tokens.expect(';');
  }

  /** A declared name, which may be followed by neither a second name, as after a type, nor an array's bounds. */
  private declaredName(): string {
    const { tokens } = this;
    const { at } = tokens;
    const name = tokens.name();
    const typeName = LEFT_TO_YOSYS.has(name) || /^(?:string|type|\w+_[te])$/.test(name);
    if (tokens.kind === 'name' && typeName) throw tokens.places.needsYosys(`the type '${name}'`, at);
    if (tokens.is('[')) throw tokens.places.needsYosys('an array or memory', at);
    return name;
  }

  private declarator(type: DataType): void {
    const { at } = this.tokens;
    const name = this.declaredName();
    this.items.push({ kind: 'declaration', type, name, at });
    if (!this.tokens.accept('=')) return;
    const body = this.assignment(this.tape.single(Step.name, name, at), at);
    this.items.push(isVariable(type) ? { kind: 'initial', edges: [], body, at } : body);
  }

  private parameters(allLocal: boolean): void {
    const { tokens } = this;
    let type: DataType | undefined;
    let local = allLocal;
    do {
      if (tokens.is('parameter') || tokens.is('localparam')) {
        local = tokens.next() === 'localparam' || allLocal;
        type = undefined;
      }
      type ??= this.dataType();
      const { at } = tokens;
      const name = this.declaredName();
      tokens.expect('=');
      this.items.push({ kind: 'parameter', type, name, value: this.expressions.expression(), local, at });
    } while (tokens.accept(','));
  }

  private assignment(target: Expression, at: Place): Assignment {
    return { kind: 'assignment', target, value: this.expressions.expression(), deferred: false, at };
  }

  private assignments(): void {
    const { tokens } = this;
    if (tokens.accept('(')) tokens.skipParenthesised();
    tokens.skipDelay();
    do {
      const { at } = tokens;
      const target = this.expressions.target();
      tokens.expect('=');
      this.items.push(this.assignment(target, at));
    } while (tokens.accept(','));
    tokens.expect(';');
  }

  private instances(): void {
    const { tokens } = this;
    const primitive = tokens.kind === 'keyword';
    if (!primitive) tokens.refuseForeign();
    let { at } = tokens;
    const type = tokens.next();
    if (!primitive) this.module.uses.add(type);
    let opened = tokens.accept('(');
    if (opened && STRENGTHS.has(tokens.mark)) {
      tokens.skipParenthesised();
      opened = false;
    }
    if (primitive) tokens.skipDelay();
    const parameters = tokens.accept('#') ? this.parameterValues() : undefined;
    for (;;) {
      const name = !opened && tokens.kind === 'name' ? tokens.next() : undefined;
      const range = name === undefined ? undefined : this.range();
      if (!opened && !tokens.accept('(')) throw this.notAnInstance(type, name, at);
      const { names, values } = this.bindings();
      this.items.push({ kind: 'instance', type, primitive, name, range, parameters, names, values, at });
      if (!tokens.accept(',')) break;
      at = tokens.at;
      opened = false;
    }
    tokens.expect(';');
  }

  private notAnInstance(type: string, name: string | undefined, at: Place): Error {
    const { tokens } = this;
    const { places } = tokens;
    if (name === undefined && (tokens.is('=') || tokens.is('['))) {
      return places.error('an assignment cannot stand here alone', at, "put 'assign' before it");
    }
    const hint = didYouMean(type, KEYWORDS);
    if (!hint || KEYWORDS.has(type)) return tokens.unexpected("'('");
    return places.error(`'${type}' is not a keyword, nor is this an instance of a module`, at, hint);
  }

  private parameterValues(): Bindings {
    if (this.tokens.accept('(')) return this.bindings();
    const { at } = this.tokens;
    if (this.tokens.kind !== 'number') throw this.tokens.unexpected("'('");
    return { values: [this.tape.single(Step.number, this.tokens.next(), at)] };
  }

  /** The rest of a parenthesised list of connections or parameter values. */
  private bindings(): Bindings {
    const { tokens } = this;
    const names: string[] | undefined = tokens.is('.') ? [] : undefined;
    const values: (Expression | undefined)[] = [];
    while (!tokens.is(')') || (!names && values.length > 0)) {
      values.push(names ? this.namedBinding(names) : this.optionalExpression());
      if (!tokens.accept(',')) break;
    }
    if (!tokens.accept(')')) throw tokens.unexpected("',' or ')'");
    // Copies are of just the right size, where an array that has grown keeps room to spare.
    return { names: names?.slice(), values: values.slice() };
  }

  private namedBinding(names: string[]): Expression | undefined {
    const { tokens } = this;
    tokens.expect('.');
    const { at, text } = tokens;
    if (tokens.is('*')) throw tokens.places.needsYosys('the connection .*', at);
    names.push(tokens.name("a port's name"));
    if (!tokens.accept('(')) return this.tape.single(Step.name, text, at);
    const value = this.optionalExpression();
    tokens.expect(')');
    return value;
  }

  private optionalExpression(): Expression | undefined {
    return this.tokens.is(',') || this.tokens.is(')') ? undefined : this.expressions.expression();
  }
}
