import type { Random } from '../../base/random.js';
import { solveCovering } from '../covering/solve.js';
import type { Effort } from '../effort.js';
import { Splitter } from './splitter.js';
import type { Term, TermSpace } from './terms.js';

/** What a cover must do for one output. */
export interface Goal {
  /** Products that together are the rows on which it must be 1. */
  readonly on: readonly Term[];
  /** Whether a term's product stays off the rows on which it must be 0. */
  allows(term: Term): boolean;
}

export interface Problem {
  readonly space: TermSpace;
  readonly goals: readonly Goal[];
  readonly effort: Effort;
  readonly random: Random;
}

export interface Solution {
  readonly terms: readonly Term[];
  /** Whether it is proved that no cover has fewer terms. */
  readonly exact: boolean;
}

/** However much effort is allowed, a covering table holds no more than this. */
const MAX_ENTRIES = 10_000_000;

/** The fewest of some allowed terms that still cover every goal; `exact` speaks only of these candidates. */
export function selectTerms(problem: Problem, candidates: readonly Term[], thorough: boolean): Solution {
  const { space, goals, effort, random } = problem;
  const rows: number[][] = [];
  const essential = new Uint8Array(candidates.length);
  let entries = 0;
  const splitter = new Splitter(space, effort, candidates, {
    isSettled: (position) => essential[position] === 1,
    onPart(covering) {
      if (covering.length === 1) essential[covering[0]] = 1;
      entries += covering.length;
      if (entries > MAX_ENTRIES) effort.giveUp();
      effort.spend(20 * covering.length);
      rows.push(covering.slice().sort((a, b) => a - b));
    },
  });
  const feeding = goals.map((): number[] => []);
  for (let position = 0; position < candidates.length; position++) {
    for (const output of space.outputsOf(candidates[position])) feeding[output].push(position);
  }
  for (const [output, { on }] of goals.entries())
    for (const region of on) splitter.split(region.slice(), feeding[output]);
  const sizes = candidates.map((term) => space.literals(term));
  const { columns, exact } = solveCovering(rows, sizes, { effort, random, thorough });
  return { terms: columns.map((position) => candidates[position]), exact };
}
