import { GatefoldError } from '../../../base/errors.js';
import { NeedsYosys } from '../needs-yosys.js';
import { PRIMITIVES } from '../primitives.js';
import { Body } from './body.js';
import { DeclarationParser, isDirection, isStorage } from './declaration.js';
import { ExpressionParser } from './expression.js';
import type { Tape } from './expression-tape.js';
import { InstanceParser } from './instance.js';
import { StatementParser } from './statement.js';
import type { DataType, GenerateBlock, ModuleSyntax } from './syntax.js';
import type { Tokens } from './tokens.js';

const PROCESSES: ReadonlySet<string> = new Set(['initial', 'always', 'always_ff', 'always_comb', 'always_latch']);

/** Parses one module, from its name to its `endmodule`. */
export class ModuleParser {
  private readonly module: ModuleSyntax;
  private readonly expressions: ExpressionParser;
  private readonly statements: StatementParser;
  private readonly declarations: DeclarationParser;
  private readonly instances: InstanceParser;
  private hasParameterList = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly tape: Tape,
  ) {
    const { at, text: name } = tokens;
    const { implicitNets } = tokens.preprocessor;
    tokens.name("the module's name");
    this.module = { name, at, ports: [], body: new Body(tape.symbols), uses: new Set(), implicitNets };
    this.expressions = new ExpressionParser(tokens, tape);
    this.statements = new StatementParser(tokens, tape, this.expressions);
    this.declarations = new DeclarationParser(tokens, tape, this.expressions);
    this.instances = new InstanceParser(tokens, tape, this.expressions);
  }

  parse(): ModuleSyntax {
    const { tokens, module } = this;
    let isTestBench = false;
    try {
      this.header();
      isTestBench = module.ports.length === 0;
      while (!tokens.accept('endmodule')) this.item(module.body);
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
      if (!tokens.is(')')) this.declarations.parameters(this.module.body, false);
      tokens.expect(')');
      this.hasParameterList = true;
    }
    if (tokens.accept('(')) this.ports();
    tokens.expect(';');
  }

  private ports(): void {
    const { tokens, declarations, module } = this;
    let type: DataType | undefined;
    while (!tokens.is(')')) {
      if (isDirection(tokens.mark)) type = declarations.dataType();
      const { at, symbol } = tokens;
      module.ports.push({ symbol, at });
      if (type) declarations.declarator(module.body, type);
      else if (!tokens.is('.') && !tokens.is('{')) tokens.name("a port's name");
      if (/^[.{[]$/.test(tokens.mark)) throw tokens.places.needsYosys('a port that is not a plain name', at);
      if (!tokens.accept(',')) break;
    }
    if (!tokens.accept(')')) throw tokens.unexpected("',' or ')'");
  }

  private item(body: Body): void {
    const { tokens } = this;
    const { text, mark, kind } = tokens;
    if (PRIMITIVES.has(mark)) this.instances.instances(body);
    else if (tokens.accept('assign')) this.assignments(body);
    else if (isDirection(mark) || isStorage(text)) this.declarations.declarations(body);
    else if (PROCESSES.has(text)) body.processes.push(this.statements.process());
    else if (kind === 'name') {
      tokens.refuseForeign();
      this.module.uses.add(text);
      this.instances.instances(body);
    } else this.rareItem(body);
  }

  private rareItem(body: Body): void {
    const { tokens } = this;
    const { mark } = tokens;
    if (mark === 'parameter' || mark === 'localparam') {
      this.declarations.parameters(body, this.hasParameterList);
      tokens.expect(';');
    } else if (mark === 'if') body.generators.push(this.statements.conditional(() => this.generateBlock()));
    else if (mark === 'for') body.generators.push(this.statements.loop(() => this.generateBlock()));
    else if (mark === 'genvar' || mark === 'specparam') tokens.skipPast(';');
    else if (mark === 'specify') tokens.skipPast('endspecify');
    else if (mark === 'generate' || mark === 'endgenerate' || mark === ';') tokens.next();
    else if (mark === 'case' || mark === 'begin') throw tokens.places.needsYosys(`a generate ${mark}`, tokens.at);
    else {
      tokens.refuseForeign();
      throw tokens.unexpected("a declaration, a gate, assign, always or 'endmodule'");
    }
  }

  private generateBlock(): GenerateBlock {
    const { tokens } = this;
    const body = new Body(this.tape.symbols);
    const enclosed = tokens.accept('begin');
    const label = enclosed ? this.statements.label() : undefined;
    tokens.nested(() => {
      if (!enclosed) this.item(body);
      else while (!tokens.accept('end')) this.item(body);
    });
    if (enclosed) this.statements.label();
    return { label, body };
  }

  private assignments(body: Body): void {
    const { tokens, expressions } = this;
    if (tokens.accept('(')) tokens.skipParenthesised();
    tokens.skipDelay();
    do {
      const { at } = tokens;
      const target = expressions.target();
      tokens.expect('=');
      body.addAssignment(target, expressions.expression(), at);
    } while (tokens.accept(','));
    tokens.expect(';');
  }
}
