import { lowestBit } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import type { Cone } from '../../logic/cone.js';
import { bisect } from './bisection.js';
import { Climbers } from './climbers.js';
import { type FlipSimulator, ROW_WORDS } from './flip-simulator.js';
import { HELD, PatternSource, SEEDS_PER_ROUND, type Seed } from './patterns.js';
import { type Significance, significanceOf } from './significance.js';
import type { Subject } from './subject.js';

/** Of the lanes that taught something, this many compete to become a seed. */
const LANES_COMPARED = 3;
const ROUNDS_PER_SURVEY = 8;
/** Leads are followed only while each round tells about this share of the open pairs. */
const WORTHWHILE = 0.25;

/**
 * Refutes by simulation. A round tries the neighbourhoods of counterexamples, and of leads: patterns that taught
 * something in an earlier round. A lead holds the inputs that mattered and varies the rest, so successive rounds climb
 * towards the rare patterns on which many inputs matter at once.
 */
export class Explorer {
  /** The outputs being simulated that are not settled. */
  private open: readonly Subject[] = [];
  /** The outputs for which the simulator is wired. */
  private wired: ReadonlySet<Subject> = new Set();
  private readonly patterns: PatternSource;
  private counterexamples: Seed[] = [];
  private readonly climbers: Climbers;
  private readonly significances: Map<Subject, Significance> = new Map();
  private readonly leads: Map<Subject, Seed> = new Map();

  constructor(
    private readonly simulator: FlipSimulator,
    inputs: number,
    private readonly random: Random,
    private readonly budget: Budget,
    private readonly coneOf: (subject: Subject) => Cone,
  ) {
    this.climbers = new Climbers(simulator, random);
    this.patterns = new PatternSource(inputs, random);
  }

  /** Simulates only these outputs from now on. */
  focus(subjects: readonly Subject[]): void {
    this.open = subjects;
  }

  /** A round of patterns that favour no output. */
  survey(): void {
    if (this.open.length > 0) this.round(this.patterns.broad());
  }

  /** Queues a counterexample. Its claim stays open until `flush`, which a full round brings on. */
  add(counterexample: Seed): void {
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
      for (const [subject, lead] of this.leads) {
        if (seeds.length === SEEDS_PER_ROUND) break;
        this.leads.delete(subject);
        if (this.wired.has(subject) && !subject.ledger.settled) seeds.push(lead);
      }
      if (seeds.length === 0 || this.open.length === 0) return;
      paying = this.round(this.patterns.around(seeds)) > WORTHWHILE * openPairs;
    }
  }

  /** Seeks rare patterns until the budget is spent: by climbers, which keep their places from call to call, and by bisection. */
  roam(budget: Budget): void {
    this.dropSettled();
    for (let round = 0; this.open.length > 0 && !budget.spent; round++) {
      if (round % ROUNDS_PER_SURVEY === 0) this.survey();
      else if (round % 2 === 1) this.bisect(this.random.pick(this.open), budget);
      else {
        this.round(this.patterns.around(this.climbers.seeds(this.open)));
        this.climbers.advance();
      }
    }
  }

  /** An output's inputs by significance; undefined if the budget does not allow measuring them. */
  significance(subject: Subject, budget: Budget): Significance | undefined {
    if (!this.significances.has(subject) && !budget.spent) {
      const { aig, roots } = this.coneOf(subject);
      const measured = significanceOf(aig, roots[0], budget);
      if (!budget.spent) this.significances.set(subject, measured);
    }
    return this.significances.get(subject);
  }

  private bisect(subject: Subject, budget: Budget): void {
    const significance = this.significance(subject, budget);
    if (!significance) return;
    const cone = this.coneOf(subject);
    const patterns = this.patterns.broad();
    for (const [i, row] of bisect(cone, significance, this.random).entries())
      patterns.set(row, subject.inputs[i] * ROW_WORDS);
    this.round(patterns);
  }

  private dropSettled(): void {
    this.open = this.open.filter(({ ledger }) => !ledger.settled);
  }

  private round(patterns: Int32Array): number {
    const { simulator } = this;
    if (this.open.length < 0.4 * this.wired.size || !this.open.every((subject) => this.wired.has(subject))) {
      simulator.wire(this.open);
      this.wired = new Set(this.open);
    }
    simulator.run(patterns);
    let total = 0;
    for (const subject of this.open) {
      const learned = simulator.refute(subject);
      total += learned;
      const wanted = learned > 0 && this.leads.size < SEEDS_PER_ROUND && !this.leads.has(subject);
      if (wanted && !subject.ledger.settled) this.leads.set(subject, this.lead(subject));
    }
    this.dropSettled();
    return total;
  }

  /** Among some useful lanes, the one on which most inputs matter. */
  private lead(subject: Subject): Seed {
    const lanes: number[] = [];
    this.simulator.usefulLanes.forEach((word, index) => {
      for (let left = word; left !== 0; left &= left - 1) lanes.push(32 * index + lowestBit(left));
    });
    let best = { codes: new Uint8Array(0) as Uint8Array, held: -1 };
    for (let i = 0; i < Math.min(LANES_COMPARED, lanes.length); i++) {
      const codes = this.simulator.readLane(subject, this.random.pick(lanes));
      let held = 0;
      for (let input = 0; input < codes.length; input++) if (codes[input] >= HELD) held++;
      if (held > best.held) best = { codes, held };
    }
    return { inputs: subject.inputs, codes: best.codes };
  }
}
