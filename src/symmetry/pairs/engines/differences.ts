import { lowestBit } from '../../../base/bits.js';
import type { Budget } from '../../../base/budget.js';
import { type Aig, FALSE, type Literal, TRUE } from '../../../logic/aig.js';
import type { Batch } from '../batch.js';
import type { OutputCone } from '../output.js';
import type { Assignment, Contrast } from '../sides.js';

/** Stands for a right side that is not built yet: it is the left side XOR the difference. */
const IMPLICIT = -1;
const WORK = { gate: 0.06, node: 0.03, fanout: 0.004 };

/**
 * Follows the difference between two sides from the inputs upwards, in nodes added to the batch's graph. It stops where
 * the sides agree again, so a symmetry of a few gates is proved there for all that lies above. Through an XOR a
 * difference passes without regard to the other operand, which keeps parity logic out of the miter.
 *
 * A gate that agrees stands for itself on both sides. So the result holds only while the assigned inputs have their
 * left values, which a solver must assume.
 */
export class Differences {
  private readonly aig: Aig;
  private readonly baseSize: number;
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  private readonly delta: Int32Array;
  /** The nodes whose entries are not their own, and the gates that wait for a visit, as bits. */
  private readonly changed: number[] = [];
  private readonly dirty: Int32Array;
  /** The outputs of interest, as pairs of a word's index and its bits. */
  private targets: number[] = [];
  /** The last gate that a difference reaches, and the last that any change does. */
  private horizon = 0;
  private last = 0;
  private fanoutsSeen = 0;

  constructor(private readonly batch: Batch) {
    this.aig = batch.aig;
    this.baseSize = batch.aig.size;
    this.left = new Int32Array(this.baseSize);
    for (let node = 0; node < this.baseSize; node++) this.left[node] = 2 * node;
    this.right = this.left.slice();
    this.delta = new Int32Array(this.baseSize);
    this.dirty = new Int32Array((this.baseSize >> 5) + 1);
  }

  /** Drops the nodes of the last comparison, and compares two sides under these outputs. */
  compare(assignments: readonly Assignment[], outputs: readonly OutputCone[], budget: Budget): void {
    const { aig, dirty } = this;
    this.clear();
    this.aim(outputs);
    for (const { node, left, right } of assignments) this.set(node, left, right, aig.xor(left, right));
    let visited = 0;
    let index = aig.inputs.length >> 5;
    for (; index <= this.horizon >> 5; index++) {
      for (let bits = dirty[index]; bits !== 0; bits = dirty[index], visited++) {
        dirty[index] = bits & (bits - 1);
        this.visit(32 * index + lowestBit(bits));
      }
    }
    dirty.fill(0, index, (this.last >> 5) + 1);
    const added = aig.size - this.baseSize;
    budget.charge(1 + WORK.gate * visited + WORK.node * added + WORK.fanout * (this.fanoutsSeen + index / 4));
  }

  /** How one of the outputs came out. */
  contrast({ value, care }: OutputCone): Contrast {
    return { differs: this.delta[value >> 1], leftCare: this.leftOf(care), rightCare: this.rightOf(care) };
  }

  /** Returns the graph to what it was. */
  clear(): void {
    const { left, right, delta, changed } = this;
    for (let node = changed.pop(); node !== undefined; node = changed.pop()) {
      left[node] = right[node] = 2 * node;
      delta[node] = FALSE;
    }
    this.aig.truncate(this.baseSize);
    this.horizon = this.last = this.fanoutsSeen = 0;
  }

  private aim(outputs: readonly OutputCone[]): void {
    const targets: number[] = [];
    for (const { index } of outputs) {
      if (targets[targets.length - 2] !== index >> 5) targets.push(index >> 5, 0);
      targets[targets.length - 1] |= 1 << index;
    }
    this.targets = targets;
  }

  private leftOf(literal: Literal): Literal {
    return this.left[literal >> 1] ^ (literal & 1);
  }

  private rightOf(literal: Literal): Literal {
    const node = literal >> 1;
    if (this.right[node] === IMPLICIT) this.right[node] = this.aig.xor(this.left[node], this.delta[node]);
    return this.right[node] ^ (literal & 1);
  }

  private set(node: number, left: Literal, right: Literal, delta: Literal): void {
    // Constants are worth carrying on, since they may stop a difference further up.
    if (delta === FALSE && left > TRUE) return;
    this.changed.push(node);
    this.left[node] = left;
    this.right[node] = delta <= TRUE ? left ^ delta : right;
    this.delta[node] = delta;
    const { dirty, targets } = this;
    const { reach, reachWords } = this.batch;
    const { fanoutStart, fanouts } = this.batch.gates;
    let last = 0;
    for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++) {
      const gate = fanouts[edge];
      let at = 0;
      while (at < targets.length && (reach[gate * reachWords + targets[at]] & targets[at + 1]) === 0) at += 2;
      if (at === targets.length) continue;
      dirty[gate >> 5] |= 1 << gate;
      last = gate;
    }
    this.fanoutsSeen += fanoutStart[node + 1] - fanoutStart[node];
    if (last > this.last) this.last = last;
    if (delta !== FALSE && last > this.horizon) this.horizon = last;
  }

  /** A gate's value from those of its operands: itself if they are their own. */
  private rebuild(gate: number, select: Literal, high: Literal, low: Literal): Literal {
    const { aig } = this;
    const { gates } = this.batch;
    if (select === gates.select[gate] && high === gates.high[gate] && low === gates.low[gate]) return 2 * gate;
    if (select <= TRUE) return select === TRUE ? high : low;
    if (low <= TRUE) return aig.and(select, high ^ low) ^ low;
    return high <= TRUE ? aig.and(select ^ 1, low ^ high) ^ high : aig.mux(select, high, low);
  }

  private visit(gate: number): void {
    const { aig, right, delta } = this;
    const { gates } = this.batch;
    const s = gates.select[gate];
    const t = gates.high[gate];
    const e = gates.low[gate];
    const leftS = this.leftOf(s);
    const leftT = this.leftOf(t);
    const leftE = this.leftOf(e);
    const deltaS = delta[s >> 1];
    const deltaT = delta[t >> 1];
    const deltaE = delta[e >> 1];
    if ((deltaS | deltaT | deltaE) === FALSE) {
      const known = leftS <= TRUE ? (leftS === TRUE ? leftT : leftE) : leftT === leftE ? leftT : 2 * gate;
      this.set(gate, known, known, FALSE);
      return;
    }
    const left = this.rebuild(gate, leftS, leftT, leftE);
    const isXor = t === (e ^ 1);
    // The difference in terms of the operands' differences, where only a data operand or only the select has one.
    let passed = IMPLICIT;
    if (isXor) passed = aig.xor(deltaS, deltaE);
    else if (deltaS === FALSE) passed = this.gated(leftS, deltaT, deltaE);
    else if ((deltaT | deltaE) === FALSE) passed = aig.and(deltaS, aig.xor(leftT, leftE));
    const explicit = (right[s >> 1] | right[t >> 1] | right[e >> 1]) >= 0;
    if (passed !== IMPLICIT && (passed <= TRUE || !explicit || (isXor && leftS > TRUE && leftE > TRUE))) {
      this.set(gate, left, IMPLICIT, passed);
      return;
    }
    const other = this.rebuild(gate, this.rightOf(s), this.rightOf(t), this.rightOf(e));
    const plain = left >> 1 === other >> 1 || left <= TRUE || other <= TRUE || passed === IMPLICIT;
    this.set(gate, left, other, plain ? aig.xor(left, other) : passed);
  }

  private gated(select: Literal, high: Literal, low: Literal): Literal {
    if (low === FALSE) return this.aig.and(select, high);
    return high === FALSE ? this.aig.and(select ^ 1, low) : this.aig.mux(select, high, low);
  }
}
