import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { counted } from '../../base/text.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import { type Design, designOf, GateKind, type Net, NO_NET } from '../../netlist/model.js';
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
const OPEN = 40;
const CLOSE = 41;
const COMMA = 44;
const EQUALS = 61;
const HASH = 35;

/** Names are whatever lies between blanks and punctuation. A regular expression scans them fastest from a cold start. */
const NAME = /[^\s(),=#]*/y;
const STATEMENTS = 'a statement is INPUT(a), OUTPUT(y) or y = GATE(a, b, …)';

class BenchReader {
  private readonly text: string;
  private at = 0;
  /** Where the last word starts. */
  private wordStart = 0;

  constructor(
    private readonly source: Source,
    private readonly builder: ModuleBuilder,
  ) {
    this.text = source.text;
  }

  read(): void {
    while (this.peek() >= 0) {
      this.builder.offset = this.at;
      const first = this.word('a name');
      if (this.accept(EQUALS)) this.assignment(this.builder.net(first));
      else this.declaration(first);
    }
  }

  /** Skips blanks, line ends and comments, and returns the next character's code, or -1 at the end. */
  private peek(): number {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code === HASH) this.at = text.indexOf('\n', this.at) + 1 || text.length;
      else if (code <= 32 || code === 0xa0) this.at++;
      else return code;
    }
    return -1;
  }

  private accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  private word(what: string): string {
    this.peek();
    NAME.lastIndex = this.at;
    NAME.test(this.text);
    if (NAME.lastIndex === this.at) throw this.expected(what);
    this.wordStart = this.at;
    this.at = NAME.lastIndex;
    return this.text.slice(this.wordStart, this.at);
  }

  /** What is missing at the end of a line is shown there, not on the next line. */
  private expected(what: string): GatefoldError {
    const lineEnd = this.text.indexOf('\n', this.wordStart);
    const span = spanAt(this.source, lineEnd >= 0 ? Math.min(this.at, lineEnd) : this.at);
    const ended = this.at >= this.text.length;
    return new GatefoldError(`expected ${what}`, { span, hint: ended ? 'the file may be cut short' : STATEMENTS });
  }

  private error(message: string, start: number, end: number, hint?: string): GatefoldError {
    return new GatefoldError(message, { span: spanAt(this.source, start, end), hint });
  }

  private declaration(keyword: string): void {
    const direction = keyword.toLowerCase();
    if (direction !== 'input' && direction !== 'output') {
      if (this.peek() !== OPEN) throw this.expected("'='");
      const hint = didYouMean(keyword, ['INPUT', 'OUTPUT']) ?? STATEMENTS;
      throw this.error(`unknown statement '${keyword}'`, this.wordStart, this.wordStart + keyword.length, hint);
    }
    if (!this.accept(OPEN)) throw this.expected("'('");
    do this.builder.port(direction, this.word('a name'));
    while (this.accept(COMMA));
    if (!this.accept(CLOSE)) throw this.expected("')'");
  }

  private operands(): Net[] {
    const nets: Net[] = [];
    if (!this.accept(OPEN) || this.accept(CLOSE)) return nets;
    do nets.push(this.builder.net(this.word('a name')));
    while (this.accept(COMMA));
    if (!this.accept(CLOSE)) throw this.expected("',' or ')'");
    return nets;
  }

  private assignment(output: Net): void {
    const word = this.word('a gate type');
    const start = this.wordStart;
    const type = KINDS.has(word) ? word : word.toUpperCase();
    const kind = KINDS.get(type);
    if (kind === undefined) {
      this.otherElement(type, start, output);
      return;
    }
    const inputs = this.operands();
    if (kind <= GateKind.One) this.checkArity(type, start, inputs, 0);
    else if (kind <= GateKind.Not) this.checkArity(type, start, inputs, 1);
    else if (kind === GateKind.Mux) this.checkArity(type, start, inputs, 3);
    else if (inputs.length === 0) throw this.expected(`the inputs of ${type}`);
    this.builder.gate(kind, inputs, output);
  }

  private checkArity(type: string, start: number, inputs: readonly Net[], arity: number): void {
    if (inputs.length === arity) return;
    throw this.error(`${type} takes ${counted(arity, 'input')}, not ${inputs.length}`, start, start + type.length);
  }

  private otherElement(type: string, start: number, output: Net): void {
    if (type === 'LUT') this.lut(output);
    else if (type === 'DFFRSE') this.abcFlipFlop(start, output);
    else if (type === 'DFF' || type === 'DFF0' || type === 'DFF1') {
      const inputs = this.operands();
      this.checkArity(type, start, inputs, 1);
      this.builder.register({ d: inputs[0], q: output, initial: type === 'DFF' ? undefined : type === 'DFF1' ? 1 : 0 });
    } else {
      const known = [...KINDS.keys(), 'DFF', 'LUT'];
      const hint = didYouMean(type, known) ?? `the types are ${known.join(', ')}`;
      const end = start + type.length;
      throw this.error(`unknown gate type '${this.text.slice(start, end)}'`, start, end, hint);
    }
  }

  /** ABC writes a plain flip-flop as `DFFRSE(d, gnd, gnd, gnd, gnd)`. */
  private abcFlipFlop(start: number, q: Net): void {
    const [d = NO_NET, ...controls] = this.operands();
    if (controls.length !== 4 || controls.some((net) => net !== this.builder.findNet('gnd'))) {
      throw this.error('DFFRSE is read only as ABC writes it: DFFRSE(d, gnd, gnd, gnd, gnd)', start, start + 6);
    }
    this.builder.register({ d, q });
  }

  private lut(output: Net): void {
    const word = this.word('a truth table, such as 0x8');
    const start = this.wordStart + (/^0x./i.test(word) ? 2 : 0);
    const end = this.at;
    const inputs = this.operands();
    if (inputs.length > MAX_LUT_INPUTS) throw this.error(`a LUT has at most ${MAX_LUT_INPUTS} inputs`, start, end);
    const rows = 2 ** inputs.length;
    const table = new Int32Array(Math.ceil(Math.max(rows / 32, (end - start) / 8)));
    const bad = readHexTable(this.text, start, end, table);
    if (bad >= 0) throw this.error(`'${this.text[bad]}' is not a hexadecimal digit`, bad, bad + 1);
    if ((rows < 32 && table[0] >>> rows !== 0) || table.subarray(Math.ceil(rows / 32)).some((word) => word !== 0)) {
      throw this.error(`this table is too long for ${counted(inputs.length, 'input')}`, start, end);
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
