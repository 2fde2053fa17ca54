import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { type Aig, FALSE } from '../../logic/aig.js';
import { type Cone, ConeWalker } from '../../logic/cone.js';
import { loadSolver } from '../../logic/sat/aig-solver.js';
import { CircuitSolver } from '../../logic/sat/circuit-solver.js';
import { Explorer } from './explorer.js';
import type { FlipSimulator } from './flip-simulator.js';
import { Miter } from './miter.js';
import { type PairQuestion, type Prover, type Question, recordProof, sweep } from './questions.js';
import { cadicalProver, circuitProver } from './sat-provers.js';
import { StructureProver } from './structure.js';
import type { Subject } from './subject.js';
import { type TableProver, tableCost } from './table-prover.js';

/** About 1 GB. */
const MAX_BDD_NODES = 25_000_000;

/** One output's way through its questions under one prover. */
interface Interview {
  readonly subject: Subject;
  readonly questions: Iterator<Question>;
  /** How many more `unknown` answers it will take before it waits for a stronger prover. */
  patience: number;
}

export interface SearchContext {
  readonly budget: Budget;
  readonly random: Random;
  readonly tables: TableProver;
  /** Hears how many outputs of the batch are settled. */
  onProgress(settled: number): void;
}

/** Settles the ledgers of one batch of outputs: simulation refutes, and provers of rising cost take what is left. */
export class Search {
  private readonly explorer: Explorer;
  private readonly miter: Miter;
  private readonly solver: CircuitSolver;
  private readonly walker: ConeWalker;

  constructor(
    private readonly aig: Aig,
    private readonly simulator: FlipSimulator,
    private readonly context: SearchContext,
  ) {
    this.explorer = new Explorer(simulator, aig.inputs.length, context.random, context.budget);
    this.miter = new Miter(aig);
    this.walker = new ConeWalker(aig);
    this.solver = new CircuitSolver(aig, context.random);
  }

  private get over(): boolean {
    this.explorer.dropSettled();
    this.context.onProgress(this.simulator.subjects.length - this.explorer.open.length);
    return this.explorer.open.length === 0 || this.context.budget.spent;
  }

  /** The means that cost little whatever the circuit. They settle nearly every output. */
  tryCheapMeans(): void {
    const { explorer } = this;
    if (this.over) return;
    explorer.survey();
    const structure = new StructureProver(this.aig);
    for (const subject of explorer.open) if (!this.context.budget.spent) structure.prove(subject);
    this.useTables((subject, pairs) => Math.min(pairs, 2 * subject.inputs.length) * (100 * subject.gates.length + 1e4));
    explorer.explore();
    for (const { ledger } of explorer.open) ledger.mergeProved();
    this.interview(explorer.open, circuitProver(this.miter, this.solver, 200), 4, true);
  }

  /** Tries every prover with four times the resources of the level before, until all is settled or time is up. */
  async escalate(): Promise<void> {
    const { explorer, miter, aig } = this;
    for (let scale = 1; !this.over; scale *= 4) {
      this.useTables(() => scale * 1e8);
      this.interview(explorer.open, circuitProver(miter, this.solver, 1000), 4 * scale, false);
      await this.useBdds(scale * 250_000, scale * 0.5);
      if (this.over) return;
      const cadical = cadicalProver(miter, aig, await loadSolver(), 2000 * scale, this.context.budget);
      this.interview(explorer.open, cadical, 2, false);
    }
  }

  /** Decides by truth table the outputs for which that takes fewer nanoseconds than `allowance` gives. */
  private useTables(allowance: (subject: Subject, pairs: number) => number): void {
    for (const subject of this.explorer.open) {
      if (tableCost(subject, 0) === Number.POSITIVE_INFINITY || subject.ledger.settled) continue;
      const pairs = subject.ledger.openPairs() + 1;
      if (tableCost(subject, pairs) > allowance(subject, pairs)) continue;
      this.context.tables.decide(subject, this.coneOf(subject), this.context.budget);
    }
  }

  /** Tries a diagram for each output, smallest first, and stops once some have outgrown these limits. */
  async useBdds(nodes: number, seconds: number): Promise<void> {
    if (this.over) return;
    const { bddProver } = await import('./bdd-prover.js');
    const nodeLimit = Math.min(nodes, MAX_BDD_NODES);
    let patience = 2;
    for (const subject of this.explorer.open.toSorted((a, b) => a.gates.length - b.gates.length)) {
      if (patience === 0 || this.over) return;
      if (subject.ledger.settled) continue;
      const prover = bddProver(subject, this.coneOf(subject), {
        nodeLimit,
        budget: this.context.budget.atMost(seconds),
      });
      if (prover) this.interview([subject], prover, 1, false);
      else patience--;
    }
  }

  /** An output's value and care in a graph of their own, whose inputs are numbered as in the ledger. */
  coneOf({ value, care }: Subject): Cone {
    return this.walker.extract([value, care]);
  }

  /** Outputs take turns, a counterexample each, so that one round of simulation serves many of them. */
  private interview(subjects: readonly Subject[], prover: Prover, patience: number, bundled: boolean): void {
    let interviews = subjects.map((subject): Interview => {
      const order = this.context.random.shuffle(Array.from(subject.inputs.keys()));
      return { subject, questions: sweep(subject.ledger, order, bundled), patience };
    });
    while (interviews.length > 0 && !this.over) {
      interviews = interviews.filter((interview) => this.askUntilRefuted(interview, prover));
      this.explorer.explore();
    }
  }

  /** Says whether the interview should go on. */
  private askUntilRefuted(interview: Interview, prover: Prover): boolean {
    const { subject, questions } = interview;
    while (interview.patience > 0 && !this.context.budget.spent) {
      const next = questions.next();
      if (next.done) break;
      const question = next.value;
      const answer = prover(subject, question);
      if (answer === 'unknown') interview.patience--;
      else if (answer === 'proved') {
        recordProof(subject.ledger, question);
        if (question.kind === 'pair') this.proveAlike(subject, question);
      } else {
        this.explorer.add(answer);
        return true;
      }
    }
    subject.ledger.review();
    return false;
  }

  /** A pair that is symmetric in one output often is in others, for a reason that one pass of hashing shows in all. */
  private proveAlike(source: Subject, question: PairQuestion): void {
    let posed = false;
    for (const subject of this.explorer.open) {
      const a = subject.inputs.indexOf(source.inputs[question.a]);
      const b = a < 0 ? -1 : subject.inputs.indexOf(source.inputs[question.b]);
      if (b < 0 || (subject.ledger.openOf(a, b) & (1 << question.type)) === 0) continue;
      if (!posed) this.miter.pose(source, question);
      posed = true;
      if (this.miter.poseAlike(subject, question.type) === FALSE) recordProof(subject.ledger, { ...question, a, b });
    }
  }
}
