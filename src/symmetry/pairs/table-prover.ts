import { lowestBit, projectionWord } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { Cone } from '../../logic/cone.js';
import { exhaustiveBlocks, sharedEvaluator } from '../../logic/tabulate.js';
import { wordCount } from '../../logic/truth-table.js';
import type { Ledger } from './ledger.js';
import type { Subject } from './subject.js';
import { COMPARISONS } from './types.js';

/** Two tables of this many inputs take 256 MiB. */
const MAX_TABLE_INPUTS = 30;

interface Table {
  readonly value: Int32Array;
  /** Absent when the function is completely specified. */
  readonly care?: Int32Array;
}

/** Gathers the narrow outputs that read the same inputs, which one enumeration serves. */
export function tableGroups(subjects: readonly Subject[]): Subject[][] {
  const groups: Subject[][] = [];
  const latest = new Map<string, Subject[]>();
  for (const subject of subjects.filter(({ inputs }) => inputs.length <= MAX_TABLE_INPUTS)) {
    const key = subject.inputs.join();
    const group = latest.get(key);
    if (group && group.length < 2 ** (MAX_TABLE_INPUTS - subject.inputs.length)) group.push(subject);
    else latest.set(key, groups[groups.push([subject]) - 1]);
  }
  return groups;
}

/** Roughly the nanoseconds that it takes to decide a group from its tables, if its outputs share most of their logic. */
export function tableCost(group: readonly Subject[]): number {
  const gates = Math.max(...group.map((subject) => subject.gates.length));
  const comparisons = group.reduce((sum, { ledger }) => sum + ledger.openPairs + 4, 0);
  return 2 ** (group[0].inputs.length - 7) * (gates + 2 * comparisons) + 100 * gates;
}

/** Decides everything about a group. The roots of `cone` are the value and the care of each output in turn. */
export function decideByTables(group: readonly Subject[], { aig, roots }: Cone, budget: Budget): void {
  const words = wordCount(aig.inputs.length);
  const columns = roots.map((_, i) => (i & 1 && group[i >> 1].ledger.complete ? undefined : new Int32Array(words)));
  const simd = sharedEvaluator();
  for (const first of exhaustiveBlocks(aig, simd)) {
    if (budget.spent) return;
    for (const [i, column] of columns.entries()) {
      for (let w = 0; column && w < Math.min(words, simd.words); w++) column[first + w] = simd.word(roots[i], w);
    }
  }
  for (const [i, { ledger }] of group.entries()) {
    decide(ledger, { value: columns[2 * i] as Int32Array, care: columns[2 * i + 1] }, budget);
  }
}

function decide(ledger: Ledger, table: Table, budget: Budget): void {
  const changes = (some: Table, a: number): boolean => !matches(some, 1 << a, 0, 1 << a, false);
  ledger.settleSupport((a) => changes(table, a) || (table.care !== undefined && changes({ value: table.care }, a)));
  for (let a = 0; a < ledger.inputs && !budget.spent; a++) {
    for (let b = a + 1; b < ledger.inputs; b++) {
      for (let open = ledger.openOf(a, b); open !== 0; open = ledger.openOf(a, b)) {
        const type = lowestBit(open);
        const { first, second, complemented } = COMPARISONS[type];
        const row = (cofactor: number): number => ((cofactor >> 1) << a) | ((cofactor & 1) << b);
        if (matches(table, row(3), row(first), row(second), complemented)) ledger.prove(a, b, 1 << type);
        else ledger.refute(a, b, 1 << type);
      }
    }
  }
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
