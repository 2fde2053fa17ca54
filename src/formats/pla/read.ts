import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Span, spanAt } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { counted, withCommas } from '../../base/text.js';
import { checkLimit } from '../../netlist/limits.js';
import type { CubeTable, Design } from '../../netlist/model.js';
import type { Input } from '../format.js';
import { Lines } from '../lines.js';
import { checkConflicts } from '../table/conflicts.js';
import { designFromTable } from '../table/design.js';
import { portNames } from '../table/port-names.js';

const TYPES: readonly string[] = ['f', 'fd', 'fr', 'fdr', 'r', 'dr'];
const DIRECTIVES: readonly string[] = ['.i', '.o', '.p', '.ilb', '.ob', '.type', '.e', '.end'];
/** Advice to a minimiser, and names for the file: none of it changes the function. */
const IGNORED: readonly string[] = ['.phase', '.pair', '.model', '.name', '.na'];
const SYNONYMS: Readonly<Record<string, string>> = { 2: '-', 3: '~', 4: '1', x: '-', X: '-' };
const MAX_PORTS = 1_000_000;

/** The operands of a directive, and its place. */
interface Stated<T> {
  readonly value: T;
  readonly span: Span;
}

class PlaReader {
  readonly warnings: Diagnostic[] = [];
  private readonly counts: Map<string, Stated<number>> = new Map();
  private readonly labels: Map<string, Stated<string[]>> = new Map();
  private type = 'fd';
  private readonly rows: { inputs: string; outputs: string }[] = [];
  private readonly offsets: number[] = [];

  constructor(private readonly lines: Lines) {}

  read(): CubeTable {
    const { lines, rows } = this;
    while (lines.advance()) {
      // Old files start with their name.
      if (this.counts.size === 0 && /^[a-wyz][\w.-]*$/i.test(lines.line)) continue;
      if (!lines.isDirective) this.row();
      else if (/^\.e(nd)?$/i.test(lines.line)) {
        if (lines.advance()) throw lines.error('this follows the end of the PLA', 'a file holds one PLA');
      } else this.directive();
    }
    const inputs = this.names('.i', '.ilb', 'x');
    const outputs = this.names('.o', '.ob', 'z');
    checkLimit('gate inputs', inputs.length * outputs.length, this.counts.get('.o')?.span);
    const stated = this.counts.get('.p');
    if (stated && stated.value !== rows.length) {
      throw new GatefoldError(
        `.p promises ${counted(stated.value, 'row')}, but the file has ${withCommas(rows.length)}`,
        {
          span: stated.span,
          hint: 'if the file is whole, correct or remove this line',
        },
      );
    }
    const { type } = this;
    // A value whose set the type does not list says nothing.
    for (const [letter, value] of Object.entries({ f: '1', d: '-', r: '0' })) {
      if (!type.includes(letter)) for (const row of rows) row.outputs = row.outputs.replaceAll(value, '~');
    }
    const unlisted = !type.includes('r') ? '0' : type.includes('f') ? '-' : '1';
    const table: CubeTable = { inputs, outputs, unlisted, rows };
    if (unlisted === '-') checkConflicts(table, (row) => spanAt(lines.source, this.offsets[row]));
    return table;
  }

  private directive(): void {
    const { lines } = this;
    const [word, ...operands] = lines.words();
    const directive = word.toLowerCase().replace(/^\.olb$/, '.ob');
    if (this.counts.has(directive)) throw lines.error(`${directive} is given twice`);
    if (directive === '.i' || directive === '.o' || directive === '.p') this.count(directive, operands.join(' '));
    else if (directive === '.ilb' || directive === '.ob') {
      const earlier = this.labels.get(directive)?.value ?? [];
      this.labels.set(directive, { value: earlier.concat(operands), span: lines.span(word) });
    } else if (directive === '.type') {
      this.type = operands.join(' ').toLowerCase();
      if (!TYPES.includes(this.type))
        throw lines.error(
          `a PLA of type '${this.type}' cannot be read`,
          `the types are ${TYPES.join(', ')}`,
          operands[0],
        );
    } else if (directive === '.s' || directive === '.r') {
      throw lines.error(`${directive} belongs to a state table`, 'read the file with --format kiss2', word);
    } else if (!IGNORED.includes(directive)) {
      const hint = didYouMean(directive, DIRECTIVES) ?? `only two-valued PLAs are read, with ${DIRECTIVES.join(' ')}`;
      throw lines.error(`unknown directive '${word}'`, hint, word);
    }
  }

  private count(directive: string, text: string): void {
    const { lines } = this;
    const value = Number(text);
    if (!/^\d+$/.test(text)) throw lines.error(`${directive} takes one whole number`);
    if (directive === '.o' && value === 0) throw lines.error('a PLA needs an output');
    if (directive !== '.p' && value > MAX_PORTS)
      throw lines.error(`the limit for ${directive} is ${withCommas(MAX_PORTS)}`);
    this.counts.set(directive, { value, span: lines.span() });
  }

  private names(countDirective: string, labelDirective: string, prefix: 'x' | 'z'): string[] {
    const count = this.counts.get(countDirective)?.value;
    if (count === undefined) throw this.lines.cutShort(`the PLA has no ${countDirective} line`);
    const labels = this.labels.get(labelDirective);
    return portNames(prefix, count, labels && { words: labels.value, span: labels.span }, this.warnings);
  }

  /** The values on the current line. */
  private values(): string {
    const values = this.lines.line.replace(/[\s|]+/g, '');
    if (!/[^01~-]/.test(values)) return values;
    const stray = /[^0-4xX~-]/u.exec(values)?.[0];
    if (stray) throw this.lines.error(`'${stray}' cannot stand in a row`, 'a row holds 0, 1, - and ~', stray);
    return values.replace(/[234xX]/g, (value) => SYNONYMS[value]);
  }

  /** Reads one row, which may run over several lines but must end with one. */
  private row(): void {
    const { lines, counts } = this;
    const inputs = counts.get('.i')?.value;
    const outputs = counts.get('.o')?.value;
    if (inputs === undefined || outputs === undefined) throw lines.error('the rows must follow the .i and .o lines');
    const { start } = lines;
    const words = lines.line.length < inputs + outputs ? lines.words() : [];
    let row = this.values();
    const { length } = row;
    // A short line in two parts is a wrapped row only if it breaks after the inputs and is long enough to need it.
    const wraps = words.length !== 2 || (words[0].length === inputs && inputs + outputs > 32);
    while (wraps && row.length < inputs + outputs && lines.advance() && !lines.isDirective) row += this.values();
    const span = spanAt(lines.source, start);
    if (row.length !== inputs + outputs) {
      throw new GatefoldError(`this row has ${counted(length, 'value')}, not ${inputs} + ${outputs}`, {
        span,
        hint: lines.line === '' ? 'the file may be cut short' : 'check it against the .i and .o lines',
      });
    }
    if (row.lastIndexOf('~', inputs - 1) >= 0 && inputs > 0)
      throw new GatefoldError("an input cannot be '~'", { span });
    if (this.rows.length === 0) this.checkParting(inputs, outputs);
    this.offsets.push(start);
    this.rows.push({ inputs: row.slice(0, inputs), outputs: row.slice(inputs) });
  }

  /** Catches counts that add up but part a row elsewhere than its one blank does. */
  private checkParting(inputs: number, outputs: number): void {
    const parts = this.lines.line.split(/[\s|]+/);
    if (parts.length !== 2 || parts[0].length === inputs || parts.join('').length !== inputs + outputs) return;
    throw this.lines.error(`this row has ${counted(parts[0].length, 'input value')}, but .i says ${inputs}`);
  }
}

/** Reads Espresso's format. The design keeps the rows as they were given, in `table`. */
export function readPla(input: Input): Design {
  const source = input.source();
  const reader = new PlaReader(new Lines(source));
  return { ...designFromTable(input.stem, reader.read(), source), warnings: reader.warnings };
}
