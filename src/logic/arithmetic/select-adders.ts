// Reads carry-select adders as ripple adders.
import { FALSE, type Literal } from '../aig.js';
import { type AdderGraph, type Operands, SUM } from './adder-graph.js';
import type { FinalAdders, Stage } from './final-adders.js';

/** A literal that simulation shows to be the XOR of the node `half` and the carry of a stage's operands. */
interface Step {
  readonly from: Stage;
  readonly operands: Operands;
  readonly half: number;
  readonly sum: Literal;
}

/** For each multiplexer that is neither a sum nor a full adder's carry, the node that steers it. */
function multiplexers(graph: AdderGraph): Map<number, number> {
  const { fanin0, fanin1 } = graph.aig;
  const selects = new Map<number, number>();
  for (let node = 1; node < graph.originals; node++) {
    const [a, b] = [fanin0[node], fanin1[node]];
    if (a < 0 || !(a & b & 1) || graph.kind(node) === SUM || graph.operand(node, 2) > 1) continue;
    if (!graph.aig.isAnd(a >> 1) || !graph.aig.isAnd(b >> 1)) continue;
    for (const select of [fanin0[a >> 1], fanin1[a >> 1]]) {
      if ((select ^ 1) === fanin0[b >> 1] || (select ^ 1) === fanin1[b >> 1]) selects.set(node, select >> 1);
    }
  }
  return selects;
}

/**
 * Inside a block, a carry-select adder has its sums but no carries. From the block's first stage, the carry is added to
 * the graph, and the multiplexer that equals the next sum is found by simulation, proved and redefined.
 */
export class SelectAdders {
  private readonly multiplexers: ReadonlyMap<number, number>;
  /** The XORs and their operands: whatever might be the XOR of a stage's two operands. */
  private readonly halves: number[] = [];

  constructor(private readonly adders: FinalAdders) {
    const { graph, signatures, summed } = adders;
    this.multiplexers = multiplexers(graph);
    for (let node = 1; node < graph.originals; node++) {
      if ((summed[node] || graph.kind(node) === SUM) && signatures.hash(node) !== 0) this.halves.push(node);
    }
  }

  restore(stages: readonly Stage[]): void {
    const selects = new Set(this.multiplexers.values());
    const inner = new Set(stages.flatMap((stage) => (this.adders.hasCarry(stage) ? this.parts(stage) : [])));
    for (const stage of stages) {
      const { sum, carryIn } = this.adders.oriented(stage);
      if (selects.has(carryIn) && !inner.has(sum) && this.adders.sourceOf(carryIn)) this.followSelected(stage);
    }
  }

  /** A full stage's sum, and the XOR of its operands. */
  private parts({ sum, x, y }: Stage): number[] {
    return y === 0 ? [] : [sum, this.adders.graph.findSum([2 * x, 2 * y, FALSE]) >> 1];
  }

  /** Walks up a block whose carries the circuit never computes, for as long as it computes the sums. */
  private followSelected(first: Stage): void {
    const { depths } = this.adders;
    let readings = [first];
    while (readings.length > 0 && !this.adders.carried.has(readings[0].sum) && !this.adders.budget.spent) {
      const steps = readings.flatMap((from) =>
        this.adders.phasings(from).flatMap((operands) => this.stepsFrom(from, operands)),
      );
      // A sum that was computed ahead for one carry can pass for the XOR of the operands, but lies deeper.
      steps.sort((a, b) => depths[a.half] - depths[b.half] || depths[b.sum >> 1] - depths[a.sum >> 1]);
      readings = [];
      for (const step of steps.slice(0, this.adders.parameters.carryCandidates)) {
        if (readings.length === 0) readings = this.take(step);
      }
      for (const stage of readings) for (const guess of this.adders.guesses(stage)) this.adders.tryCarry(guess);
    }
  }

  /** The sums that seem to take in the carry of these operands. */
  private stepsFrom(from: Stage, operands: Operands): Step[] {
    const { signatures, depths } = this.adders;
    const carry = signatures.carryOf(operands)?.slice();
    if (!carry) return [];
    const hash = signatures.hashOf(carry);
    this.adders.budget.charge(this.halves.length / 50);
    return this.halves.flatMap((half) => {
      if (!signatures.lists(hash ^ signatures.hash(half))) return [];
      for (let i = 0; i < signatures.words; i++) signatures.probe[i] = carry[i] ^ signatures.word(2 * half, i);
      const isNew = (sum: number): boolean =>
        (this.multiplexers.has(sum) || this.adders.graph.kind(sum) === SUM) &&
        depths[sum] > Math.max(depths[half], depths[from.x]) &&
        sum !== from.sum &&
        !this.adders.restored.has(sum);
      const sums = signatures.matches(this.adders.parameters.carryCandidates);
      return sums.flatMap((sum) =>
        isNew(sum >> 1) && !this.adders.isPaired(sum >> 1) ? { from, operands, half, sum } : [],
      );
    });
  }

  /** The readings of a step's sum as a stage, if it can be proved. */
  private take({ from, operands, half, sum }: Step): Stage[] {
    const { graph } = this.adders;
    const carry = graph.carry(operands);
    const carryIn = carry >> 1;
    this.adders.signatures.extend();
    if (!this.adders.sources.has(carryIn)) this.adders.sources.set(carryIn, from);
    const readings = [...graph.xorPairs(half), [half, 0]].map(([x, y]) => ({ sum: sum >> 1, x, y, carryIn }));
    const terms: Operands = [2 * half, carry, FALSE];
    if (!readings.some((stage) => this.adders.prover.proves(sum, SUM, terms, this.adders.addends(stage)))) return [];
    this.adders.restored.add(sum >> 1);
    this.adders.defineSum(from);
    graph.define(sum, SUM, terms);
    return readings;
  }
}
