import { lowestBit, projectionWord } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { Literal } from '../../logic/aig.js';
import type { Cone } from '../../logic/cone.js';
import { SimdEvaluator } from '../../logic/simd-evaluator.js';
import { ESSENTIAL, UNKNOWN } from './ledger.js';
import type { Subject } from './subject.js';
import { COMPARISONS } from './types.js';

/** Two tables of this many inputs take 256 MiB. */
const MAX_TABLE_INPUTS = 30;
const BLOCK_BYTES: number = 2 ** 21;

interface Table {
  readonly value: Int32Array;
  /** Absent when the function is completely specified. */
  readonly care?: Int32Array;
}

/** Roughly the nanoseconds that it takes to decide this many open pairs of an output from its table. */
export function tableCost({ inputs, gates }: Subject, pairs: number): number {
  if (inputs.length > MAX_TABLE_INPUTS) return Number.POSITIVE_INFINITY;
  return 2 ** (inputs.length - 7) * (gates.length + 4 * pairs + 16) + 100 * gates.length;
}

/** Decides everything about a narrow output from its whole truth table. */
export class TableProver {
  private evaluator: SimdEvaluator | undefined;

  /** `cone` is that of the output's value and care. */
  decide(subject: Subject, cone: Cone, budget: Budget): void {
    const table = this.tabulate(cone, subject, budget);
    if (!table) return;
    const { ledger } = subject;
    for (let a = 0; a < ledger.inputs; a++) {
      if (ledger.dependence[a] !== UNKNOWN) continue;
      const careChanges = table.care && !matches({ value: table.care }, 1 << a, 0, 1 << a, false);
      if (careChanges || !matches(table, 1 << a, 0, 1 << a, false)) ledger.dependence[a] = ESSENTIAL;
      else ledger.dropInput(a);
    }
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
    ledger.review();
  }

  private tabulate({ aig, roots }: Cone, { ledger }: Subject, budget: Budget): Table | undefined {
    this.evaluator ??= new SimdEvaluator();
    const words = 2 ** Math.max(0, ledger.inputs - 5);
    const fitting = 2 ** Math.floor(Math.log2(BLOCK_BYTES / 4 / aig.size));
    const block = Math.min(words, Math.max(16, Math.min(256, fitting)));
    const evaluator = this.evaluator.load(aig, block);
    const table = { value: new Int32Array(words), care: ledger.complete ? undefined : new Int32Array(words) };
    const rows = aig.inputs.map((_, input) => evaluator.input(input));
    const collect = (literal: Literal, into: Int32Array, start: number): void => {
      for (let w = 0; w < block; w++) into[start + w] = evaluator.word(literal, w);
    };
    for (let start = 0; start < words; start += block) {
      if (budget.spent) return undefined;
      for (const [input, row] of rows.entries()) {
        if (input >= 5 && 1 << (input - 5) >= block) row.fill(projectionWord(input, start));
        else if (start === 0) for (let w = 0; w < block; w++) row[w] = projectionWord(input, w);
      }
      evaluator.run();
      collect(roots[0], table.value, start);
      if (table.care) collect(roots[1], table.care, start);
    }
    return table;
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
