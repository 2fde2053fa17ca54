import { Budget } from '../../base/budget.js';
import { searchCompletely } from './complete-search.js';
import type { Factorisation } from './factorisation.js';
import { factorHyperlinear, type HyperlinearFactorisation } from './hyperlinear.js';
import { mayBeTotal } from './total-filter.js';
import { planesOf, type Table } from './transvection.js';

/** A factorisation, with where it came from and what is proved about it. */
export interface Factored extends Factorisation {
  readonly method: 'hyperlinear' | 'complete';
  /** No map gives fewer states. */
  readonly optimal: boolean;
  /** Time ran out before a totally symmetric form was found or ruled out. */
  readonly undecided: boolean;
}

export interface Effort {
  /** Whether positions of y may be inverted. */
  readonly affine: boolean;
  /** For deciding whether some map makes the function totally symmetric. */
  readonly forTotal: Budget;
  /** For finding the best classes of a function that no map makes totally symmetric. */
  readonly forBest: Budget;
}

const UNHURRIED: Effort = { affine: true, forTotal: new Budget(), forBest: new Budget() };

export function factorGreedily(table: Table, affine: boolean = true): Factored & HyperlinearFactorisation {
  const factorisation = factorHyperlinear(table, { skew: affine });
  return { ...factorisation, method: 'hyperlinear', optimal: factorisation.classes.length <= 1, undecided: false };
}

/** Runs the hyperlinear algorithm, and keeps its answer unless the complete search finds one with fewer states. */
export function factorTable(table: Table, { affine, forTotal, forBest }: Effort = UNHURRIED): Factored {
  const greedy = forTotal.stats.measure('hyperlinear', () => factorGreedily(table, affine));
  if (greedy.optimal) return greedy;
  const planes = planesOf(table);
  if (planes.every(mayBeTotal)) {
    const { best, finished } = searchCompletely(planes, {
      statesBelow: planes[0].inputs + 2,
      affine,
      budget: forTotal,
    });
    if (best) return { ...best, method: 'complete', optimal: true, undecided: false };
    if (!finished) return { ...greedy, undecided: true };
  }
  const { best, finished } = searchCompletely(planes, { statesBelow: greedy.states.length, affine, budget: forBest });
  return { ...(best ? { ...best, method: 'complete' } : greedy), optimal: finished, undecided: false };
}
