// Reads lookahead, prefix, skip and select adders as ripple adders, through which a polynomial stays linear.
import type { Budget } from '../../base/budget.js';
import { FALSE, type Literal } from '../aig.js';
import { type AdderGraph, CARRY, type Operands, SUM } from './adder-graph.js';
import { CarryProver } from './carry-proof.js';
import type { ArithmeticParameters } from './parameters.js';
import type { Signatures } from './signatures.js';

/** One bit of an adder: `sum` is the XOR of the nodes x, y and carryIn. In a half adder y is the constant. */
interface Stage {
  readonly sum: number;
  readonly x: number;
  readonly y: number;
  readonly carryIn: number;
}

/** A literal that simulation shows to be the carry of a stage, with its operands in these phases. */
interface Guess {
  readonly stage: Stage;
  readonly operands: Operands;
  readonly carry: Literal;
}

/** A literal that simulation shows to be the XOR of the node `half` and the carry of a stage's operands. */
interface Step {
  readonly from: Stage;
  readonly operands: Operands;
  readonly half: number;
  readonly sum: Literal;
}

/** A carry lies above its operands, unless resynthesis has merged it with their last few gates. */
const BLURRED_LEVELS = 3;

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
 * A fast adder still computes each sum from its two operands and a carry, but gets that carry by a shorter way.
 * Simulation finds the node that equals the majority of the stage below; a BDD proves it; and the node is redefined as
 * that majority. Where no such node exists, as inside a carry-select block, one is added and the next sum is sought.
 */
export class FinalAdders {
  /** For each carry node, the stage from which it seems to come. It only guides the choice of a proof's variables. */
  private readonly sources: Map<number, Stage> = new Map();
  private readonly xors: number[] = [];
  /** For each node, whether it is an operand of an XOR, as every carry into a stage is. */
  private readonly summed: Uint8Array;
  /** The XORs and their operands: whatever might be the XOR of a stage's two operands. */
  private readonly halves: number[] = [];
  /** The sums whose carries have been restored. */
  private readonly carried: Set<number> = new Set();
  private readonly multiplexers: ReadonlyMap<number, number>;
  private readonly depths: Int32Array;
  private readonly prover: CarryProver;
  private readonly restored: Set<number> = new Set();

  constructor(
    private readonly graph: AdderGraph,
    private readonly signatures: Signatures,
    private readonly parameters: ArithmeticParameters,
    private readonly budget: Budget,
  ) {
    this.prover = new CarryProver(graph, parameters, budget);
    this.multiplexers = multiplexers(graph);
    this.depths = graph.aig.depths();
    this.summed = new Uint8Array(graph.originals);
    for (let node = 1; node < graph.originals; node++) {
      const pairs = graph.xorPairs(node);
      if (pairs.length > 0 && signatures.hash(node) !== 0) this.xors.push(node);
      for (const [a, b] of pairs) this.summed[a] = this.summed[b] = 1;
    }
    for (let node = 1; node < graph.originals; node++) {
      if ((this.summed[node] || graph.kind(node) === SUM) && signatures.hash(node) !== 0) this.halves.push(node);
    }
    budget.charge(graph.originals / 8);
  }

  /** Redefines every carry and sum that can be proved to be a ripple adder's, and returns their number. */
  restore(): number {
    const stages = this.xors.flatMap((sum) => this.stagesOf(sum));
    const guesses = stages.flatMap((stage) => (this.isInFullAdder(stage) ? [] : this.guesses(stage)));
    for (const { stage, carry } of guesses) if (!this.sources.has(carry >> 1)) this.sources.set(carry >> 1, stage);
    for (const guess of guesses) this.tryCarry(guess);
    const selects = new Set(this.multiplexers.values());
    const inner = new Set(stages.flatMap((stage) => (this.hasCarry(stage) ? this.parts(stage) : [])));
    for (const stage of stages) {
      const { sum, carryIn } = this.oriented(stage);
      if (selects.has(carryIn) && !inner.has(sum) && this.sourceOf(carryIn)) this.followSelected(stage);
    }
    return this.restored.size;
  }

  /** The ways of reading an XOR as a stage. */
  private stagesOf(sum: number): Stage[] {
    const { graph, depths } = this;
    return graph.xorPairs(sum).flatMap(([a, b]) => {
      const full = (half: number, carryIn: number): Stage[] =>
        graph.xorPairs(half).flatMap(([x, y]) => (x === carryIn || y === carryIn ? [] : [{ sum, x, y, carryIn }]));
      const [x, carryIn] = depths[a] > depths[b] ? [b, a] : [a, b];
      return [...full(a, b), ...full(b, a), { sum, x, y: 0, carryIn }];
    });
  }

  /** A full stage's sum, and the XOR of its operands. */
  private parts({ sum, x, y }: Stage): number[] {
    return y === 0 ? [] : [sum, this.graph.findSum([2 * x, 2 * y, FALSE]) >> 1];
  }

  private hasCarry({ x, y, carryIn }: Stage): boolean {
    return this.graph.findCarries([2 * x, 2 * y, 2 * carryIn]).length > 0;
  }

  /** Whether the stage is a wrong reading of the sum of a full adder, or a half of it. */
  private isInFullAdder(stage: Stage): boolean {
    return this.graph.operand(stage.sum, 2) !== FALSE && this.isPaired(stage.sum) && !(stage.y && this.hasCarry(stage));
  }

  private isPaired(sum: number): boolean {
    return this.graph.kind(sum) === SUM && this.graph.hasUsedCarry(this.graph.operands(sum));
  }

  private phasings({ x, y, carryIn }: Stage): Operands[] {
    return [0, 1, 2, 3].map((phases) => [2 * x + (phases & 1), 2 * y + (phases >> 1), 2 * carryIn]);
  }

  private guesses(stage: Stage): Guess[] {
    const { graph, signatures, summed, depths } = this;
    const most = this.parameters.carryCandidates;
    const nodes = [stage.x, stage.y, stage.carryIn];
    this.budget.charge(3);
    return this.phasings(stage).flatMap((operands) => {
      if (!signatures.carryOf(operands)) return [];
      const matches = signatures.matches(8 * most);
      // Among many alike, such as those that are hardly ever true, only the likeliest are worth a proof.
      const likely = matches.length > most || stage.y === 0 ? matches.filter((m) => summed[m >> 1]) : matches;
      const isNew = (node: number): boolean =>
        depths[node] > Math.max(depths[stage.x], depths[stage.y]) - BLURRED_LEVELS &&
        graph.aig.isAnd(node) &&
        !nodes.includes(node) &&
        !graph.operands(node).every((operand) => nodes.includes(operand >> 1));
      return likely.slice(0, most).flatMap((carry) => (isNew(carry >> 1) ? [{ stage, operands, carry }] : []));
    });
  }

  private tryCarry({ stage, operands, carry }: Guess): void {
    const { graph } = this;
    const node = carry >> 1;
    if (this.restored.has(node) || this.isFullCarry(node)) return;
    if (!this.prover.proves(carry, CARRY, operands, this.addends(stage))) return;
    this.restored.add(node);
    this.sources.set(node, stage);
    graph.define(carry, CARRY, operands);
    this.defineSum(stage);
  }

  private isFullCarry(node: number): boolean {
    const { graph } = this;
    return graph.kind(node) === CARRY && graph.operand(node, 2) > 1 && graph.findSum(graph.operands(node)) >= 0;
  }

  /** The stage's sum is known to be this XOR or its inverse, so one pattern tells which. */
  private defineSum({ sum, x, y, carryIn }: Stage): void {
    const phase = [sum, x, y, carryIn].reduce((parity, node) => parity ^ this.signatures.word(2 * node, 0), 0) & 1;
    this.carried.add(sum);
    this.graph.define(2 * sum + phase, SUM, [2 * x, 2 * y, 2 * carryIn]);
  }

  /** The stage whose carry a node is, by simulation or by its gates. */
  private sourceOf(node: number): Stage | undefined {
    const { graph } = this;
    const guessed = this.sources.get(node);
    if (guessed || graph.kind(node) !== CARRY) return guessed;
    const nodes = graph.operands(node).map((operand) => operand >> 1);
    const sum = graph.findSum(graph.operands(node)) >> 1;
    if (sum < 0) return undefined;
    const found = this.stagesOf(sum).find(({ x, y, carryIn }) => nodes.every((n) => [x, y, carryIn].includes(n)));
    const [y, x, carryIn] = nodes.sort((a, b) => this.depths[a] - this.depths[b] || a - b);
    const stage = found ?? { sum, x, y, carryIn };
    this.sources.set(node, stage);
    return stage;
  }

  /** Either operand of a half adder may be the carry. */
  private oriented(stage: Stage): Stage {
    const { x, y, carryIn } = stage;
    return y === 0 && !this.sourceOf(carryIn) && this.sourceOf(x) ? { ...stage, x: carryIn, carryIn: x } : stage;
  }

  /** What the stages up to this one add, the least significant first. */
  private addends(last: Stage): number[] {
    const addends: number[] = [];
    const seen = new Set<Stage>();
    let { carryIn } = last;
    for (let stage: Stage | undefined = last; stage && !seen.has(stage); stage = this.sourceOf(carryIn)) {
      seen.add(stage);
      const oriented = this.oriented(stage);
      addends.push(oriented.x, oriented.y);
      carryIn = oriented.carryIn;
    }
    this.budget.charge(seen.size / 8);
    return [...addends, carryIn].reverse();
  }

  /** Walks up a block whose carries the circuit never computes, for as long as it computes the sums. */
  private followSelected(first: Stage): void {
    const { depths } = this;
    let readings = [first];
    while (readings.length > 0 && !this.carried.has(readings[0].sum) && !this.budget.spent) {
      const steps = readings.flatMap((from) =>
        this.phasings(from).flatMap((operands) => this.stepsFrom(from, operands)),
      );
      // A sum that was computed ahead for one carry can pass for the XOR of the operands, but lies deeper.
      steps.sort((a, b) => depths[a.half] - depths[b.half] || depths[b.sum >> 1] - depths[a.sum >> 1]);
      readings = [];
      for (const step of steps.slice(0, this.parameters.carryCandidates)) {
        if (readings.length === 0) readings = this.take(step);
      }
      for (const stage of readings) for (const guess of this.guesses(stage)) this.tryCarry(guess);
    }
  }

  /** The sums that seem to take in the carry of these operands. */
  private stepsFrom(from: Stage, operands: Operands): Step[] {
    const { signatures, depths } = this;
    const carry = signatures.carryOf(operands)?.slice();
    if (!carry) return [];
    const hash = signatures.hashOf(carry);
    this.budget.charge(this.halves.length / 50);
    return this.halves.flatMap((half) => {
      if (!signatures.lists(hash ^ signatures.hash(half))) return [];
      for (let i = 0; i < signatures.words; i++) signatures.probe[i] = carry[i] ^ signatures.word(2 * half, i);
      const isNew = (sum: number): boolean =>
        (this.multiplexers.has(sum) || this.graph.kind(sum) === SUM) &&
        depths[sum] > Math.max(depths[half], depths[from.x]) &&
        sum !== from.sum &&
        !this.restored.has(sum);
      const sums = signatures.matches(this.parameters.carryCandidates);
      return sums.flatMap((sum) => (isNew(sum >> 1) && !this.isPaired(sum >> 1) ? { from, operands, half, sum } : []));
    });
  }

  /** The readings of a step's sum as a stage, if it can be proved. */
  private take({ from, operands, half, sum }: Step): Stage[] {
    const { graph } = this;
    const carry = graph.carry(operands);
    const carryIn = carry >> 1;
    this.signatures.extend();
    if (!this.sources.has(carryIn)) this.sources.set(carryIn, from);
    const readings = [...graph.xorPairs(half), [half, 0]].map(([x, y]) => ({ sum: sum >> 1, x, y, carryIn }));
    const terms: Operands = [2 * half, carry, FALSE];
    if (!readings.some((stage) => this.prover.proves(sum, SUM, terms, this.addends(stage)))) return [];
    this.restored.add(sum >> 1);
    this.defineSum(from);
    graph.define(sum, SUM, terms);
    return readings;
  }
}
