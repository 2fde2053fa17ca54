// A query compares an output under two assignments, its left and right side. Every prover builds on these.
import { type Aig, FALSE, type Literal, TRUE } from '../../logic/aig.js';
import type { OutputCone } from './output.js';
import type { PairQuery, Query } from './queries.js';
import { COMPARISONS } from './types.js';

/** What an input node stands for on each side: a constant, or on the left also itself. */
export interface Assignment {
  readonly node: number;
  readonly left: Literal;
  readonly right: Literal;
}

export function sidesOf({ inputs }: OutputCone, query: Query): Assignment[] {
  const assign = (a: number, left: Literal, right: Literal): Assignment => ({ node: inputs[a], left, right });
  if (query.kind === 'pair') {
    const { first, second } = COMPARISONS[query.type];
    return [assign(query.a, first >> 1, second >> 1), assign(query.b, first & 1, second & 1)];
  }
  if (query.kind === 'bundle') return [assign(query.a, FALSE, TRUE)];
  // One side has every input at 0. The other leaves them free, or for a lone input takes its only other value.
  const cleared = query.inputs.map((a) => assign(a, query.inputs.length > 1 ? 2 * inputs[a] : TRUE, FALSE));
  if (query.kind === 'vacuous') return cleared;
  const value = COMPARISONS[query.type].first & 1;
  return [...cleared, assign(query.b, value, value)];
}

/** How an output compares between the two sides. */
export interface Contrast {
  readonly differs: Literal;
  readonly leftCare: Literal;
  readonly rightCare: Literal;
}

/** The literal that is true exactly on a query's counterexamples. Input node n of the batch is node n of `aig`. */
export function goalOf(aig: Aig, { inputs }: OutputCone, query: Query, contrast: Contrast): Literal {
  const { differs, leftCare, rightCare } = contrast;
  const specified = aig.and(leftCare, rightCare);
  const mismatch = (type: number): Literal => aig.and(specified, differs ^ Number(COMPARISONS[type].complemented));
  if (query.kind === 'vacuous') return aig.or(aig.and(specified, differs), aig.xor(leftCare, rightCare));
  if (query.kind !== 'bundle') return mismatch(query.type);
  const condition = ({ b, type }: PairQuery): Literal => 2 * inputs[b] + 1 - (COMPARISONS[type].first & 1);
  return aig.and(mismatch(query.candidates[0].type), aig.orAll(query.candidates.map(condition)));
}
