import { lowestBit, projectionWord } from '../../../base/bits.js';
import type { Budget } from '../../../base/budget.js';
import type { Cone } from '../../../logic/cone.js';
import { exhaustiveBlocks, exhaustiveWork, sharedEvaluator } from '../../../logic/tabulate.js';
import { MAX_TABLE_INPUTS, wordCount } from '../../../logic/truth-table.js';
import type { Ledger } from '../ledger.js';
import type { Output } from '../output.js';
import type { Search } from '../search.js';
import { COMPARISONS } from '../types.js';

/** The tables of one group have this many rows in all, at most: 256 MiB with their care sets. */
const MAX_GROUP_ROWS: number = 2 ** 30;
const WORK_PER_WORD = 0.002;
/** A gate has about this many nodes. */
const NODES_PER_GATE = 1.5;

interface Table {
  readonly value: Int32Array;
  /** Absent when the function is completely specified. */
  readonly care?: Int32Array;
}

/** Gathers the narrow outputs that read the same inputs, which one enumeration serves. */
function tableGroups(outputs: readonly Output[], maxInputs: number): Output[][] {
  const groups: Output[][] = [];
  const latest = new Map<string, Output[]>();
  for (const output of outputs.filter(({ inputs }) => inputs.length <= Math.min(maxInputs, MAX_TABLE_INPUTS))) {
    const key = output.inputs.join();
    const group = latest.get(key);
    if (group && group.length * 2 ** output.inputs.length < MAX_GROUP_ROWS) group.push(output);
    else latest.set(key, groups[groups.push([output]) - 1]);
  }
  return groups;
}

/** The work of deciding a group from its tables, if its outputs share most of their logic. */
function tableWork(group: readonly Output[]): number {
  const inputs = group[0].inputs.length;
  const nodes = NODES_PER_GATE * Math.max(...group.map(({ size }) => size));
  const comparisons = group.reduce((sum, { ledger }) => sum + ledger.openPairs + 4, 0);
  return exhaustiveWork(inputs, nodes) + (WORK_PER_WORD * wordCount(inputs) * comparisons) / 4 + 0.2 * nodes;
}

/** Decides by truth table each group of outputs for which that takes less work than `allowance` gives. */
export function useTables(search: Search, allowance: (group: readonly Output[]) => number): void {
  const { budget, parameters } = search.context;
  for (const group of tableGroups(search.open, parameters.tableInputs)) {
    if (tableWork(group) >= allowance(group)) continue;
    budget.stats.measure('truth table', () => decideGroup(group, search.coneOf(...group), budget));
  }
}

function decideGroup(group: readonly Output[], { aig, roots }: Cone, budget: Budget): void {
  const words = wordCount(aig.inputs.length);
  const columns = roots.map((_, i) => (i & 1 && group[i >> 1].ledger.complete ? undefined : new Int32Array(words)));
  const simd = sharedEvaluator();
  for (const first of exhaustiveBlocks(aig, simd)) {
    if (budget.spent) return;
    budget.charge(simd.work);
    for (const [i, column] of columns.entries()) {
      for (let w = 0; column && w < Math.min(words, simd.words); w++) column[first + w] = simd.word(roots[i], w);
    }
  }
  for (const [i, { ledger }] of group.entries()) {
    decide(ledger, { value: columns[2 * i] as Int32Array, care: columns[2 * i + 1] }, budget);
  }
}

function decide(ledger: Ledger, table: Table, budget: Budget): void {
  const tally = budget.stats.of('truth table');
  const changes = (some: Table, a: number): boolean => !matches(some, 1 << a, 0, 1 << a, false);
  ledger.settleSupport((a) => changes(table, a) || (table.care !== undefined && changes({ value: table.care }, a)));
  ledger.eachOpen((a, b) => {
    for (let open = ledger.openOf(a, b); open !== 0 && !budget.spent; open = ledger.openOf(a, b)) {
      const type = lowestBit(open);
      const { first, second, complemented } = COMPARISONS[type];
      const row = (cofactor: number): number => ((cofactor >> 1) << a) | ((cofactor & 1) << b);
      const holds = matches(table, row(3), row(first), row(second), complemented);
      if (holds) ledger.prove(a, b, 1 << type);
      else ledger.refute(a, b, 1 << type);
      tally[holds ? 'proved' : 'refuted']++;
      budget.charge(0.2 + (WORK_PER_WORD * table.value.length) / 4);
    }
  });
}

/** Compares two cofactors wherever both are specified. `fixed`, `first` and `second` are bits of the row number. */
function matches({ value, care }: Table, fixed: number, first: number, second: number, complemented: boolean): boolean {
  let lanes = -1;
  for (let input = 0; input < 5; input++) if ((fixed >> input) & 1) lanes &= ~projectionWord(input, 0);
  const skipped = fixed >> 5;
  const expected = complemented ? -1 : 0;
  for (let w = 0; w < value.length; w = ((w | skipped) + 1) & ~skipped) {
    const x = w | (first >> 5);
    const y = w | (second >> 5);
    let wrong = lanes & ((value[x] >>> first) ^ (value[y] >>> second) ^ expected);
    if (care) wrong &= (care[x] >>> first) & (care[y] >>> second);
    if (wrong !== 0) return false;
  }
  return true;
}
