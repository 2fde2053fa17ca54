import { lowestBit } from '../../base/bits.js';
import type { Aig } from '../../logic/aig.js';
import type { Subject } from './subject.js';
import { A_IDLE_AT_0, A_IDLE_AT_1, B_IDLE_AT_0, B_IDLE_AT_1, closure } from './types.js';

/** One pass tries both values of this many inputs, one assignment in each bit of a word. */
const INPUTS_PER_PASS = 16;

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

  /** Must come before any other proof. It reads only the value, and what holds of that holds whatever the care set. */
  prove(subject: Subject): void {
    for (let first = 0; first < subject.inputs.length; first += INPUTS_PER_PASS) {
      this.propagate(subject, first);
      this.observe(subject);
      this.record(subject, first);
    }
    this.deduce(subject);
  }

  /** Bit 2k + v stands for input `first` + k fixed at v. */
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

  private record({ inputs, ledger }: Subject, first: number): void {
    const tried = -1 >>> (2 * Math.max(0, first + INPUTS_PER_PASS - inputs.length));
    const { proved } = ledger;
    for (let idle = 0; idle < inputs.length; idle++) {
      for (let cut = tried & ~this.observed[inputs[idle]]; cut !== 0; cut &= cut - 1) {
        const bit = lowestBit(cut);
        const fixed = first + (bit >> 1);
        if (idle < fixed) proved[ledger.rowStart(idle) + fixed] |= bit & 1 ? A_IDLE_AT_1 : A_IDLE_AT_0;
        if (fixed < idle) proved[ledger.rowStart(fixed) + idle] |= bit & 1 ? B_IDLE_AT_1 : B_IDLE_AT_0;
      }
    }
  }

  private deduce({ ledger }: Subject): void {
    const { open, proved } = ledger;
    for (let at = 0; at < proved.length; at++) {
      if (proved[at] === 0) continue;
      proved[at] = closure(proved[at]);
      open[at] &= ~proved[at];
    }
    ledger.review();
  }
}
