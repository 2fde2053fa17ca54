import { decodeSource } from '../../base/decode.js';
import { didYouMean } from '../../base/suggest.js';
import { counted } from '../../base/text.js';
import type { Column } from '../signals.js';
import { code, isBlank, type LineForm, LineProblem, quoteCharacter, startsComment, type VectorBlock } from './block.js';
import type { VectorPorts } from './ports.js';

const [QUOTE, COMMA, SEMICOLON, TAB, SPACE, ZERO, UNDERSCORE] = Array.from('",;\t 0_', code);
const ANY = 16;
const STRAY = 17;
const DIGITS: Uint8Array = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return /[0-9a-f]/i.test(character) ? Number.parseInt(character, 16) : /[x-]/i.test(character) ? ANY : STRAY;
});

/** A spreadsheet's error, such as `#DIV/0!`, is a bad value. Taken for a comment, it would drop a vector unnoticed. */
function opensRemark(text: Uint8Array, at: number): boolean {
  return (
    startsComment(text, at) &&
    !/^#(N\/A|[A-Z/0]+[!?])([,;\t\r\n]|$)/.test(String.fromCharCode(...text.subarray(at, at + 12)))
  );
}

/** Splits lines into fields, without the blanks and quotes around them. */
class Fields {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The fields up to the last that is not empty. */
  filled = 0;
  count = 0;

  constructor(private readonly delimiter: number) {}

  split(text: Uint8Array, start: number, end: number): void {
    const { delimiter } = this;
    this.count = this.filled = 0;
    for (let at = start; at <= end; at++) {
      while (at < end && isBlank(text[at]) && (text[at] !== delimiter || delimiter === SPACE)) at++;
      if (opensRemark(text, at)) return;
      let first = at;
      for (let quoted = false; at < end && (quoted || text[at] !== delimiter); at++) {
        if (text[at] === QUOTE) quoted = !quoted;
        else if (!quoted && isBlank(text[at]) && opensRemark(text, at + 1)) end = at--;
      }
      let last = at;
      while (last > first && (isBlank(text[last - 1]) || text[last - 1] === QUOTE)) last--;
      while (first < last && (isBlank(text[first]) || text[first] === QUOTE)) first++;
      this.starts[this.count] = first;
      this.ends[this.count++] = last;
      if (last > first) this.filled = this.count;
    }
  }
}

interface Heading {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

interface CsvColumn extends Column {
  readonly isInput: boolean;
}

/** The columns that a header names. An inout port's first column drives it, and its second checks it. */
function resolveColumns(headings: readonly Heading[], { inputs, outputs, clocks }: VectorPorts): CsvColumn[] {
  const taken = { inputs: new Set<number>(), outputs: new Set<number>() };
  const columns = headings.map(({ name, start, end }) => {
    const [asInput, asOutput] = [inputs.table.find(name), outputs.table.find(name)];
    const isInput = asInput !== undefined && !(asOutput && taken.inputs.has(asInput[0]));
    const positions = isInput ? asInput : asOutput;
    if (!positions && clocks.includes(name)) {
      const hint = 'a line is a whole cycle; to drive the clock from a column, pass --no-clock';
      throw new LineProblem(`'${name}' is a clock, which has no column`, start, end, hint);
    }
    if (!positions) {
      const hint = didYouMean(name, [...inputs.table.names(), ...outputs.table.names()]);
      throw new LineProblem(
        `the circuit has no port named '${name}'`,
        start,
        end,
        hint ?? '`gatefold info` lists them',
      );
    }
    const seen = isInput ? taken.inputs : taken.outputs;
    if (positions.some((position) => seen.has(position))) throw new LineProblem(`'${name}' is given twice`, start, end);
    for (const position of positions) seen.add(position);
    return { name, positions, isInput };
  });
  const missing = inputs.bitNames.filter((_, position) => !taken.inputs.has(position));
  if (missing.length === 0) return columns;
  const more = missing.length > 1 ? ` and ${missing.length - 1} more` : '';
  throw new LineProblem(`no column for the input '${missing[0]}'${more}`, headings[0].start, headings[0].end);
}

/** Named columns of hexadecimal values. Those of outputs hold what is expected. */
class CsvForm implements LineForm {
  readonly name = 'csv';
  readonly checkedColumns: readonly Column[];

  constructor(
    private readonly fields: Fields,
    private readonly columns: readonly CsvColumn[],
  ) {
    this.checkedColumns = columns.filter(({ isInput }) => !isInput);
  }

  read(text: Uint8Array, start: number, end: number, block: VectorBlock): boolean {
    const { fields, columns } = this;
    fields.split(text, start, end);
    if (fields.filled === 0) return false;
    if (fields.count < columns.length || fields.filled > columns.length) {
      const count = counted(Math.min(fields.count, Math.max(fields.filled, columns.length)), 'value');
      throw new LineProblem(
        `the line has ${count}, but the header has ${counted(columns.length, 'column')}`,
        start,
        end,
      );
    }
    for (let i = 0; i < columns.length; i++) this.readValue(columns[i], text, fields.starts[i], fields.ends[i], block);
    return true;
  }

  private readValue(column: CsvColumn, text: Uint8Array, start: number, end: number, block: VectorBlock): void {
    const { name, positions, isInput } = column;
    if (!isInput && (start === end || (end - start === 1 && DIGITS[text[start]] === ANY))) return;
    if (start === end) throw new LineProblem(`no value for the input '${name}'`, start, end);
    const first =
      end - start > 2 && text[start] === ZERO && (text[start + 1] | SPACE) === code('x') ? start + 2 : start;
    let next = positions.length - 1;
    for (let at = end - 1; at >= first || next >= 0; at--) {
      if (at > first && text[at] === UNDERSCORE) continue;
      const digit = at >= first ? DIGITS[text[at]] : 0;
      if (digit === STRAY || (digit === ANY && isInput)) {
        throw new LineProblem(
          `stray character ${quoteCharacter(text, at)} in '${name}'`,
          at,
          at + 1,
          'values are hexadecimal',
        );
      }
      if (digit !== ANY && next < 3 && digit >> Math.max(0, next + 1) !== 0) {
        const message = `the value does not fit in '${name}', of ${counted(positions.length, 'bit')}`;
        throw new LineProblem(message, start, end, 'values are hexadecimal');
      }
      for (let bit = 0; bit < 4 && bit <= next && digit !== ANY; bit++) {
        if (isInput) block.setInput(positions[next - bit], (digit >> bit) & 1);
        else block.expect(positions[next - bit], (digit >> bit) & 1);
      }
      next -= 4;
    }
  }
}

/** The name of the port that a heading means: itself, or the one name that differs from it in case alone. */
function portName(heading: string, { inputs, outputs }: VectorPorts): string {
  if (inputs.table.find(heading) ?? outputs.table.find(heading)) return heading;
  const names = new Set([...inputs.table.names(), ...outputs.table.names()]);
  const alike = [...names].filter((name) => name.toLowerCase() === heading.toLowerCase());
  return alike.length === 1 ? alike[0] : heading;
}

/** The form that a file's first line announces, if that line is a header. */
export function csvFormOf(text: Uint8Array, start: number, end: number, ports: VectorPorts): LineForm | undefined {
  const line = text.subarray(start, end);
  const delimiter = [COMMA, SEMICOLON, TAB].find((byte) => line.includes(byte)) ?? SPACE;
  const fields = new Fields(delimiter);
  fields.split(text, start, end);
  const headings = fields.starts.slice(0, fields.filled).map((first, i) => {
    const name = decodeSource('', text.subarray(first, fields.ends[i])).text.replaceAll('""', '"');
    return {
      name: /^[01]*$/.test(name) ? name : portName(name.replace(/^'(?=[=+\-@])/, ''), ports),
      start: first,
      end: fields.ends[i],
    };
  });
  const names = headings.map(({ name }) => name);
  const isPort = (name: string): boolean => Boolean(ports.inputs.table.find(name) ?? ports.outputs.table.find(name));
  // Ports may be named by numbers, so a line of digits is a header only if it could be nothing else.
  const digitsOnly = names.every((name) => /^[\d\s_|xX-]*$/.test(name));
  const listed = delimiter === COMMA || delimiter === SEMICOLON;
  const allPorts = names.length > 0 && names.every(isPort);
  const plausible = digitsOnly
    ? allPorts && (names.some((name) => /[^01]/.test(name)) || (listed && new Set(names).size === names.length))
    : listed || names.some(isPort) || /^[a-z]\w/i.test(names[0]);
  return plausible ? new CsvForm(fields, resolveColumns(headings, ports)) : undefined;
}
