import type { Bdd } from '../../logic/bdd/bdd.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import { MAX_PRIME_VARIABLES, Primes } from './primes.js';
import { type Problem, type Solution, selectTerms } from './problem.js';
import { opposites, type Term, type TermSpace } from './terms.js';

const PRIME_STEPS = 15_000_000;
const COVERING_STEPS = 400_000_000;
const PROOF_STEPS = 4_000_000;
const LEAST_PROOF_STEPS = 300_000;
const MAX_PRIMES = 30_000;
/** However much effort is allowed, no more primes than this are held in memory. */
const MAX_LISTED_PRIMES = 1_000_000;

/**
 * The best cover that can be found among all primes, or undefined if they are too many. `allowed` is a function of
 * the inputs and then of one variable for each output; a prime of it has that variable if it shuts the output out.
 * `known` is an irredundant cover of primes, given only if there are no don't-cares.
 */
export function coverByPrimes(
  problem: Problem,
  bdd: Bdd,
  allowed: Edge,
  known?: readonly Term[],
): Solution | undefined {
  const { space, effort } = problem;
  if (known && isUnate(space, known)) return { terms: known, exact: true };
  if (bdd.variables > MAX_PRIME_VARIABLES) return undefined;
  const primes = effort.attempt(PRIME_STEPS, () => new Primes(bdd, allowed, effort));
  if (primes && primes.count === known?.length) return { terms: known, exact: true };
  if (!primes || primes.count > Math.min(MAX_PRIMES * effort.scale, MAX_LISTED_PRIMES)) return undefined;
  const candidates = primes.terms(space);
  const proofSteps = Math.max(LEAST_PROOF_STEPS, PROOF_STEPS / problem.siblings);
  return effort.attempt(COVERING_STEPS, () => selectTerms(problem, candidates, proofSteps));
}

/** If no input is used in both senses, every prime is essential. */
function isUnate({ inputWords }: TermSpace, terms: readonly Term[]): boolean {
  for (let i = 0; i < inputWords; i++) {
    const used = terms.reduce((word, term) => word | term[i], 0);
    if (used & opposites(used)) return false;
  }
  return true;
}
