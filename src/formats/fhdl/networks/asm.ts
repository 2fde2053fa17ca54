import type { Span } from '../../../base/source.js';
import { didYouMean } from '../../../base/suggest.js';
import { counted } from '../../../base/text.js';
import { definedTwice, type Log, Mistake, mistake } from '../../../rom/syntax/log.js';
import type { Token } from '../../../rom/syntax/scanner.js';
import { type AsmBox, type AsmNetwork, type FhdlNet, type NetSlice, type NetworkBase, totalWidth } from '../model.js';
import { fullText, type Name, namesIn, type Statement } from '../syntax/operands.js';
import { attributesOf, Settings } from './attributes.js';
import type { NetTable } from './nets.js';
import { bodyOf } from './ports.js';

const BOX_TYPES: readonly AsmBox['type'][] = ['asm_state', 'asm_test', 'asm_cond_out'];

function notAPort(text: string, span: Span, direction: string, ports: readonly FhdlNet[]): Mistake {
  const names = ports.map(({ name }) => name);
  return mistake(span, `'${text}' is not an ${direction} of this machine`, didYouMean(text, names));
}

class ChartReader {
  private readonly numbers: Map<string, number> = new Map();

  constructor(
    private readonly base: NetworkBase,
    private readonly table: NetTable,
    private readonly statements: readonly Statement[],
    log: Log,
  ) {
    for (const [number, { label }] of statements.entries()) {
      if (!label) continue;
      const first = statements[this.numbers.get(label.text) ?? -1]?.label;
      if (first) log.add(definedTwice(`'${label.text}'`, label, first));
      else this.numbers.set(label.text, number);
    }
  }

  box(number: number): AsmBox {
    const statement = this.statements[number];
    const { label, opcode, operands } = statement;
    const type = statement.keyword as AsmBox['type'];
    const common = { name: label?.text ?? `${type}_${number}`, type, span: label ?? opcode };
    const names = operands.flatMap(namesIn);
    if (type === 'asm_test') {
      const condition = names.map((name) => this.port(name, 'input'));
      return { ...common, condition, raises: [], next: this.branches(number, totalWidth(condition)) };
    }
    const raises = [...names.map((name) => this.port(name, 'output')), ...this.assignedBits(statement)];
    const [next, extra] = this.links(number, 'next') ?? [this.following(number)];
    if (next === undefined || extra !== undefined) throw mistake(opcode, `an ${type} leads to exactly one box`);
    return { ...common, condition: [], raises, next: [next] };
  }

  private port(name: Name, direction: 'input' | 'output'): NetSlice {
    const ports = this.base[`${direction}s`];
    const slice = this.table.slice(name);
    if (direction === 'input' ? slice.net.isInput : slice.net.isOutput) return slice;
    throw notAPort(fullText(name), name, direction, ports);
  }

  /** The bits that are 1 in each `output=value`. */
  private assignedBits({ attributes }: Statement): NetSlice[] {
    return attributes.flatMap((attribute) => {
      const { text } = attribute.name;
      if (text.toLowerCase() === 'next') return [];
      const net = this.base.outputs.find(({ name }) => name === text);
      if (!net) throw notAPort(text, attribute.name, 'output', this.base.outputs);
      const value = new Settings(attributesOf([attribute]), attribute.name).bits(text.toLowerCase(), net.width) ?? 0n;
      return [...value.toString(2)].reverse().flatMap((digit, low) => (digit === '1' ? [{ net, low, width: 1 }] : []));
    });
  }

  private branches(number: number, width: number): number[] {
    const { opcode, attributes } = this.statements[number];
    if (width === 0) throw mistake(opcode, 'this test has no condition', 'write asm_test INPUT, true=A, false=B');
    const known = ['true', 'false', 'next'];
    const stray = attributes.find(({ name }) => !known.includes(name.text.toLowerCase()))?.name;
    if (stray)
      throw mistake(stray, `a test has no attribute '${stray.text}'`, 'it takes true= and false=, or next=(…)');
    const branch = (key: string): number[] => this.links(number, key) ?? [this.following(number)];
    const next = this.links(number, 'next') ?? [...branch('false'), ...branch('true')];
    if (next.length === 2 ** width) return next;
    const message = `a test of ${counted(width, 'bit')} needs ${2 ** width} branches, but has ${next.length}`;
    throw mistake(opcode, message, 'list them by value in next=(…)');
  }

  private links(number: number, key: string): number[] | undefined {
    const attribute = this.statements[number].attributes.find(({ name }) => name.text.toLowerCase() === key);
    return attribute?.values.map((name) => this.numberOf(name));
  }

  private numberOf(name: Token): number {
    const number = this.numbers.get(name.text);
    if (number !== undefined) return number;
    const message = `no box is labelled '${name.text}'`;
    throw new Mistake(() => ({ message, span: name, hint: didYouMean(name.text, this.numbers.keys()) }));
  }

  private following(number: number): number {
    if (number + 1 < this.statements.length) return number + 1;
    throw mistake(this.statements[number].opcode, 'the last box must say where it leads', 'add next=LABEL');
  }
}

/** The tests and conditional outputs, each after all that lead to it. Those on or after a loop are left out. */
export function decisionOrder(boxes: readonly AsmBox[]): number[] {
  const isDecision = (number: number): boolean => boxes[number].type !== 'asm_state';
  const decisions = [...boxes.keys()].filter(isDecision);
  const waiting = boxes.map(() => 0);
  for (const number of decisions) for (const next of boxes[number].next) waiting[next]++;
  const order = decisions.filter((number) => waiting[number] === 0);
  for (const number of order) {
    for (const next of boxes[number].next) if (--waiting[next] === 0 && isDecision(next)) order.push(next);
  }
  return order;
}

/** Reads the chart of an `asm`, and checks that every path through it reaches a state. */
export function readAsm(base: NetworkBase, all: readonly Statement[], table: NetTable, log: Log): AsmNetwork {
  const statements = bodyOf(all, BOX_TYPES, log);
  const reader = new ChartReader(base, table, statements, log);
  const boxes = statements.flatMap((_, number) => log.attempt(() => reader.box(number)) ?? []);
  if (boxes.length < statements.length) throw new Mistake();
  if (!boxes.some(({ type }) => type === 'asm_state')) throw mistake(base.span, `'${base.name}' has no asm_state`);
  const ordered = new Set(decisionOrder(boxes));
  const looped = boxes.find(({ type }, number) => type !== 'asm_state' && !ordered.has(number));
  if (looped) throw mistake(looped.span, 'the chart has a loop that passes no asm_state', 'lead the branch to a state');
  return { ...base, kind: 'asm', boxes };
}
