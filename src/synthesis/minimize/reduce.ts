import { canRaise } from './expand.js';
import type { Problem } from './problem.js';
import { GapFinder } from './splitter.js';
import { clearBit, enclose, hasBit, setBit, type Term } from './terms.js';

/** A cover from which some terms have been struck out. */
type Thinned = (Term | undefined)[];

/** The positions of the other terms whose products meet this one's. */
function neighboursOf({ space, effort }: Problem, cover: Readonly<Thinned>, position: number): number[] {
  const term = cover[position] as Term;
  const found: number[] = [];
  for (let i = 0; i < cover.length; i++) {
    const other = cover[i];
    if (other !== undefined && i !== position && space.meet(term, other)) found.push(i);
  }
  effort.spend(2 * cover.length * space.inputWords);
  return found;
}

/** The smallest term that still does what only this term of the cover does; undefined if the others do it all. */
function essence(problem: Problem, cover: Readonly<Thinned>, position: number): Term | undefined {
  const { space, goals, effort } = problem;
  const term = cover[position];
  if (!term) return undefined;
  const neighbours = neighboursOf(problem, cover, position).map((other) => cover[other] as Term);
  const fed: number[] = [];
  let needed: Term | undefined;
  for (const output of space.outputsOf(term)) {
    const finder = new GapFinder(
      space,
      effort,
      neighbours.filter((other) => space.feeds(other, output)),
    );
    effort.spend(200 + goals[output].on.length * space.inputWords);
    for (const on of goals[output].on) {
      const region = space.meet(on, term) ? on.map((word, i) => word | term[i]) : undefined;
      const gap = region && finder.gapIn(region);
      if (!region || !gap) continue;
      if (fed.at(-1) !== output) fed.push(output);
      needed = needed ? enclose(needed, gap, needed) : gap;
      // A literal stays only if the region has no gap on its other side.
      for (const literal of space.cube(needed)) {
        if (hasBit(region, literal) || !hasBit(needed, literal)) continue;
        setBit(region, literal ^ 1);
        enclose(needed, finder.gapIn(region) ?? needed, needed);
        clearBit(region, literal ^ 1);
      }
    }
  }
  return needed && space.term(space.cube(needed), fed);
}

/** Shrinks each term in turn as far as the others allow, so that the result is still a cover. */
export function reduceInTurn(problem: Problem, terms: readonly Term[]): Term[] {
  const cover: Thinned = [...terms];
  for (let position = 0; position < cover.length; position++) cover[position] = essence(problem, cover, position);
  return cover.filter((term) => term !== undefined);
}

/** Shrinks each term as if it were the first, which gives smaller terms but no cover. */
export function reduceEach(problem: Problem, terms: readonly Term[]): Term[] {
  return terms.map((_, position) => essence(problem, terms, position)).filter((term) => term !== undefined);
}

/**
 * Cuts each term of an irredundant cover off the outputs that do not need it, and drops the literals that only those
 * outputs called for.
 */
export function makeSparse(problem: Problem, terms: readonly Term[]): Term[] {
  const { space } = problem;
  const cover: Thinned = [...terms];
  const doubtful = new Set([...terms.keys()].filter((position) => space.outputsOf(terms[position]).length > 1));
  for (const position of doubtful) {
    doubtful.delete(position);
    const term = cover[position];
    const needed = essence(problem, cover, position);
    const sparse = term && needed && space.term(space.cube(term), space.outputsOf(needed));
    cover[position] = sparse;
    if (!sparse) continue;
    const literals = space.cube(sparse);
    for (const literal of literals) if (canRaise(problem, sparse, literal)) clearBit(sparse, literal);
    // A term that has grown may relieve those that it now meets.
    if (space.literals(sparse) < literals.length)
      for (const other of neighboursOf(problem, cover, position)) doubtful.add(other);
  }
  return cover.filter((term) => term !== undefined);
}
