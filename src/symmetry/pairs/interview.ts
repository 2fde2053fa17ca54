import type { Budget } from '../../base/budget.js';
import type { Output } from './output.js';
import { type Answer, isPlural, type Query, queriesOf, record, type Topic } from './queries.js';
import type { Search } from './search.js';

/** The `unknown` answers that a hasty interview may take at first, and earns with each other answer. */
const FIRST_CREDIT = 3;
const CREDIT_PER_ANSWER = 0.1;

export interface InterviewOptions {
  readonly budget: Budget;
  /** How many `unknown` answers an output takes before it waits for a stronger engine. */
  readonly patience: number;
  /** Whether to give up on all outputs once `unknown` answers are more than a few, and more than a small share. */
  readonly hasty?: boolean;
  /** Whether to ask about many candidates at once. Default true. */
  readonly plural?: boolean;
  /** Default: both. */
  readonly topics?: readonly Topic[];
}

/** One output's way through its queries. */
interface Progress {
  readonly output: Output;
  readonly queries: Iterator<Query>;
  unknowns: number;
}

/** A query that waits for its answer. */
export interface Question {
  readonly output: Output;
  readonly query: Query;
}

/**
 * Yields the open queries of some outputs, and records the answer that it is sent for each. The outputs take turns, a
 * counterexample each, so that one round of simulation serves many of them.
 */
export function* interview(
  search: Search,
  engine: string,
  outputs: readonly Output[],
  options: InterviewOptions,
): Generator<Question, void, Answer> {
  const { budget, patience, hasty = false, plural = true, topics = ['swaps', 'idle'] } = options;
  const { explorer, context } = search;
  const tally = budget.stats.of(engine);
  let credit = hasty ? FIRST_CREDIT : Number.POSITIVE_INFINITY;
  // The outputs on which this engine has failed least go first, so that a hard one does not hide the rest.
  const failures = search.state(`${engine} unknowns`, () => new Map<Output, number>());
  const failuresOf = (output: Output): number => failures.get(output) ?? 0;
  let active = outputs
    .toSorted((a, b) => failuresOf(a) - failuresOf(b))
    .map((output): Progress => {
      const order = context.random.shuffle(Array.from(output.inputs.keys()));
      return { output, queries: queriesOf(output.ledger, topics, order, plural), unknowns: 0 };
    });
  explorer.focus(outputs);
  while (active.length > 0 && search.open.length > 0) {
    const next: Progress[] = [];
    for (const progress of active) {
      const { output, queries } = progress;
      // A turn goes on past a counterexample while that has cost less than its share of a round of simulation.
      const turnEnd = budget.stats.work + explorer.roundWork / active.length;
      while (progress.unknowns < patience && credit > 0 && !budget.spent) {
        const { done, value: query } = queries.next();
        if (done) break;
        const answer = yield { output, query };
        record(output.ledger, query, answer);
        credit += answer === 'unknown' ? -1 : CREDIT_PER_ANSWER;
        if (answer !== 'unknown') tally[answer === 'proved' ? 'proved' : 'refuted']++;
        else {
          progress.unknowns++;
          failures.set(output, failuresOf(output) + 1);
        }
        if (typeof answer !== 'object') continue;
        explorer.add(answer);
        if (!isPlural(query) && budget.stats.work < turnEnd) continue;
        next.push(progress);
        break;
      }
    }
    active = next;
    explorer.flush();
  }
}

/** Puts the queries of an interview to a prover that answers at once. */
export function answerAll(
  questions: Generator<Question, void, Answer>,
  prover: (output: Output, query: Query) => Answer,
): void {
  for (let step = questions.next(); !step.done; ) step = questions.next(prover(step.value.output, step.value.query));
}
