import { lowestBit } from '../../../base/bits.js';
import type { Gates } from '../gates.js';
import type { Ledger } from '../ledger.js';
import type { Output } from '../output.js';
import type { Search } from '../search.js';
import { A_IDLE_AT_0, A_IDLE_AT_1, SINGLE_VARIABLE } from '../types.js';

/** A word holds conditions on consecutive inputs: bit 2k + v says that the k-th of them has the value v. */
export const CONDITIONS_PER_WORD = 32;
const INPUTS_PER_PASS: number = CONDITIONS_PER_WORD / 2;
const WORK = { gate: 0.02, proof: 0.05 };

/**
 * Proves that an input is idle under these conditions on the inputs from `first`; or, with `form` set to
 * `COMPLEMENTED`, that it always matters under them. Returns the number of open candidates that this settles.
 */
export function proveIdle(ledger: Ledger, idle: number, first: number, conditions: number, form: number = 0): number {
  let proved = 0;
  const partners = conditions === 0 ? 0 : (ledger.openWord(idle, first >> 5) >>> first) & 0xffff;
  for (let left = partners; left !== 0; left &= left - 1) {
    const k = lowestBit(left);
    const values = conditions >>> (2 * k);
    const types = ((values & 1 ? A_IDLE_AT_0 : 0) | (values & 2 ? A_IDLE_AT_1 : 0)) << form;
    if (types === 0 || (ledger.openOf(idle, first + k) & types) === 0) continue;
    ledger.prove(idle, first + k, types);
    proved++;
  }
  return proved;
}

/** Fix one input and propagate the constant: an input that no longer reaches the output is idle under that value. */
class Wiring {
  /** For each literal, the assignments under which it is certainly true. */
  private readonly certain: Int32Array;
  /** For each node, the assignments under which a path of undetermined nodes joins it to the output. */
  readonly observed: Int32Array;

  constructor(private readonly gates: Gates) {
    this.certain = new Int32Array(2 * gates.select.length).fill(-1, 1, 2);
    this.observed = new Int32Array(gates.select.length);
  }

  propagate(inputs: Int32Array, order: Int32Array, first: number): void {
    const { certain, observed } = this;
    const { select, high, low } = this.gates;
    for (let i = 0; i < inputs.length; i++) {
      const zero = i >= first && i < first + INPUTS_PER_PASS ? 1 << (2 * (i - first)) : 0;
      certain[2 * inputs[i]] = zero << 1;
      certain[2 * inputs[i] + 1] = zero;
      observed[inputs[i]] = 0;
    }
    for (let i = 0; i < order.length; i++) {
      const gate = order[i];
      const one = certain[select[gate]];
      const zero = certain[select[gate] + 1];
      certain[2 * gate] = (zero | certain[high[gate]]) & (one | certain[low[gate]]);
      certain[2 * gate + 1] = (zero | certain[high[gate] ^ 1]) & (one | certain[low[gate] ^ 1]);
      observed[gate] = 0;
    }
  }

  observe(root: number, order: Int32Array): void {
    const { certain, observed } = this;
    const { select, high, low } = this.gates;
    observed[root] = -1;
    for (let i = order.length - 1; i >= 0; i--) {
      const gate = order[i];
      const passing = observed[gate] & ~(certain[2 * gate] | certain[2 * gate + 1]);
      observed[select[gate] >> 1] |= passing;
      observed[high[gate] >> 1] |= passing & ~certain[select[gate] + 1];
      observed[low[gate] >> 1] |= passing & ~certain[select[gate]];
    }
  }
}

/** It reads only the value, and what holds of that holds whatever the care set. */
function proveByWiring(search: Search, wiring: Wiring, output: Output): void {
  const { inputs, ledger, value } = output;
  const { budget } = search.context;
  const order = search.batch.gatesUnder(output);
  for (let first = 0; first < inputs.length && !budget.spent; first += INPUTS_PER_PASS) {
    if (ledger.openInRow.subarray(first, first + INPUTS_PER_PASS).every((count) => count === 0)) continue;
    wiring.propagate(inputs, order, first);
    wiring.observe(value >> 1, order);
    let proved = 0;
    for (let a = 0; a < inputs.length; a++) proved += proveIdle(ledger, a, first, ~wiring.observed[inputs[a]]);
    budget.charge(WORK.gate * (order.length + inputs.length) + WORK.proof * proved);
    budget.stats.of('structure').proved += proved;
  }
}

/** Proves single-variable types from the wiring. Two inputs that idle each other are symmetric, so AND blocks fall too. */
export function useStructure(search: Search): void {
  const open = search.open.filter(({ ledger }) => ledger.openPairs > 0 && ledger.types & SINGLE_VARIABLE);
  if (open.length === 0) return;
  search.context.budget.stats.measure('structure', () => {
    const wiring = new Wiring(search.batch.gates);
    for (const output of open) proveByWiring(search, wiring, output);
  });
}
