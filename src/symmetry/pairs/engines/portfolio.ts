import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { Aig, type Literal } from '../../../logic/aig.js';
import { copyGraph } from '../../../logic/cone.js';
import { evaluate } from '../../../logic/evaluate.js';
import type { Engine } from '../../../logic/prove/engine.js';
import { ENGINES } from '../../../logic/prove/engines/list.js';
import type { Comparison } from '../../../logic/prove/miter.js';
import { proveMiter } from '../../../logic/prove/portfolio.js';
import type { Verdict } from '../../../logic/prove/proof.js';
import { sharedEvaluator } from '../../../logic/tabulate.js';
import { codesOfPattern, seedOf } from '../counterexample.js';
import { type InterviewOptions, interview, type Question } from '../interview.js';
import { type Answer, record, typeOf } from '../queries.js';
import type { Search } from '../search.js';
import { goalOf, sidesOf } from '../sides.js';
import { COMPARISONS } from '../types.js';
import { Cofactors, contrastOf } from './cofactors.js';
import { peersOf } from './peers.js';

/** The portfolio's engines, of which some get other shares. */
function withShares(shares: Readonly<Record<string, number>>): Engine[] {
  return ENGINES.map((engine) => (engine.name in shares ? { ...engine, share: () => shares[engine.name] } : engine));
}

// The pair search has simulation, BDDs and a fraig of its own, which serve all its candidates at once. Two cofactors are
// too alike to differ as polynomials do, so arithmetic is of use mostly for its bounds.
const FOR_CONSTANTS: readonly Engine[] = withShares({ simulation: 0, bdd: 0, fraig: 1, cases: 0, sat: 16 });
const FOR_COMPARISONS: readonly Engine[] = withShares({ simulation: 0, bdd: 0, fraig: 1, arithmetic: 0.5, cases: 16 });

const SAMPLE_WORDS = 16;

/**
 * Two sides that are the same constant, as the top bit of a product is under small operands, are far easier to prove so
 * one at a time than to compare.
 */
async function bothConstant(aig: Aig, { left, right }: Comparison, random: Random, budget: Budget): Promise<Verdict> {
  const simd = sharedEvaluator().load(aig, SAMPLE_WORDS);
  for (const input of aig.inputs.keys()) simd.input(input).set(simd.input(input).map(() => random.word()));
  simd.run();
  budget.charge(simd.work);
  const value = simd.word(left.literal, 0) & 1;
  const roots = [left.literal ^ value, right.literal ^ value];
  for (let w = 0; w < SAMPLE_WORDS; w++)
    if (roots.some((root) => simd.word(root, w) !== 0)) return { status: 'undecided' };
  for (const root of roots) {
    const options = { budget: budget.part(budget.workLeft / 2), engines: FOR_CONSTANTS, seed: random.word() };
    const proof = await proveMiter(copyGraph(aig, [root]), options);
    if (proof.status !== 'proved') return proof;
  }
  return { status: 'proved' };
}

/** Decides the question, and on the way whatever its sides prove of other outputs. */
async function ask(search: Search, question: Question, budget: Budget): Promise<Answer> {
  const { batch, context } = search;
  const { output, query } = question;
  const questions = [question, ...peersOf(search, question)];
  const aig = new Aig(3 * output.size);
  for (let i = 0; i < batch.aig.inputs.length; i++) aig.addInput();
  const and = (x: Literal, y: Literal): Literal => aig.and(x, y);
  const outputs = questions.map((each) => each.output);
  const sides = new Cofactors(batch.aig).build(sidesOf(output, query), outputs, { join: and, keep: and }, budget);
  const roots = questions.map((each, i) => goalOf(aig, each.output, each.query, contrastOf(aig, sides[i])));
  // The portfolio takes equal sides to prove a root, which does not hold of a complemented type.
  const comparisons = COMPARISONS[typeOf(query)].complemented ? undefined : sides;
  const plain = comparisons && output.ledger.complete;
  const constant = plain ? await bothConstant(aig, sides[0], context.random, budget) : undefined;
  if (constant?.status === 'proved') return 'proved';
  // Where one side leaves its usual value, the other seldom follows.
  if (constant?.status === 'refuted' && evaluate(aig, roots, constant.pattern)[0]) {
    return seedOf(batch, output, query, codesOfPattern(output, constant.pattern));
  }
  const engines = FOR_COMPARISONS;
  const proof = await proveMiter(
    { aig, roots, comparisons },
    { budget, engines, each: true, seed: context.random.word() },
  );
  const answerTo = ({ output, query }: Question, verdict: Verdict): Answer => {
    if (verdict.status === 'refuted') return seedOf(batch, output, query, codesOfPattern(output, verdict.pattern));
    return verdict.status === 'proved' ? 'proved' : 'unknown';
  };
  for (const [i, peer] of questions.entries()) {
    const verdict = proof.roots[i];
    if (i === 0 || (verdict.status !== 'proved' && query.kind !== 'pair')) continue;
    const answer = answerTo(peer, verdict);
    record(peer.output.ledger, peer.query, answer);
    if (typeof answer === 'object') search.explorer.add(answer);
  }
  return answerTo(question, proof.roots[0]);
}

/** Hands single hard queries to the portfolio, as miters of their two sides. */
export async function usePortfolio(search: Search, options: InterviewOptions): Promise<void> {
  const { budget } = options;
  // An impossible query leaves room for another, unless there is none.
  const share = budget.workLeft / Math.min(2, search.open.length);
  const stop = budget.stats.start('portfolio');
  const questions = interview(search, 'portfolio', search.context.random.shuffle([...search.open]), options);
  for (let step = questions.next(); !step.done; )
    step = questions.next(await ask(search, step.value, budget.part(share)));
  stop();
}
