import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { type Aig, FALSE } from '../../logic/aig.js';
import { type Cone, ConeWalker } from '../../logic/cone.js';
import { CircuitSolver } from '../../logic/sat/circuit-solver.js';
import type { DiagramOptions } from './diagrams.js';
import { Explorer } from './explorer.js';
import type { FlipSimulator } from './flip-simulator.js';
import { type Claim, Miter } from './miter.js';
import { type Answer, type PairQuestion, type Prover, type Question, record, sweep } from './questions.js';
import { cadicalProver, circuitProver } from './sat-provers.js';
import { StructureProver } from './structure.js';
import type { Subject } from './subject.js';
import { decideByTables, tableCost, tableGroups } from './table-prover.js';
import { TwinSweeper } from './twin-sweeper.js';

/** The `unknown` answers that a hasty interview may take at first, and earns with each other answer. */
const FIRST_CREDIT = 3;
const CREDIT_PER_ANSWER = 0.1;

/** One output's way through its questions under one prover. */
interface Interview {
  readonly subject: Subject;
  readonly questions: Iterator<Question>;
  unknowns: number;
}

export interface InterviewOptions {
  readonly budget: Budget;
  /** How many `unknown` answers an output takes before it waits for a stronger prover. */
  readonly patience: number;
  /** Whether to give up on all outputs once `unknown` answers are more than a few, and more than a small share. */
  readonly hasty?: boolean;
  /** Whether to ask about many claims at once. Default true. */
  readonly bundled?: boolean;
}

export interface BddEffort {
  /** No diagram is begun once this is spent. */
  readonly budget: Budget;
  options(group: readonly Subject[]): DiagramOptions;
  /** Whether to put questions to a diagram however many are left. Otherwise it gets no more than it has inputs. */
  readonly exhaustive: boolean;
}

export interface SearchContext {
  readonly budget: Budget;
  readonly random: Random;
  /** Hears how many outputs of the batch are settled. */
  onProgress(settled: number): void;
}

/** The means of settling the ledgers of one batch of outputs. Each is exact by itself; `strategy.ts` orders them. */
export class Search {
  private unsettled: readonly Subject[];
  private readonly explorer: Explorer;
  private readonly miter: Miter;
  private readonly solver: CircuitSolver;
  private readonly sweeper: TwinSweeper;
  private readonly walker: ConeWalker;

  constructor(
    private readonly aig: Aig,
    private readonly simulator: FlipSimulator,
    readonly context: SearchContext,
  ) {
    this.unsettled = simulator.subjects;
    this.explorer = new Explorer(simulator, aig.inputs.length, context.random, context.budget, (subject) =>
      this.coneOf(subject),
    );
    this.miter = new Miter(aig);
    this.walker = new ConeWalker(aig);
    this.solver = new CircuitSolver(aig, context.random);
    this.sweeper = new TwinSweeper(aig, this.solver, context.random);
  }

  /** The outputs to work on: those not settled, or none once time is up. */
  get open(): readonly Subject[] {
    this.unsettled = this.unsettled.filter(({ ledger }) => !ledger.settled);
    this.context.onProgress(this.simulator.subjects.length - this.unsettled.length);
    return this.context.budget.spent ? [] : this.unsettled;
  }

  /** How many pairs and outputs are still open. */
  get outstanding(): number {
    return this.unsettled.reduce((sum, { ledger }) => sum + ledger.openPairs + Number(!ledger.settled), 0);
  }

  /** The value and care of outputs with the same inputs, in a graph whose inputs are numbered as in their ledgers. */
  coneOf(...subjects: Subject[]): Cone {
    return this.walker.extract(subjects.flatMap(({ value, care }) => [value, care]));
  }

  /** One round of simulation on broad patterns. */
  survey(): void {
    this.explorer.focus(this.open);
    this.explorer.survey();
  }

  /** Follows the leads of earlier rounds, for as long as that pays. */
  explore(): void {
    this.explorer.focus(this.open);
    this.explorer.explore();
  }

  roam(budget: Budget, subjects: readonly Subject[] = this.open): void {
    this.explorer.focus(subjects);
    this.explorer.roam(budget);
  }

  /** The open outputs that few inputs dominate, fewest first: those that have few boundaries. */
  withFewBoundaries(mostDominant: number, budget: Budget): Subject[] {
    return this.open
      .map((subject) => ({
        subject,
        dominant: this.explorer.significance(subject, budget)?.dominant ?? Number.POSITIVE_INFINITY,
      }))
      .filter(({ dominant }) => dominant <= mostDominant)
      .sort((a, b) => a.dominant - b.dominant)
      .map(({ subject }) => subject);
  }

  useStructure(): void {
    const structure = new StructureProver(this.aig);
    for (const subject of this.open) if (!this.context.budget.spent) structure.prove(subject);
  }

  /** Decides by truth table the groups of outputs for which that takes fewer nanoseconds than `allowance` gives. */
  useTables(allowance: (group: readonly Subject[]) => number): void {
    for (const group of tableGroups(this.open)) {
      if (tableCost(group) < allowance(group)) decideByTables(group, this.coneOf(...group), this.context.budget);
    }
  }

  /** Tries diagrams for groups of outputs, and stops once two groups have outgrown their limits. */
  async useBdds(groups: readonly (readonly Subject[])[], { budget, options, exhaustive }: BddEffort): Promise<void> {
    if (groups.length === 0) return;
    const { buildDiagrams } = await import('./diagrams.js');
    const { bddProver } = await import('./bdd-prover.js');
    let failures = 0;
    for (const group of groups) {
      if (failures === 2 || budget.spent) return;
      const started = Date.now();
      const diagrams = buildDiagrams(group, this.coneOf(...group), options(group), this.context.budget);
      if (!diagrams) {
        failures++;
        continue;
      }
      diagrams.settleSupports();
      // A large diagram is slow to question, so simulation first has what it can refute as quickly.
      if (exhaustive) this.roamWhileItPays(group, (Date.now() - started) / 1000);
      for (const subject of group) {
        if (subject.ledger.settled || this.open.length === 0) continue;
        const prover = bddProver(subject, diagrams.of(subject));
        if (!exhaustive && subject.ledger.openPairs > subject.inputs.length) continue;
        this.interview([subject], prover, { budget: this.context.budget, patience: 1, bundled: false });
      }
    }
  }

  private roamWhileItPays(subjects: readonly Subject[], seconds: number): void {
    const openPairs = (): number => subjects.reduce((sum, { ledger }) => sum + ledger.openPairs, 0);
    for (let before = Number.POSITIVE_INFINITY; openPairs() < before / 2; ) {
      before = openPairs();
      this.roam(this.context.budget.atMost(seconds / 2), subjects);
    }
  }

  useCircuitSolver(conflicts: number, options: InterviewOptions): void {
    this.interview(this.open, circuitProver(this.miter, this.sweeper, this.solver, conflicts), options);
  }

  async useCadical(conflicts: number, options: InterviewOptions): Promise<void> {
    const create = await (await import('../../logic/sat/aig-solver.js')).loadSolver();
    const prover = cadicalProver(this.miter, this.sweeper, this.aig, create, { conflicts, budget: options.budget });
    this.interview(this.context.random.shuffle([...this.open]), prover, options);
  }

  /** Outputs take turns, a counterexample each, so that one round of simulation serves many of them. */
  private interview(subjects: readonly Subject[], prover: Prover, options: InterviewOptions): void {
    const { budget, patience, hasty = false, bundled = true } = options;
    let credit = hasty ? FIRST_CREDIT : Number.POSITIVE_INFINITY;
    /** Asks until there is a counterexample, and says whether there will be more to ask. */
    const takeTurn = (interview: Interview): boolean => {
      const { subject, questions } = interview;
      while (interview.unknowns < patience && credit > 0 && !budget.spent) {
        const { done, value: question } = questions.next();
        if (done) break;
        const answer = this.ask(subject, question, prover);
        credit += answer === 'unknown' ? -1 : CREDIT_PER_ANSWER;
        if (answer === 'unknown') interview.unknowns++;
        if (typeof answer === 'object') return true;
      }
      return false;
    };
    this.explorer.focus(subjects);
    let interviews = subjects.map((subject): Interview => {
      const order = this.context.random.shuffle(Array.from(subject.inputs.keys()));
      return { subject, questions: sweep(subject.ledger, order, bundled), unknowns: 0 };
    });
    while (interviews.length > 0 && this.open.length > 0) {
      interviews = interviews.filter(takeTurn);
      this.explorer.flush();
    }
  }

  private ask(subject: Subject, question: Question, prover: Prover): Answer {
    const answer = prover(subject, question);
    record(subject.ledger, question, answer);
    if (answer === 'proved' && question.kind === 'pair') this.proveAlike(subject, question);
    if (typeof answer === 'object') this.explorer.add(answer);
    return answer;
  }

  /** A pair that is symmetric in one output often is in others, for a reason that hashing or sweeping shows in all. */
  private proveAlike(source: Subject, question: PairQuestion): void {
    let claims: Claim[] = [];
    for (const subject of this.unsettled) {
      const a = subject.ledger.openPairs === 0 ? -1 : subject.inputs.indexOf(source.inputs[question.a]);
      const b = a < 0 ? -1 : subject.inputs.indexOf(source.inputs[question.b]);
      if (b >= 0 && subject.ledger.openOf(a, b) & (1 << question.type))
        claims.push({ subject, question: { ...question, a, b } });
    }
    for (const sweeper of [undefined, this.sweeper]) {
      if (claims.length < 2) return;
      const goals = this.miter.poseAlike(claims, sweeper);
      for (const [i, claim] of claims.entries())
        if (goals[i] === FALSE) record(claim.subject.ledger, claim.question, 'proved');
      claims = claims.filter((_, i) => goals[i] !== FALSE);
    }
  }
}
