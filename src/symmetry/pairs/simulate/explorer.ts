import { lowestBit } from '../../../base/bits.js';
import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import type { Cone } from '../../../logic/cone.js';
import { bitNumbers } from '../buses.js';
import { UNKNOWN } from '../ledger.js';
import type { Output } from '../output.js';
import { bisect } from './bisection.js';
import { Climbers } from './climbers.js';
import { type FlipSimulator, ROW_WORDS } from './flip-simulator.js';
import { HELD, PatternSource, SEEDS_PER_ROUND, type Seed } from './patterns.js';
import { type Significance, significanceOf } from './significance.js';
import { Walk } from './walk.js';

/** Of the lanes that taught something, this many compete to become a seed. */
const LANES_COMPARED = 3;
/** A walk lasts as long as this many full rounds. */
const WALK_ROUNDS = 4;
/** A tactic that finds something gets this many times the work of one that does not. */
const PAYING_SHARE = 8;
/** Leads are followed only while each round tells about this share of the open pairs. */
const WORTHWHILE = 0.25;

/**
 * Refutes by simulation. A round tries the neighbourhoods of counterexamples, and of leads: patterns that taught
 * something in an earlier round. A lead holds the inputs that mattered and varies the rest, so successive rounds climb
 * towards the rare patterns on which many inputs matter at once.
 */
export class Explorer {
  /** Once `keepsFinds` is set, the latest counterexamples, and patterns that taught something. */
  readonly finds: Seed[] = [];
  keepsFinds = false;
  /** The work that the last round took. */
  roundWork = 0;
  /** The outputs being simulated that are not settled. */
  private open: readonly Output[] = [];
  /** The outputs for which the simulator is wired. */
  private wired: ReadonlySet<Output> = new Set();
  private readonly patterns: PatternSource;
  private counterexamples: Seed[] = [];
  private readonly climbers: Climbers;
  private readonly significances: Map<Output, Significance> = new Map();
  private readonly leads: Map<Output, Seed> = new Map();
  /** The pairs and inputs that all rounds have told about. */
  private learned = 0;
  private bits: Int32Array | undefined;
  private readonly tactics: { run(budget: Budget): void; charged: number }[] = [
    { run: (budget) => this.bisect(this.nextToBisect(), budget), charged: 0 },
    { run: () => this.align(), charged: 0 },
    { run: () => this.climb(), charged: 0 },
    { run: (budget) => this.walk(budget.part(WALK_ROUNDS * this.roundWork)), charged: 0 },
  ];

  constructor(
    private readonly simulator: FlipSimulator,
    private readonly random: Random,
    private readonly budget: Budget,
    private readonly names: () => readonly string[],
    private readonly coneOf: (output: Output) => Cone,
  ) {
    this.climbers = new Climbers(simulator, random);
    this.patterns = new PatternSource(simulator.patterns, random);
  }

  /** Simulates only these outputs from now on. */
  focus(outputs: readonly Output[]): void {
    this.open = outputs;
  }

  /** A round of patterns that favour no output. */
  survey(outputs: readonly Output[]): void {
    this.open = outputs;
    this.patterns.broad();
    if (outputs.length > 0) this.round();
  }

  /** A round of patterns on which buses are nearly equal. Returns the number of pairs and inputs that it tells about. */
  align(): number {
    this.dropSettled();
    if (this.open.length === 0) return 0;
    this.bits ??= bitNumbers(this.names());
    this.patterns.aligned(this.bits);
    this.budget.charge(0.15 * this.bits.length);
    return this.round();
  }

  /** Queues a counterexample. Its candidate stays open until `flush`, which a full round brings on. */
  add(counterexample: Seed): void {
    this.keep(counterexample);
    if (this.counterexamples.push(counterexample) === SEEDS_PER_ROUND) this.flush();
  }

  flush(): void {
    if (this.counterexamples.length > 0) this.explore();
  }

  /** Simulates the queued counterexamples, then follows leads for as long as that pays. */
  explore(): void {
    for (let paying = true; paying && !this.budget.spent; ) {
      this.dropSettled();
      const openPairs = this.open.reduce((sum, { ledger }) => sum + ledger.openPairs, 0);
      const seeds = this.counterexamples;
      this.counterexamples = [];
      for (const [output, lead] of this.leads) {
        if (seeds.length === SEEDS_PER_ROUND) break;
        this.leads.delete(output);
        if (this.wired.has(output) && !output.ledger.settled) seeds.push(lead);
      }
      if (seeds.length === 0 || this.open.length === 0) return;
      paying = this.roundAround(seeds) > WORTHWHILE * openPairs;
    }
  }

  /** Seeks rare patterns until the budget is spent, spending most on the tactics that last found one. */
  roam(outputs: readonly Output[], budget: Budget): void {
    this.open = outputs;
    this.dropSettled();
    const { stats } = budget;
    const stop = stats.start('simulation');
    while (this.open.length > 0 && !budget.spent) {
      const tactic = this.tactics.reduce((least, other) => (other.charged < least.charged ? other : least));
      const before = { work: stats.work, learned: this.learned };
      tactic.run(budget);
      tactic.charged += (stats.work - before.work) / (this.learned > before.learned ? PAYING_SHARE : 1);
    }
    stop();
  }

  /** An output's inputs by significance; undefined if the budget does not allow measuring them. */
  significance(output: Output, budget: Budget): Significance | undefined {
    if (!this.significances.has(output) && !budget.spent) {
      const { aig, roots } = this.coneOf(output);
      const measured = significanceOf(aig, roots[0], budget);
      if (!budget.spent) this.significances.set(output, measured);
    }
    return this.significances.get(output);
  }

  /** Mostly the output with most open, since a boundary of a number's top bit is one of all its lower bits too. */
  private nextToBisect(): Output {
    if (this.random.below(3) === 0) return this.random.pick(this.open);
    return this.open.reduce((most, other) => (other.ledger.openPairs > most.ledger.openPairs ? other : most));
  }

  private bisect(output: Output, budget: Budget): void {
    const significance = this.significance(output, budget);
    if (!significance) return;
    const cone = this.coneOf(output);
    this.patterns.broad();
    for (const [i, row] of bisect(cone, significance, this.random, budget).entries())
      this.simulator.patterns.set(row, output.inputs[i] * ROW_WORDS);
    this.round(true);
  }

  /** The climbers keep their places from call to call. */
  private climb(): void {
    this.roundAround(this.climbers.seeds(this.open));
    this.climbers.advance();
  }

  /** Starts from the patterns of the last round, and keeps to those on which one open input matters. */
  private walk(budget: Budget): void {
    const { simulator, random } = this;
    const output = random.pick(this.open);
    const { openInRow, dependence, inputs } = output.ledger;
    const isOpen = (a: number): boolean => openInRow[a] > 0 || dependence[a] === UNKNOWN;
    const a = random.pick(Array.from(output.inputs.keys()).filter(isOpen));
    const walk = new Walk(simulator.patterns, output.inputs, this.patterns, random);
    do {
      walk.step(simulator.changes(output, a));
      this.round(true);
      budget.charge(0.1 * inputs);
    } while (isOpen(a) && !budget.spent);
  }

  private dropSettled(): void {
    this.open = this.open.filter(({ ledger }) => !ledger.settled);
  }

  private roundAround(seeds: readonly Seed[]): number {
    this.patterns.around(seeds);
    this.budget.charge(0.005 * SEEDS_PER_ROUND * seeds[0].inputs.length);
    return this.round();
  }

  /** Simulates the patterns, and returns the number of pairs and inputs that they tell about. */
  private round(openOnly: boolean = false): number {
    const { simulator } = this;
    const { stats } = this.budget;
    const [started, stop] = [stats.work, stats.start('simulation')];
    if (this.open.length < 0.4 * this.wired.size || !this.open.every((output) => this.wired.has(output))) {
      simulator.wire(this.open);
      this.wired = new Set(this.open);
    }
    simulator.run(openOnly);
    let total = 0;
    for (const output of this.open) {
      const learned = simulator.refute(output);
      if (learned > 0 && total === 0 && this.keepsFinds) this.keep(this.lead(output));
      total += learned;
      const wanted = learned > 0 && !openOnly && this.leads.size < SEEDS_PER_ROUND && !this.leads.has(output);
      if (wanted && !output.ledger.settled) this.leads.set(output, this.lead(output));
    }
    this.dropSettled();
    stats.of('simulation').refuted += total;
    this.learned += total;
    if (!openOnly) this.roundWork = stats.work - started;
    stop();
    return total;
  }

  private keep(find: Seed): void {
    if (this.keepsFinds && find.codes.length > 0 && this.finds.push(find) > SEEDS_PER_ROUND) this.finds.shift();
  }

  /** Among some useful lanes, the one on which most inputs matter. */
  private lead(output: Output): Seed {
    const lanes: number[] = [];
    this.simulator.usefulLanes.forEach((word, index) => {
      for (let left = word; left !== 0; left &= left - 1) lanes.push(32 * index + lowestBit(left));
    });
    let best = { codes: new Uint8Array(0) as Uint8Array, held: -1 };
    for (let i = 0; i < Math.min(LANES_COMPARED, lanes.length); i++) {
      const codes = this.simulator.readLane(output, this.random.pick(lanes));
      let held = 0;
      for (let input = 0; input < codes.length; input++) if (codes[input] >= HELD) held++;
      if (held > best.held) best = { codes, held };
    }
    return { inputs: output.inputs, codes: best.codes };
  }
}
