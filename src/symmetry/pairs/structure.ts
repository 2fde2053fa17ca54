import { lowestBit } from '../../base/bits.js';
import type { Aig } from '../../logic/aig.js';
import type { Ledger } from './ledger.js';
import type { Subject } from './subject.js';
import { A_IDLE_AT_0, A_IDLE_AT_1, B_IDLE_AT_0, B_IDLE_AT_1 } from './types.js';

/** A word holds conditions on consecutive inputs: bit 2k + v says that the k-th of them has the value v. */
export const CONDITIONS_PER_WORD = 32;
const INPUTS_PER_PASS: number = CONDITIONS_PER_WORD / 2;

/**
 * Writes down that an input is idle under these conditions on the inputs from `first`; or, with `form` set to
 * `COMPLEMENTED`, that it always matters under them. Follow with `ledger.deduce`.
 */
export function recordIdle(ledger: Ledger, idle: number, first: number, conditions: number, form: number = 0): void {
  const { proved } = ledger;
  for (let left = conditions; left !== 0; left &= left - 1) {
    const bit = lowestBit(left);
    const fixed = first + (bit >> 1);
    if (fixed >= ledger.inputs) return;
    if (idle < fixed) proved[ledger.rowStart(idle) + fixed] |= (bit & 1 ? A_IDLE_AT_1 : A_IDLE_AT_0) << form;
    if (fixed < idle) proved[ledger.rowStart(fixed) + idle] |= (bit & 1 ? B_IDLE_AT_1 : B_IDLE_AT_0) << form;
  }
}

/**
 * Proves single-variable symmetry from the wiring. Fix one input and propagate the constant: an input that no longer
 * reaches the output is idle under that value. Two inputs that idle each other are symmetric, which settles AND and OR
 * blocks however they are built.
 */
export class StructureProver {
  /** For each literal, the assignments under which it is certainly true. */
  private readonly certain: Int32Array;
  /** For each node, the assignments under which a path of undetermined nodes joins it to the output. */
  private readonly observed: Int32Array;

  constructor(private readonly aig: Aig) {
    this.certain = new Int32Array(2 * aig.size);
    this.observed = new Int32Array(aig.size);
  }

  /**
   * Reads only the value, and what holds of that holds whatever the care set. With don't-cares it must come before
   * any other proof, since it chains all that is proved.
   */
  prove(subject: Subject): void {
    const { inputs, ledger } = subject;
    for (let first = 0; first < inputs.length; first += INPUTS_PER_PASS) {
      this.propagate(subject, first);
      this.observe(subject);
      for (let a = 0; a < inputs.length; a++) recordIdle(ledger, a, first, ~this.observed[inputs[a]]);
    }
    ledger.deduce();
  }

  private propagate({ inputs, gates }: Subject, first: number): void {
    const { certain, observed } = this;
    const { fanin0, fanin1 } = this.aig;
    for (let i = 0; i < inputs.length; i++) {
      const zero = i >= first && i < first + INPUTS_PER_PASS ? 1 << (2 * (i - first)) : 0;
      certain[2 * inputs[i]] = zero << 1;
      certain[2 * inputs[i] + 1] = zero;
      observed[inputs[i]] = 0;
    }
    for (let i = 0; i < gates.length; i++) {
      const node = gates[i];
      certain[2 * node] = certain[fanin0[node]] & certain[fanin1[node]];
      certain[2 * node + 1] = certain[fanin0[node] ^ 1] | certain[fanin1[node] ^ 1];
      observed[node] = 0;
    }
  }

  private observe({ value, gates }: Subject): void {
    const { certain, observed } = this;
    const { fanin0, fanin1 } = this.aig;
    observed[value >> 1] = -1;
    for (let i = gates.length - 1; i >= 0; i--) {
      const node = gates[i];
      const passing = observed[node] & ~(certain[2 * node] | certain[2 * node + 1]);
      observed[fanin0[node] >> 1] |= passing;
      observed[fanin1[node] >> 1] |= passing;
    }
  }
}
