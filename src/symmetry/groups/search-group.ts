import type { Action } from '../../algebra/action.js';
import { identity } from '../../algebra/permutation.js';
import { PermutationGroup } from '../../algebra/permutation-group.js';
import { GroupTooIntricate } from '../../algebra/stabiliser-chain.js';
import type { Budget, SearchOptions } from '../../base/budget.js';
import { Checker } from '../search/checker.js';
import { escalate } from '../search/escalate.js';
import { Evidence } from '../search/evidence.js';
import { type Generated, Stabilisers } from '../search/stabilisers.js';
import type { Freedom, Mapping, Subject } from '../search/subject.js';

/** The result of `work`, or nothing if a group in it is beyond the limits of Schreier–Sims. */
export function withinLimits<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GroupTooIntricate) return undefined;
    throw error;
  }
}

/** The group of the symmetries that an unfinished search did prove, or of as many as its order can be found for. */
function provedSubgroup(vertices: number, proved: readonly Mapping[]): Generated {
  const order = withinLimits(() => new PermutationGroup(vertices, proved).order);
  return order ? { generators: proved, order } : provedSubgroup(vertices, proved.slice(0, proved.length >> 1));
}

/** How some symmetries permute `degree` ports, from port `first` on, whether or not they invert them. */
export function portAction(mappings: readonly Mapping[], first: number, degree: number): Action {
  const ports = identity(degree);
  return { degree, generators: mappings.map((mapping) => ports.map((i) => (mapping[2 * (first + i)] >> 1) - first)) };
}

/** The group of a circuit, or the subgroup that is proved when the budget is spent. */
export async function searchGroup(
  subject: Subject,
  freedom: Freedom,
  budget: Budget,
  { seed, onProgress }: SearchOptions,
): Promise<Generated & { readonly exact: boolean }> {
  const evidence = new Evidence([subject], freedom, budget);
  const [side] = evidence.sides;
  const checker = new Checker(side, side, evidence.counterexamples, seed);
  const outcome = await escalate({ evidence, first: { side, checker }, budget }, async (attempt) => {
    const group = await new Stabilisers(attempt).group(onProgress);
    return attempt.doubts === 0 ? group : undefined;
  });
  if (outcome.status === 'finished') return { ...outcome.result, exact: true };
  return { ...provedSubgroup(subject.vertices, checker.proved), exact: false };
}
