// Reads lookahead, prefix and skip adders as ripple adders, through which a polynomial stays linear.
import type { Budget } from '../../base/budget.js';
import { FALSE, type Literal } from '../aig.js';
import { type AdderGraph, CARRY, type Operands, SUM } from './adder-graph.js';
import { CarryProver } from './carry-proof.js';
import type { ArithmeticParameters } from './parameters.js';
import type { Signatures } from './signatures.js';

/** One bit of an adder: `sum` is the XOR of the nodes x, y and carryIn. In a half adder y is the constant. */
export interface Stage {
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

/** A carry lies above its operands, unless resynthesis has merged it with their last few gates. */
const BLURRED_LEVELS = 3;

/**
 * A fast adder still computes each sum from its two operands and a carry, but gets that carry by a shorter way.
 * Simulation finds the node that equals the majority of the stage below; a BDD proves it; and the node is redefined as
 * that majority.
 */
export class FinalAdders {
  /** For each carry node, the stage from which it seems to come. It only guides the choice of a proof's variables. */
  readonly sources: Map<number, Stage> = new Map();
  private readonly xors: number[] = [];
  /** For each node, whether it is an operand of an XOR, as every carry into a stage is. */
  readonly summed: Uint8Array;
  /** The sums whose carries have been restored. */
  readonly carried: Set<number> = new Set();
  readonly depths: Int32Array;
  readonly prover: CarryProver;
  readonly restored: Set<number> = new Set();

  constructor(
    readonly graph: AdderGraph,
    readonly signatures: Signatures,
    readonly parameters: ArithmeticParameters,
    readonly budget: Budget,
  ) {
    this.prover = new CarryProver(graph, parameters, budget);
    this.depths = graph.aig.depths();
    this.summed = new Uint8Array(graph.originals);
    for (let node = 1; node < graph.originals; node++) {
      const pairs = graph.xorPairs(node);
      if (pairs.length > 0 && signatures.hash(node) !== 0) this.xors.push(node);
      for (const [a, b] of pairs) this.summed[a] = this.summed[b] = 1;
    }
    budget.charge(graph.originals / 8);
  }

  /** Redefines every carry that can be proved to be a ripple adder's, and returns every stage. */
  restore(): Stage[] {
    const stages = this.xors.flatMap((sum) => this.stagesOf(sum));
    const guesses = stages.flatMap((stage) => (this.isInFullAdder(stage) ? [] : this.guesses(stage)));
    for (const { stage, carry } of guesses) if (!this.sources.has(carry >> 1)) this.sources.set(carry >> 1, stage);
    for (const guess of guesses) this.tryCarry(guess);
    return stages;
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

  hasCarry({ x, y, carryIn }: Stage): boolean {
    return this.graph.findCarries([2 * x, 2 * y, 2 * carryIn]).length > 0;
  }

  /** Whether the stage is a wrong reading of the sum of a full adder, or a half of it. */
  private isInFullAdder(stage: Stage): boolean {
    return this.graph.operand(stage.sum, 2) !== FALSE && this.isPaired(stage.sum) && !(stage.y && this.hasCarry(stage));
  }

  isPaired(sum: number): boolean {
    return this.graph.kind(sum) === SUM && this.graph.hasUsedCarry(this.graph.operands(sum));
  }

  phasings({ x, y, carryIn }: Stage): Operands[] {
    return [0, 1, 2, 3].map((phases) => [2 * x + (phases & 1), 2 * y + (phases >> 1), 2 * carryIn]);
  }

  guesses(stage: Stage): Guess[] {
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

  tryCarry({ stage, operands, carry }: Guess): void {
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
  defineSum({ sum, x, y, carryIn }: Stage): void {
    const phase = [sum, x, y, carryIn].reduce((parity, node) => parity ^ this.signatures.word(2 * node, 0), 0) & 1;
    this.carried.add(sum);
    this.graph.define(2 * sum + phase, SUM, [2 * x, 2 * y, 2 * carryIn]);
  }

  /** The stage whose carry a node is, by simulation or by its gates. */
  sourceOf(node: number): Stage | undefined {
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
  oriented(stage: Stage): Stage {
    const { x, y, carryIn } = stage;
    return y === 0 && !this.sourceOf(carryIn) && this.sourceOf(x) ? { ...stage, x: carryIn, carryIn: x } : stage;
  }

  /** What the stages up to this one add, the least significant first. */
  addends(last: Stage): number[] {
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
}
