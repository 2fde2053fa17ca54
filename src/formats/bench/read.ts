import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { counted } from '../../base/text.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import { type Design, designOf, GateKind, type Net } from '../../netlist/model.js';
import type { Input } from '../format.js';
import { readHexTable } from '../hex-table.js';

const KINDS: ReadonlyMap<string, GateKind> = new Map([
  ['AND', GateKind.And],
  ['NAND', GateKind.Nand],
  ['OR', GateKind.Or],
  ['NOR', GateKind.Nor],
  ['XOR', GateKind.Xor],
  ['XNOR', GateKind.Xnor],
  ['NXOR', GateKind.Xnor],
  ['NOT', GateKind.Not],
  ['INV', GateKind.Not],
  ['BUF', GateKind.Buffer],
  ['BUFF', GateKind.Buffer],
  ['MUX', GateKind.Mux],
  ['GND', GateKind.Zero],
  ['VDD', GateKind.One],
]);

const MAX_LUT_INPUTS = 24;
/** Beyond this, the pattern below could overflow its stack. */
const MAX_OPERANDS = 500_000;
const FORMS = 'a statement is INPUT(a), OUTPUT(y) or y = GATE(a, b, …)';

const NAME = String.raw`[^\s(),=]+`;
/**
 * One statement, or as much of one as is there. From a cold start one match a statement is several times faster than
 * a loop over characters, which runs in the interpreter until most files have ended.
 */
const STATEMENT: RegExp = new RegExp(
  String.raw`(${NAME})(?:\s*=[ \t]*(${NAME})?(?:[ \t]+(${NAME}))?)?` +
    String.raw`(?:\s*\((?:\s*(${NAME}(?:\s*,\s*${NAME}){0,${MAX_OPERANDS - 1}}))?(\s*\))?)?\s*`,
  'y',
);
const COMMA = /\s*,\s*/;

class BenchReader {
  /** The source with blanks in place of its comments. */
  private readonly text: string;
  /** The current statement. */
  private statement = '';

  constructor(
    private readonly source: Source,
    private readonly builder: ModuleBuilder,
  ) {
    this.text = source.text.replace(/#.*/g, (comment) => ' '.repeat(comment.length));
  }

  read(): void {
    const { text, builder } = this;
    for (let at = text.length - text.trimStart().length; at < text.length; at += this.statement.length) {
      builder.offset = STATEMENT.lastIndex = at;
      const match = STATEMENT.exec(text);
      if (!match) throw new GatefoldError(`unexpected '${text[at]}'`, { span: builder.span, hint: FORMS });
      this.statement = match[0];
      // The groups are the first word, the type, a LUT's table, the operands and the closing parenthesis.
      const list = match[4];
      const operands = list === undefined ? [] : list.includes(',') ? list.split(COMMA) : [list];
      if (match[5] === undefined && match[0].includes('(')) throw this.unclosed(operands.length);
      if (match[2] === undefined) this.declaration(match[1], operands);
      else this.assignment(match[1], match[2], match[3], operands);
    }
  }

  private unclosed(operands: number): GatefoldError {
    if (operands === MAX_OPERANDS) return this.expected(`')': a gate has at most ${counted(MAX_OPERANDS, 'input')}`);
    return this.expected(operands > 0 ? "', NAME' or ')'" : 'a name');
  }

  /** An error at the end of the current statement. */
  private expected(what: string): GatefoldError {
    const end = this.builder.offset + this.statement.trimEnd().length;
    const hint = this.text.slice(end).trim().length > 1 ? FORMS : 'the file may be cut short';
    return new GatefoldError(`expected ${what}`, { span: spanAt(this.source, end), hint });
  }

  /** An error at a word of the current statement, after its `=` if it has one. */
  private error(message: string, word: string, hint: string = FORMS): GatefoldError {
    const start = this.builder.offset + this.statement.indexOf(word, this.statement.indexOf('='));
    return new GatefoldError(message, { span: spanAt(this.source, start, start + word.length), hint });
  }

  private declaration(keyword: string, names: readonly string[]): void {
    const direction = keyword.toLowerCase();
    if (this.statement.includes('=')) throw this.expected('a gate type');
    if (direction !== 'input' && direction !== 'output') {
      if (names.length === 0) throw this.expected("'='");
      throw this.error(`unknown statement '${keyword}'`, keyword, didYouMean(keyword, ['INPUT', 'OUTPUT']));
    }
    if (names.length === 0) throw this.expected('a name in parentheses');
    for (let i = 0; i < names.length; i++) this.builder.port(direction, names[i]);
  }

  private assignment(name: string, type: string, table: string | undefined, operands: readonly string[]): void {
    const { builder } = this;
    const output = builder.net(name);
    const inputs: Net[] = [];
    for (let i = 0; i < operands.length; i++) inputs.push(builder.net(operands[i]));
    const kind = KINDS.get(type) ?? KINDS.get(type.toUpperCase());
    if (table !== undefined) {
      if (type.toUpperCase() !== 'LUT') throw this.error(`expected '(' after ${type}`, table);
      this.lut(table, inputs, output);
    } else if (kind === undefined) this.flipFlop(type, operands, output);
    else {
      if (kind <= GateKind.Not) this.checkArity(type, inputs.length, kind <= GateKind.One ? 0 : 1);
      else if (kind === GateKind.Mux) this.checkArity(type, inputs.length, 3);
      else if (inputs.length === 0) throw this.expected(`the inputs of ${type}`);
      builder.gate(kind, inputs, output);
    }
  }

  private checkArity(type: string, given: number, arity: number): void {
    if (given !== arity) throw this.error(`${type} takes ${counted(arity, 'input')}, not ${given}`, type);
  }

  private flipFlop(word: string, operands: readonly string[], q: Net): void {
    const type = word.toUpperCase();
    if (type === 'LUT') throw this.error('a LUT needs a truth table', word, 'write, say, y = LUT 0x8 (a, b)');
    if (type === 'DFFRSE') {
      if (operands.slice(1).join() !== 'gnd,gnd,gnd,gnd') {
        throw this.error('DFFRSE is read only as ABC writes it', word, 'the form is DFFRSE(d, gnd, gnd, gnd, gnd)');
      }
    } else if (type === 'DFF' || type === 'DFF0' || type === 'DFF1') this.checkArity(word, operands.length, 1);
    else {
      const known = [...KINDS.keys(), 'DFF', 'LUT'];
      throw this.error(
        `unknown gate type '${word}'`,
        word,
        didYouMean(type, known) ?? `the types are ${known.join(', ')}`,
      );
    }
    const initial = type === 'DFF1' ? 1 : type === 'DFF0' ? 0 : undefined;
    this.builder.register({ d: this.builder.net(operands[0]), q, initial });
  }

  private lut(word: string, inputs: readonly Net[], output: Net): void {
    const digits = word.replace(/^0x(?=.)/i, '');
    const refuse = (message: string): GatefoldError => this.error(message, word, 'write, say, y = LUT 0x8 (a, b)');
    if (!this.statement.includes('(')) throw this.expected('the inputs of the LUT');
    if (inputs.length > MAX_LUT_INPUTS) throw refuse(`a LUT has at most ${MAX_LUT_INPUTS} inputs`);
    const rows = 2 ** inputs.length;
    if (rows > 256 && 4 * digits.length < rows) throw refuse(`this table should have ${counted(rows / 4, 'digit')}`);
    const table = new Int32Array(Math.ceil(Math.max(rows / 32, digits.length / 8)));
    const bad = readHexTable(digits, 0, digits.length, table);
    if (bad >= 0) throw refuse(`'${digits[bad]}' is not a hexadecimal digit`);
    if ((rows < 32 && table[0] >>> rows !== 0) || table.subarray(Math.ceil(rows / 32)).some((bits) => bits !== 0)) {
      throw refuse(`this table is too long for ${counted(inputs.length, 'input')}`);
    }
    this.builder.lut(table, inputs, output);
  }
}

/** Reads the ISCAS bench format, with ABC's LUT, MUX, vdd and gnd. */
export function readBench(input: Input): Design {
  const source = input.source();
  const builder = new ModuleBuilder(input.stem, source);
  new BenchReader(source, builder).read();
  const top = builder.finish();
  if (top.registers.length === 0 && !top.ports.some((port) => port.direction === 'output')) {
    const span = spanAt(source, source.text.trimEnd().length);
    throw new GatefoldError('the circuit has no OUTPUT', { span, hint: 'the file may be cut short' });
  }
  return designOf(top);
}
