import type { Action } from '../../algebra/action.js';
import { PermutationGroup } from '../../algebra/permutation-group.js';
import { GroupTooIntricate } from '../../algebra/stabiliser-chain.js';
import type { Budget, SearchOptions } from '../../base/budget.js';
import { makeAttempts } from './attempts.js';
import { Checker } from './checker.js';
import { Evidence } from './evidence.js';
import { AUTOMORPHISM_PARAMETERS, type AutomorphismParameters } from './parameters.js';
import type { Freedom, Mapping, Ports } from './ports.js';
import { type Generated, Stabilisers } from './stabilisers.js';

export interface GroupSearchOptions extends SearchOptions {
  readonly parameters?: Partial<AutomorphismParameters>;
}

export interface FoundGroup extends Generated {
  readonly exact: boolean;
}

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

/** How some symmetries permute a set of ports that they keep together, whether or not they invert them. */
export function portAction(mappings: readonly Mapping[], ports: readonly number[]): Action {
  const places = new Map(ports.map((port, place) => [port, place]));
  const generators = mappings.map((mapping) => ports.map((port, place) => places.get(mapping[2 * port] >> 1) ?? place));
  return { degree: ports.length, generators };
}

/** The group of a circuit, or the subgroup that is proved when the budget is spent. */
export async function searchGroup(
  ports: Ports,
  freedom: Freedom,
  budget: Budget,
  { seed, onProgress, parameters }: GroupSearchOptions,
): Promise<FoundGroup> {
  const evidence = new Evidence([ports], freedom, budget, { ...AUTOMORPHISM_PARAMETERS, ...parameters });
  const [side] = evidence.sides;
  const checker = new Checker(side, side, evidence.counterexamples, seed);
  const outcome = await makeAttempts({ evidence, first: { side, checker }, budget }, async (attempt) => {
    const group = await new Stabilisers(attempt).group(onProgress);
    return attempt.doubts === 0 ? group : undefined;
  });
  if (outcome.status === 'finished') return { ...outcome.result, exact: true };
  return { ...provedSubgroup(ports.vertices, checker.proved), exact: false };
}
