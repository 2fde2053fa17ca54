import type { Budget } from '../../../base/budget.js';
import { FALSE } from '../../../logic/aig.js';
import { Solver } from '../../../logic/sat/solver.js';
import { codesOfModel, seedOf } from '../counterexample.js';
import { answerAll, type InterviewOptions, interview, type Question } from '../interview.js';
import type { Output } from '../output.js';
import { type Answer, type Query, record } from '../queries.js';
import type { Candidate, Search } from '../search.js';
import { type Assignment, goalOf, sidesOf } from '../sides.js';
import { Differences } from './differences.js';

/** The other outputs on which a proved pair may fail at first, and the further ones that each success earns. */
const FIRST_CREDIT = 2;
const CREDIT_PER_PROOF = 0.5;
/** Saved phases make for quick answers but alike models, so now and then a query begins with random ones. */
const VARIED_EVERY = 4;
const VARIED_CONFLICTS = 50;

/** Decides a query on the difference between its sides: often by hashing alone, and otherwise by SAT. */
class SatProver {
  private readonly differences: Differences;
  private solver: Solver | undefined;
  private calls = 0;
  /** The candidates that have been tried on all outputs. */
  private readonly shared: Set<number> = new Set();

  constructor(private readonly search: Search) {
    this.differences = new Differences(search.batch);
  }

  ask(output: Output, query: Query, conflicts: number, budget: Budget): Answer {
    const sides = sidesOf(output, query);
    this.differences.compare(sides, [output], budget);
    const answer = this.decide({ output, query }, sides, conflicts, budget);
    if (answer === 'proved' && query.kind === 'pair') this.share({ output, query }, sides, conflicts, budget);
    return answer;
  }

  /** Decides a question about the sides that have just been compared. */
  private decide({ output, query }: Question, sides: readonly Assignment[], conflicts: number, budget: Budget): Answer {
    const { batch, context } = this.search;
    const goal = goalOf(batch.aig, output, query, this.differences.contrast(output));
    if (goal === FALSE) return 'proved';
    if (conflicts === 0) return 'unknown';
    this.solver ??= new Solver(batch.aig, { seed: context.random.word() });
    const assumptions = sides.flatMap(({ node, left }) => (left >> 1 === 0 ? [2 * node + 1 - left] : []));
    assumptions.push(goal);
    const varied = ++this.calls % VARIED_EVERY === 0;
    const limits = { conflicts: Math.min(conflicts, VARIED_CONFLICTS), budget, random: true };
    let status = varied ? this.solver.solve(assumptions, limits) : 'unknown';
    if (status === 'unknown') status = this.solver.solve(assumptions, { conflicts, budget });
    if (status === 'satisfiable') return seedOf(batch, output, query, codesOfModel(output, this.solver.model()));
    return status === 'unsatisfiable' ? 'proved' : 'unknown';
  }

  /**
   * A pair that is symmetric in one output often is in others, for the same reason. Their sides share their nodes, so
   * hashing shows it in all at once, or else the solver learns it only once.
   */
  private share(source: Candidate, sides: readonly Assignment[], conflicts: number, budget: Budget): void {
    const key = 16 * (sides[0].node * 2 ** 24 + sides[1].node) + source.query.type;
    if (this.shared.has(key)) return;
    this.shared.add(key);
    const peers = this.search.alike(source).filter(({ output }) => output !== source.output);
    if (peers.length === 0) return;
    this.differences.compare(
      sides,
      peers.map(({ output }) => output),
      budget,
    );
    let credit = FIRST_CREDIT;
    for (const peer of peers) {
      const answer = this.decide(peer, sides, credit > 0 ? conflicts : 0, budget);
      record(peer.output.ledger, peer.query, answer);
      credit += answer === 'proved' ? CREDIT_PER_PROOF : -1;
      if (answer !== 'unknown') budget.stats.of('sat')[answer === 'proved' ? 'proved' : 'refuted']++;
      if (typeof answer === 'object') this.search.explorer.add(answer);
    }
  }

  /** Takes the last query's nodes out of the batch's graph. */
  clear(): void {
    this.differences.clear();
  }

  dispose(): void {
    this.solver?.dispose();
  }
}

export function useSat(search: Search, conflicts: number, options: InterviewOptions): void {
  const { budget } = options;
  const { open } = search;
  if (open.length === 0) return;
  budget.stats.measure('sat', () => {
    const prover = search.state('sat', () => new SatProver(search));
    answerAll(interview(search, 'sat', open, options), (output, query) => prover.ask(output, query, conflicts, budget));
    prover.clear();
  });
}
