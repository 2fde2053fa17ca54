// A netlist as whole words wherever its source had them, and as gates elsewhere.
import { sinkNets } from './cones.js';
import { faninsOf, type Net, type Netlist, NO_NET, type WordOperation } from './model.js';

/** A word operation, or the number of a gate. */
export type WordStep = WordOperation | number;

const OPEN = 1;
const DONE = 2;

/** One depth-first pass. Steps are numbered with the gates first. It returns the words that it finds on loops. */
function visit(netlist: Netlist, words: readonly WordOperation[], order: WordStep[]): Set<WordOperation> {
  const { gates } = netlist;
  const producer = netlist.driver.slice();
  for (const [i, { result }] of words.entries())
    for (const net of result) if (net !== NO_NET) producer[net] = gates.count + i;
  const states = new Uint8Array(gates.count + words.length);
  const looping = new Set<WordOperation>();
  const stack: { readonly step: number; readonly inputs: ArrayLike<Net>; next: number }[] = [
    { step: -1, inputs: sinkNets(netlist), next: 0 },
  ];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    if (top.next === top.inputs.length) {
      stack.pop();
      states[top.step] = DONE;
      if (top.step >= 0) order.push(words[top.step - gates.count] ?? top.step);
      continue;
    }
    const step = producer[top.inputs[top.next++]];
    if (step < 0 || states[step] === DONE) continue;
    if (states[step] === OPEN) {
      looping.add(words[(stack.findLast((frame) => frame.step >= gates.count) as { step: number }).step - gates.count]);
      continue;
    }
    states[step] = OPEN;
    stack.push({
      step,
      inputs: step < gates.count ? faninsOf(gates, step) : words[step - gates.count].operands.flat(),
      next: 0,
    });
  }
  return looping;
}

/**
 * The steps that compute what the outputs, registers and memories read, each after those that it reads. The gates that
 * a word operation stands for are left out. A word whose operand has a bit of its own result is taken as gates.
 */
export function wordSteps(netlist: Netlist): WordStep[] {
  for (let words = netlist.words ?? []; ; ) {
    const order: WordStep[] = [];
    const looping = visit(netlist, words, order);
    if (looping.size === 0) return order;
    words = words.filter((word) => !looping.has(word));
  }
}

/**
 * The result of an operation, as its gates give it; the operands and the result are unsigned numbers of their widths.
 * Division by zero gives the quotient -1, or 1 for a negative dividend, and leaves the dividend as the remainder.
 */
export function wordValue({ kind, signed, operands, result, rows }: WordOperation, values: readonly bigint[]): bigint {
  const [a, b] = [0, 1].map((i) => (signed ? BigInt.asIntN(operands[i].length, values[i]) : values[i]));
  const distance = (): bigint => (values[1] < operands[0].length ? values[1] : BigInt(operands[0].length));
  const compute: Record<typeof kind, () => bigint> = {
    add: () => a + b,
    subtract: () => a - b,
    multiply: () => a * b,
    divide: () => (b !== 0n ? a / b : a < 0n ? 1n : -1n),
    remainder: () => (b !== 0n ? a % b : a),
    shiftLeft: () => a << distance(),
    shiftRight: () => a >> distance(),
    equal: () => BigInt(a === b),
    less: () => BigInt(a < b),
    select: () => values[1 + Number(a)],
    table: () => rows?.[Number(a)] ?? 0n,
  };
  return BigInt.asUintN(result.length, compute[kind]());
}
