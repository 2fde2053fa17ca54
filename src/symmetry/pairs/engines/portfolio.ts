import type { Budget } from '../../../base/budget.js';
import { Aig, type Literal } from '../../../logic/aig.js';
import { proveMiter } from '../../../logic/prove/portfolio.js';
import { codesOfPattern, seedOf } from '../counterexample.js';
import { type InterviewOptions, interview, type Question } from '../interview.js';
import type { Answer } from '../queries.js';
import type { Search } from '../search.js';
import { goalOf, sidesOf } from '../sides.js';
import { COMPARISONS } from '../types.js';
import { Cofactors, contrastOf } from './cofactors.js';

/** A query may take this share of the turn, so that an impossible one leaves room for another. */
const QUERY_SHARE = 0.5;

async function ask(search: Search, { output, query }: Question, budget: Budget): Promise<Answer> {
  const { batch, context } = search;
  const aig = new Aig(3 * output.size);
  for (let i = 0; i < batch.aig.inputs.length; i++) aig.addInput();
  const and = (x: Literal, y: Literal): Literal => aig.and(x, y);
  const comparisons = new Cofactors(batch.aig).build(
    sidesOf(output, query),
    [output],
    { join: and, keep: and },
    budget,
  );
  const roots = [goalOf(aig, output, query, contrastOf(aig, comparisons[0]))];
  // The portfolio takes equal sides to prove a root, which does not hold of a complemented type.
  const type = query.kind === 'vacuous' ? 0 : query.kind === 'bundle' ? query.candidates[0].type : query.type;
  const miter = { aig, roots, comparisons: COMPARISONS[type].complemented ? undefined : comparisons };
  const proof = await proveMiter(miter, { budget, seed: context.random.word() >>> 0 });
  if (proof.status === 'refuted') return seedOf(batch, output, query, codesOfPattern(output, proof.pattern));
  return proof.status === 'proved' ? 'proved' : 'unknown';
}

/** Hands single hard queries to the portfolio, as miters of their two sides. */
export async function usePortfolio(search: Search, options: InterviewOptions): Promise<void> {
  const { budget } = options;
  const share = QUERY_SHARE * budget.workLeft;
  const stop = budget.stats.start('portfolio');
  const questions = interview(search, 'portfolio', search.context.random.shuffle([...search.open]), options);
  for (let step = questions.next(); !step.done; ) {
    step = questions.next(await ask(search, step.value, budget.part(share)));
  }
  stop();
}
