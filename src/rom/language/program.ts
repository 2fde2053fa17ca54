import { didYouMean } from '../../base/suggest.js';
import { definedTwice, mistake } from '../syntax/log.js';
import type { Scanner, Token } from '../syntax/scanner.js';
import type { Head, StatementHandler } from '../syntax/statements.js';
import { type Expression, parseExpression } from './expression.js';

/** `value->field`; without a target, a positional operand or the name of a command. */
export interface Operand {
  readonly value: Expression;
  readonly targets?: readonly Token[];
}

export interface Equate {
  readonly kind: 'equate';
  readonly name: Token;
  readonly value: Expression;
}

export interface CommandStatement {
  readonly kind: 'command';
  readonly name: Token;
  readonly operands: readonly Operand[];
}

export interface Label {
  readonly kind: 'label';
  readonly name: Token;
}

/** Equates, commands and labels share one set of names. A `faulty` one is a name whose statement did not parse. */
export type Definition = Equate | CommandStatement | Label | { readonly kind: 'faulty'; readonly name: Token };

export interface WordStatement {
  readonly kind: 'word';
  readonly opcode: Token;
  readonly operands: readonly Operand[];
}

/** A `romword`: hexadecimal values, with no fields. */
export interface RawWord {
  readonly kind: 'raw';
  readonly opcode: Token;
  readonly values: readonly Token[];
}

type Placed = WordStatement | RawWord | Label | Equate | { readonly kind: 'org'; readonly address: Expression };

const NUMERIC_ATTRIBUTES = ['position', 'width', 'cmdpos', 'bitpos', 'default'] as const;
const ATTRIBUTES: readonly string[] = [...NUMERIC_ATTRIBUTES, 'type', 'format'];
type NumericAttribute = (typeof NUMERIC_ATTRIBUTES)[number];

export interface FieldStatement extends Partial<Record<NumericAttribute, Expression>> {
  readonly label?: Token;
  readonly opcode: Token;
  type?: Token;
  format?: readonly Token[];
}

export interface FormatStatement {
  readonly name: Token;
  readonly opcodes: readonly Token[];
}

/** The statements that make no word. */
export const DIRECTIVES: readonly string[] = ['equ', 'field', 'format', 'command', 'org', 'include'];

function names(scanner: Scanner, what: string): Token[] {
  const name = (): Token => scanner.name(what);
  return scanner.accept('(') ? scanner.enclosed(() => scanner.list(name)) : [name()];
}

function operand(scanner: Scanner): Operand {
  const target = scanner.nameBefore('=');
  const value = parseExpression(scanner);
  if (target) return { value, targets: [target] };
  return { value, targets: scanner.accept('->') ? names(scanner, 'the name of a field') : undefined };
}

function fieldAttribute(scanner: Scanner, field: FieldStatement): void {
  const name = scanner.nameBefore('=');
  if (!name) throw scanner.expected('an attribute such as width=4');
  const key = name.text.toLowerCase();
  if (!ATTRIBUTES.includes(key)) {
    const hint = didYouMean(key, ATTRIBUTES) ?? `the attributes are ${ATTRIBUTES.join(', ')}`;
    throw mistake(name, `a field has no attribute '${name.text}'`, hint);
  }
  if (key in field) throw mistake(name, `'${key}' is given twice`);
  if (key === 'type') field.type = scanner.name('constant or opcode');
  else if (key === 'format') field.format = names(scanner, 'the name of a format');
  else field[key as NumericAttribute] = parseExpression(scanner);
}

function soleLabel({ labels, opcode, keyword }: Head): Token {
  if (labels.length === 1) return labels[0];
  if (labels.length === 0) throw mistake(opcode, `'${keyword}' needs a name`, `write NAME: ${keyword} …`);
  throw mistake(labels[0], `'${labels[0].text}' labels no word`, `move it past the ${keyword} that follows it`);
}

/** The statements of a ROM, as they are read. Nothing is evaluated yet, so any name may be used before it is defined. */
export class Program implements StatementHandler {
  readonly repeatsIncludes = true;
  readonly definitions: Map<string, Definition> = new Map();
  readonly fields: FieldStatement[] = [];
  readonly formats: FormatStatement[] = [];
  /** Whatever takes, sets or reads an address, in order. */
  readonly placed: Placed[] = [];
  /** False once a field or a format has failed to parse; errors in the words would then mislead. */
  formatsAreSound = true;

  statement(head: Head, scanner: Scanner): void {
    const { keyword, labels } = head;
    if (keyword === 'equ' || keyword === 'command') {
      this.definition(head, scanner);
    } else if (keyword === 'field' || keyword === 'format') {
      this.formatting(head, scanner);
    } else if (keyword === 'org') {
      this.placed.push({ kind: 'org', address: parseExpression(scanner) });
      this.addLabels(labels);
    } else {
      this.addLabels(labels);
      this.word(head, scanner);
    }
  }

  /** Gives names to the address of the next word. */
  addLabels(labels: readonly Token[]): void {
    for (const name of labels) {
      const label: Label = { kind: 'label', name };
      this.define(label);
      this.placed.push(label);
    }
  }

  private define(definition: Definition): void {
    const { name } = definition;
    if (/^\d/.test(name.text)) throw mistake(name, `the name '${name.text}' starts with a digit`);
    const first = this.definitions.get(name.text);
    if (first) throw definedTwice(`'${name.text}'`, name, first.name);
    this.definitions.set(name.text, definition);
  }

  private definition(head: Head, scanner: Scanner): void {
    const name = soleLabel(head);
    this.define({ kind: 'faulty', name });
    if (head.keyword === 'command') {
      this.definitions.set(name.text, { kind: 'command', name, operands: scanner.operands(() => operand(scanner)) });
      return;
    }
    const equate: Equate = { kind: 'equate', name, value: parseExpression(scanner) };
    this.definitions.set(name.text, equate);
    this.placed.push(equate);
  }

  private formatting(head: Head, scanner: Scanner): void {
    const wereSound = this.formatsAreSound;
    this.formatsAreSound = false;
    if (head.keyword === 'format') {
      const name = soleLabel(head);
      this.formats.push({ name, opcodes: scanner.operands(() => names(scanner, 'an opcode')).flat() });
    } else {
      const field: FieldStatement = { label: head.labels[0] && soleLabel(head), opcode: head.opcode };
      scanner.operands(() => fieldAttribute(scanner, field));
      this.fields.push(field);
    }
    scanner.endStatement();
    this.formatsAreSound = wereSound;
  }

  private word({ opcode, keyword }: Head, scanner: Scanner): void {
    if (keyword === 'romword') {
      const values = scanner.list(() => names(scanner, 'a hexadecimal value')).flat();
      this.placed.push({ kind: 'raw', opcode, values });
      return;
    }
    const operands = scanner.operands(() => operand(scanner));
    const directive = operands.length === 1 && !scanner.atStatementEnd() && this.directiveIn(operands[0]);
    if (directive)
      throw mistake(opcode, `the label '${opcode.text}' lacks its colon`, `write ${opcode.text}: ${directive} …`);
    this.placed.push({ kind: 'word', opcode, operands });
  }

  /** Other assemblers write `Size equ 4`, which reads here as an opcode with the operand `equ`. */
  private directiveIn({ value }: Operand): string | undefined {
    const text = value.source.text.slice(value.start, value.end).toLowerCase();
    return text === 'word' || DIRECTIVES.includes(text) ? text : undefined;
  }
}
