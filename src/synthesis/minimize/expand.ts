import type { Problem } from './problem.js';
import { bitsOf, clearBit, contains, enclose, hasBit, type Term } from './terms.js';

/** At most this many terms are weighed against each other as the next to take in. */
const MAX_RIVALS = 24;

/** Grows each term into a prime, and drops the terms that the grown ones contain. Large terms go first. */
export function expandAll(problem: Problem, terms: readonly Term[]): Term[] {
  const { space, random, effort } = problem;
  const primes: Term[] = [];
  let waiting = random.shuffle([...terms]).sort((a, b) => space.literals(b) - space.literals(a));
  for (let term = waiting.pop(); term; term = waiting.pop()) {
    const prime = expand(problem, term, waiting);
    effort.spend(3 * waiting.length * space.words);
    waiting = waiting.filter((other) => !contains(prime, other));
    primes.push(prime);
  }
  return primes;
}

function isAllowed({ space, goals }: Problem, term: Term): boolean {
  return space.outputsOf(term).every((output) => goals[output].allows(term));
}

/** Whether an allowed term would stay so without one of its bits. Only the part that it would gain is checked. */
export function canRaise(problem: Problem, term: Term, bit: number): boolean {
  const output = bit - problem.space.outputBit(0);
  if (output >= 0) return problem.goals[output].allows(term);
  const bothSenses = 3 << (bit & 30);
  term[bit >> 5] ^= bothSenses;
  try {
    return isAllowed(problem, term);
  } finally {
    // The effort can run out during the check, and the term may belong to the cover that is then returned.
    term[bit >> 5] ^= bothSenses;
  }
}

/** A prime that contains the term, and as many of the others as it can. */
function expand(problem: Problem, start: Term, others: readonly Term[]): Term {
  const free = bitsOf(start).filter((bit) => canRaise(problem, start, bit));
  if (free.length === 0) return start;
  const stuck = start.slice();
  for (const bit of free) clearBit(stuck, bit);
  const near = others.filter((other) => contains(stuck, other));
  const term = takeIn(problem, start, near);
  // What is left is raised towards the terms that could not be taken in whole, to overlap them.
  const wanted = (bit: number): number => near.reduce((count, other) => count + Number(!hasBit(other, bit)), 0);
  const ranked = problem.random.shuffle(free).map((bit) => ({ bit, wanted: wanted(bit) }));
  problem.effort.spend(free.length * near.length);
  for (const { bit } of ranked.sort((a, b) => b.wanted - a.wanted)) {
    if (hasBit(term, bit) && canRaise(problem, term, bit)) clearBit(term, bit);
  }
  return term;
}

/** Grows a term over one other at a time, choosing the one that brings the most with it. */
function takeIn(problem: Problem, start: Term, near: readonly Term[]): Term {
  const term = start.slice();
  const joined = start.slice();
  for (let reachable = near; ; ) {
    reachable = reachable.filter((other) => !contains(term, other) && isAllowed(problem, enclose(term, other, joined)));
    if (reachable.length === 0) return term;
    let best = { other: reachable[0], score: Number.NEGATIVE_INFINITY };
    for (const other of reachable.slice(0, MAX_RIVALS)) {
      enclose(term, other, joined);
      const gained = reachable.filter((third) => contains(joined, third)).length;
      const score = gained * (problem.space.inputs + 1) + problem.space.literals(joined);
      if (score > best.score) best = { other, score };
    }
    problem.effort.spend(MAX_RIVALS * reachable.length);
    enclose(term, best.other, term);
  }
}
