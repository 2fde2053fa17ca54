import type { Budget } from '../../../base/budget.js';
import { FALSE, type Literal } from '../../../logic/aig.js';
import { Fraig } from '../../../logic/prove/fraig.js';
import { codesOfModel, seedOf } from '../counterexample.js';
import { answerAll, type InterviewOptions, interview, type Question } from '../interview.js';
import type { Output } from '../output.js';
import { type Answer, type Query, record } from '../queries.js';
import type { Search } from '../search.js';
import { goalOf, sidesOf } from '../sides.js';
import { Cofactors, contrastOf } from './cofactors.js';
import { peersOf } from './peers.js';

/** The query at the top may take this many times the conflicts of a merger below. */
const ROOT_EFFORT = 10;

/**
 * Decides a query by building both its sides in a fraig. A gate's two copies often turn out equal a few gates after
 * they part, and once that is proved hashing merges all that follows. The fraig keeps its counterexamples.
 */
class FraigProver {
  private readonly fraig: Fraig;
  private readonly cofactors: Cofactors;
  private readonly baseSize: number;

  constructor(private readonly search: Search) {
    const { aig } = search.batch;
    this.cofactors = new Cofactors(aig);
    this.fraig = new Fraig({ capacity: 2 * aig.size, seed: search.context.random.word() });
    for (let i = 0; i < aig.inputs.length; i++) this.fraig.addInput();
    const keep = (x: Literal, y: Literal): Literal => this.fraig.plainAnd(x, y);
    this.cofactors.build([], search.open, { join: keep, keep }, search.context.budget);
    this.baseSize = this.fraig.size;
  }

  ask(output: Output, query: Query, conflicts: number, budget: Budget): Answer {
    const { fraig, search } = this;
    fraig.truncate(this.baseSize);
    fraig.budget = budget;
    fraig.setEffort({ conflicts });
    const [goal] = this.pose({ output, query }, [{ output, query }], budget);
    const status = fraig.compare(goal, FALSE, { conflicts: ROOT_EFFORT * conflicts });
    if (status === 'undecided') return 'unknown';
    if (status === 'refuted') return seedOf(search.batch, output, query, codesOfModel(output, fraig.counterexample()));
    const peers = peersOf(search, { output, query });
    const goals = peers.length > 0 ? this.pose({ output, query }, peers, budget) : [];
    for (const [i, peer] of peers.entries()) {
      if (fraig.representative(goals[i]) !== FALSE) continue;
      record(peer.output.ledger, peer.query, 'proved');
      budget.stats.of('fraig').proved++;
    }
    return 'proved';
  }

  private pose(source: Question, questions: readonly Question[], budget: Budget): Literal[] {
    const { fraig } = this;
    const outputs = questions.map(({ output }) => output);
    const makers = {
      join: (x: Literal, y: Literal): Literal => fraig.and(x, y),
      keep: (x: Literal, y: Literal): Literal => fraig.plainAnd(x, y),
    };
    return this.cofactors
      .build(sidesOf(source.output, source.query), outputs, makers, budget)
      .map((comparison, i) => goalOf(fraig, outputs[i], questions[i].query, contrastOf(fraig, comparison)));
  }

  dispose(): void {
    this.fraig.dispose();
  }
}

export function useFraig(search: Search, conflicts: number, options: InterviewOptions): void {
  const { budget } = options;
  const { open } = search;
  if (open.length === 0) return;
  budget.stats.measure('fraig', () => {
    const prover = search.state('fraig', () => new FraigProver(search));
    const questions = interview(search, 'fraig', search.context.random.shuffle([...open]), options);
    answerAll(questions, (output, query) => prover.ask(output, query, conflicts, budget));
  });
}
