import { Budget } from '../../base/budget.js';
import { searchCompletely } from './complete-search.js';
import type { Factorisation } from './factorisation.js';
import { factorHyperlinear } from './hyperlinear.js';
import { walshSpectrum } from './spectrum.js';
import { type Planes, planesOf, type Table } from './transvection.js';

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

/** An affine map only permutes and negates a spectrum, and a symmetric function's has one value for each weight. */
function mayBeTotal(planes: Planes): boolean {
  return planes.every((plane) => {
    const magnitudes = new Set<number>();
    return walshSpectrum(plane).every((value) => magnitudes.add(Math.abs(value)).size <= plane.inputs + 1);
  });
}

/** Runs the hyperlinear algorithm, and keeps its answer unless the complete search finds one with fewer states. */
export function factorTable(table: Table, { affine, forTotal, forBest }: Effort = UNHURRIED): Factored {
  const greedy = { ...factorHyperlinear(table, { skew: affine }), method: 'hyperlinear' as const };
  if (greedy.classes.length <= 1) return { ...greedy, optimal: true, undecided: false };
  const planes = planesOf(table);
  if (mayBeTotal(planes)) {
    const { best, finished } = searchCompletely(planes, { statesBelow: planes[0].inputs + 2, affine, budget: forTotal });
    if (best) return { ...best, method: 'complete', optimal: true, undecided: false };
    if (!finished) return { ...greedy, optimal: false, undecided: true };
  }
  const { best, finished } = searchCompletely(planes, { statesBelow: greedy.states.length, affine, budget: forBest });
  return { ...(best ? { ...best, method: 'complete' } : greedy), optimal: finished, undecided: false };
}
