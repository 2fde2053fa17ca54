import { didYouMean } from '../../../base/suggest.js';
import { counted } from '../../../base/text.js';
import { definedTwice, type Log, Mistake, mistake } from '../../../rom/syntax/log.js';
import { numberValue } from '../../../rom/syntax/numbers.js';
import type { CircuitNetwork, FhdlFault, FhdlGate, Pin } from '../model.js';
import { fullText, namesIn, type Statement, type Term } from '../syntax/operands.js';
import { attributesOf } from './attributes.js';
import { DECLARATIONS, type NetDraft, type NetTable } from './nets.js';

const FAULT_TYPES: readonly string[] = ['SA0', 'SA1', 'WFN', 'WIS', 'MII', 'EIS', 'WIL', 'SHO', 'EIR', 'WIR'];

/** The block in which each of these statements belongs. */
const HOMES: ReadonlyMap<string, string> = new Map([
  ['romword', 'rom'],
  ['plaword', 'pla'],
  ['asm_state', 'asm'],
  ['asm_test', 'asm'],
  ['asm_cond_out', 'asm'],
]);

/** Whether an opcode in a circuit is something other than a gate. */
export function isCircuitKeyword(keyword: string): boolean {
  return keyword === 'fault' || keyword === 'include' || DECLARATIONS.includes(keyword) || HOMES.has(keyword);
}

function termsOf(operand: Term): readonly Term[] {
  return 'items' in operand ? operand.items : [operand];
}

function netsOf(pin: Pin): NetDraft[] {
  if (pin.kind === 'list') return pin.parts.flatMap(netsOf);
  return pin.kind === 'net' ? [pin.net as NetDraft] : [];
}

class CircuitReader {
  readonly gates: FhdlGate[] = [];
  /** Holds nothing for a gate whose mistake is reported. */
  private readonly labelled: Map<string, FhdlGate | undefined> = new Map();
  private readonly labels: ReadonlySet<string>;

  constructor(
    private readonly table: NetTable,
    statements: readonly Statement[],
  ) {
    this.labels = new Set(statements.flatMap(({ label }) => label?.text ?? []));
    // The ISCAS circuits number their nets, so a number that is driven names a net. Any other is a constant.
    for (const { operands, keyword } of statements) {
      if (keyword === 'fault' || operands.length !== 2) continue;
      for (const name of namesIn(operands[1]))
        if (!name.select && numberValue(name.text) !== undefined) table.slice(name);
    }
  }

  addGate({ label, opcode, keyword, operands, attributes }: Statement): void {
    const first = label && this.labelled.get(label.text);
    if (first) throw definedTwice(`gate '${label.text}'`, label, first.span);
    if (label) this.labelled.set(label.text, undefined);
    const home = HOMES.get(keyword);
    if (home) throw mistake(opcode, `'${opcode.text}' belongs between ${home} and end${home}`);
    if (operands.length !== 2) {
      const message = `'${opcode.text}' needs two operands, its inputs and its outputs, but has ${operands.length}`;
      const hint = keyword.length > 3 ? didYouMean(keyword, [...DECLARATIONS, 'fault', 'endcircuit']) : undefined;
      throw mistake(opcode, message, hint ?? 'list several pins in parentheses, as in `and (a, b), y`');
    }
    const [inputs, outputs] = operands.map((operand) => termsOf(operand).map((term) => this.pin(term)));
    const gate: FhdlGate = {
      name: label?.text ?? this.generatedName(keyword),
      labelled: label !== undefined,
      type: opcode.text,
      inputs,
      outputs,
      attributes: attributesOf(attributes),
      span: opcode,
    };
    for (const pin of inputs) for (const net of netsOf(pin)) net.readers.push(gate);
    for (const pin of outputs) for (const net of netsOf(pin)) net.drivers.push(gate);
    if (label) this.labelled.set(label.text, gate);
    this.gates.push(gate);
  }

  fault({ label, opcode, operands }: Statement): FhdlFault {
    const [target, pin, type, detail, ...extra] = operands.flatMap(namesIn);
    if (!type || extra.length > 0)
      throw mistake(opcode, 'a fault names a gate, a pin and a type', 'write fault g, I0, SA1');
    const name = fullText(target);
    const gate = this.labelled.get(name);
    if (!gate && this.labelled.has(name)) throw new Mistake();
    if (!gate) {
      const hint = (): string | undefined => didYouMean(name, this.labelled.keys());
      throw new Mistake(() => ({ message: `no gate is labelled '${name}'`, span: target, hint: hint() }));
    }
    if (!/^[io]\d+$/i.test(pin.text)) throw mistake(pin, `'${pin.text}' is not a pin`, 'write I0, I1, … or O0, O1, …');
    const direction = /^i/i.test(pin.text) ? 'input' : 'output';
    const position = Number(pin.text.slice(1));
    const { length } = gate[`${direction}s`];
    if (position >= length) throw mistake(pin, `'${name}' has only ${counted(length, direction)}`, 'pins count from 0');
    const known = FAULT_TYPES.find((candidate) => candidate === type.text.toUpperCase());
    if (!known) throw mistake(type, `unknown type of fault '${type.text}'`, `the types are ${FAULT_TYPES.join(', ')}`);
    return { name: label?.text, gate, direction, position, type: known, detail: detail?.text, span: label ?? opcode };
  }

  private generatedName(keyword: string): string {
    let name = `${keyword}_${this.gates.length}`;
    while (this.labels.has(name)) name += '_';
    return name;
  }

  private pin(term: Term): Pin {
    if ('items' in term) {
      if (term.items.length === 0) throw mistake(term, 'this list is empty', 'leave a pin open with _');
      return { kind: 'list', parts: term.items.map((item) => this.pin(item)), span: term };
    }
    if (!term.quoted && !term.select && !this.table.nets.has(term.text)) {
      if (term.text === '_') return { kind: 'open', span: term };
      const value = numberValue(term.text);
      if (value !== undefined) return { kind: 'constant', value, span: term };
    }
    const { net, low, width } = this.table.slice(term);
    return { kind: 'net', net, low, width, span: term };
  }
}

/** The gates and faults among a circuit's statements. */
export function readCircuit(
  all: readonly Statement[],
  table: NetTable,
  log: Log,
): Pick<CircuitNetwork, 'gates' | 'faults'> {
  const statements = all.filter(({ keyword }) => !DECLARATIONS.includes(keyword));
  const reader = new CircuitReader(table, statements);
  for (const statement of statements) if (statement.keyword !== 'fault') log.attempt(() => reader.addGate(statement));
  const faults = statements
    .filter(({ keyword }) => keyword === 'fault')
    .flatMap((statement) => log.attempt(() => reader.fault(statement)) ?? []);
  return { gates: reader.gates, faults };
}
