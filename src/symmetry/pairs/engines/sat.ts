import type { Budget } from '../../../base/budget.js';
import { FALSE, type Literal } from '../../../logic/aig.js';
import { Solver } from '../../../logic/sat/solver.js';
import { codesOfModel, seedOf } from '../counterexample.js';
import { answerAll, type InterviewOptions, interview } from '../interview.js';
import type { Output } from '../output.js';
import { type Answer, type Query, record } from '../queries.js';
import type { Candidate, Search } from '../search.js';
import { type Assignment, goalOf, sidesOf } from '../sides.js';
import { Differences } from './differences.js';

/** Decides a query on the difference between its sides: often by hashing alone, and otherwise by SAT. */
class SatProver {
  private readonly differences: Differences;
  private solver: Solver | undefined;
  /** The candidates that have been tried on all outputs. */
  private readonly shared: Set<number> = new Set();

  constructor(private readonly search: Search) {
    this.differences = new Differences(search.batch);
  }

  ask(output: Output, query: Query, conflicts: number, budget: Budget): Answer {
    const { batch, context } = this.search;
    const sides = sidesOf(output, query);
    this.differences.compare(sides, [output], budget);
    const goal = this.goal(output, query);
    if (goal !== FALSE) {
      this.solver ??= new Solver(batch.aig, { seed: context.random.word() });
      const assumptions = sides.flatMap(({ node, left }) => (left >> 1 === 0 ? [2 * node + 1 - left] : []));
      const status = this.solver.solve([...assumptions, goal], { conflicts, budget, random: true });
      if (status === 'unknown') return status;
      if (status === 'satisfiable') return seedOf(batch, output, query, codesOfModel(output, this.solver.model()));
    }
    if (query.kind === 'pair') this.share({ output, query }, sides, budget);
    return 'proved';
  }

  private goal(output: Output, query: Query): Literal {
    return goalOf(this.search.batch.aig, output, query, this.differences.contrast(output));
  }

  /** A pair that is symmetric in one output often is in others, for a reason that hashing shows in all at once. */
  private share(source: Candidate, sides: readonly Assignment[], budget: Budget): void {
    const key = 16 * (sides[0].node * 2 ** 24 + sides[1].node) + source.query.type;
    if (this.shared.has(key)) return;
    this.shared.add(key);
    const others = this.search.alike(source).filter(({ output }) => output !== source.output);
    if (others.length === 0) return;
    this.differences.compare(
      sides,
      others.map(({ output }) => output),
      budget,
    );
    for (const { output, query } of others) {
      if (this.goal(output, query) !== FALSE) continue;
      record(output.ledger, query, 'proved');
      budget.stats.of('sat').proved++;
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
