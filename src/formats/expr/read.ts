import { GatefoldError } from '../../base/errors.js';
import { spanAt } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import { type Design, designOf, type Net, type Port } from '../../netlist/model.js';
import { UniqueNames } from '../../netlist/unique-names.js';
import type { Input } from '../format.js';
import { FormulaParser } from './formula.js';
import { parseRowList, type RowList } from './minterms.js';
import { type Notation, notationOf } from './notation.js';
import { parseStatements, type Statement } from './statements.js';
import { type Token, Tokeniser } from './tokens.js';

/** A key that sorts names alphabetically, and the numbers in them by value: `x2` before `x10`. */
function sortKey(name: string): string {
  const plain = name.replace(/[₀-₉]/g, (digit) => String(digit.charCodeAt(0) - 0x2080));
  return `${plain.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'))} ${name}`;
}

class ExpressionReader {
  private readonly variables: Set<string> = new Set();
  /** The functions so far, which later statements may use. */
  private readonly functions: Map<string, Net> = new Map();
  /** The names that have been declared, which juxtaposition does not split. */
  private readonly known: Set<string> = new Set();

  constructor(
    private readonly builder: ModuleBuilder,
    private readonly notation: Notation,
  ) {}

  /** Builds one statement, and returns its port, whose name is empty if it has none. */
  add(statement: Statement, rows: RowList | undefined): Port {
    const { builder, notation } = this;
    const { name = '', span, body, variables } = statement;
    if (this.functions.has(name)) throw new GatefoldError(`'${name}' is defined twice`, { span, hint: 'rename one' });
    builder.offset = span.start;
    const declared = (variables ?? rows?.variables ?? []).map((variable) => this.net(variable));
    for (const variable of variables ?? []) this.known.add(variable);
    const net = builder.newNet();
    if (rows) builder.cover({ cubes: rows.listed, value: rows.value }, declared, net);
    else {
      const parser = new FormulaParser(builder, notation.juxtaposes, (token) => this.use(token, variables));
      parser.parse(new Tokeniser(body, notation, this.known).tokens(), body, net);
    }
    if (name !== '') {
      this.functions.set(name, net);
      this.known.add(name);
    }
    return { name, direction: 'output', nets: [net], dontCares: rows && this.dontCares(rows, declared), span };
  }

  /** Declares the variables as inputs, in order, and returns their names. */
  addInputs(): string[] {
    const keyed = Array.from(this.variables, (name) => ({ name, key: sortKey(name) }));
    const names = keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ name }) => name);
    for (const name of names) this.builder.port('input', name);
    return names;
  }

  private dontCares({ dontCares }: RowList, inputs: readonly Net[]): Net[] | undefined {
    if (dontCares.length === 0) return undefined;
    const { builder } = this;
    const net = builder.newNet();
    builder.implied = true;
    builder.cover({ cubes: dontCares, value: 1 }, inputs, net);
    builder.implied = false;
    return [net];
  }

  private net(variable: string): Net {
    this.variables.add(variable);
    return this.builder.net(variable);
  }

  private use({ text, span }: Token, declared: readonly string[] | undefined): Net {
    if (declared ? declared.includes(text) : this.variables.has(text)) return this.net(text);
    const earlier = this.functions.get(text);
    if (earlier !== undefined || !declared) return earlier ?? this.net(text);
    throw new GatefoldError(`'${text}' is not among the variables of this function`, {
      span,
      hint: didYouMean(text, declared) ?? 'add it to the list before the =',
    });
  }
}

/** Reads formulas and minterm lists, one output each. A lone unnamed one is `f`; several are `f0`, `f1`, … */
export function readExpressions(input: Input): Design {
  const source = input.source();
  const statements = parseStatements(source);
  if (statements.length === 0) {
    throw new GatefoldError('there is no expression', { span: spanAt(source, 0), hint: "write, say, ab'+c" });
  }
  const lists = statements.map(({ body, variables }) => parseRowList(body, variables));
  const notation = notationOf(
    statements.flatMap(({ body }, index) => (lists[index] ? [] : body.source.text.slice(body.start, body.end))),
    statements.flatMap(({ name = [], variables = [] }) => variables.concat(name)),
  );
  const builder = new ModuleBuilder(input.stem, source);
  const reader = new ExpressionReader(builder, notation);
  const ports = statements.map((statement, index) => reader.add(statement, lists[index]));
  const names = new UniqueNames([...reader.addInputs(), ...ports.map(({ name }) => name)]);
  const lone = ['f', 'y', 'out'].find((name) => !names.has(name)) ?? 'f';
  for (const [index, port] of ports.entries()) {
    builder.addPort({ ...port, name: port.name || names.claim(ports.length > 1 ? `f${index}` : lone) });
  }
  return { ...designOf(builder.finish()), warnings: notation.warning && [{ ...notation.warning, place: input.name }] };
}
