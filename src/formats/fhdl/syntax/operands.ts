import type { Span } from '../../../base/source.js';
import type { BitRange } from '../../../netlist/model.js';
import { mistake } from '../../../rom/syntax/log.js';
import type { Scanner, Token } from '../../../rom/syntax/scanner.js';
import type { Head } from '../../../rom/syntax/statements.js';

/** A name or a number, such as `a`, `a[3]`, `a[7:4]`, `"odd name"` or `12`. */
export interface Name extends Token {
  readonly quoted: boolean;
  readonly select?: BitRange;
}

export interface List extends Span {
  readonly items: readonly Term[];
}

export type Term = Name | List;

export interface Attribute {
  readonly name: Token;
  readonly values: readonly Token[];
}

export interface Statement {
  readonly label?: Token;
  readonly opcode: Token;
  /** The opcode in lower case. */
  readonly keyword: string;
  readonly operands: readonly Term[];
  readonly attributes: readonly Attribute[];
}

const INDEX = /-?\d+/y;
/** Besides words: negative numbers, and cubes that mark a don't-care with a dash. */
const DASHED = /[\w.]*-[\w.-]*/y;

function index(scanner: Scanner): number {
  const token = scanner.match(INDEX);
  if (!token) throw scanner.expected('the number of a bit');
  return Number(token.text);
}

function selection(scanner: Scanner): BitRange {
  const left = index(scanner);
  const right = scanner.accept(':') ? index(scanner) : left;
  scanner.expect(']');
  return { left, right };
}

function term(scanner: Scanner, dashes: boolean): Term {
  const { source } = scanner;
  const start = scanner.next();
  if (scanner.accept('(')) {
    const items = scanner.enclosed(() => (scanner.sees(')') ? [] : scanner.list(() => term(scanner, dashes))));
    return { source, start, end: scanner.at, items };
  }
  const quoted = scanner.sees('"');
  const { text, end } = (dashes && scanner.match(DASHED)) || scanner.name('a name, a number or a list');
  const select = scanner.accept('[') ? selection(scanner) : undefined;
  return { source, start, end: select ? scanner.at : end, text, quoted, select };
}

/** The names of a term, with its lists opened. */
export function namesIn(term: Term): Name[] {
  return 'items' in term ? term.items.flatMap(namesIn) : [term];
}

/** A name as it is written, with any selection of bits. */
export function fullText({ text, select }: Name): string {
  if (!select) return text;
  return select.left === select.right ? `${text}[${select.left}]` : `${text}[${select.left}:${select.right}]`;
}

export function parseStatement({ labels, opcode, keyword }: Head, scanner: Scanner): Statement {
  if (labels.length > 1) throw mistake(labels[0], `the label '${labels[0].text}' has no statement`);
  const operands: Term[] = [];
  const attributes: Attribute[] = [];
  scanner.operands(() => {
    const name = scanner.nameBefore('=');
    if (!name) return operands.push(term(scanner, keyword === 'plaword'));
    const key = name.text.toLowerCase();
    if (attributes.some((other) => other.name.text.toLowerCase() === key)) {
      throw mistake(name, `'${name.text}' is given twice`);
    }
    const values = namesIn(term(scanner, true)).map((value) => ({ ...value, text: fullText(value) }));
    return attributes.push({ name, values });
  });
  return { label: labels[0], opcode, keyword, operands: operands.slice(), attributes };
}
