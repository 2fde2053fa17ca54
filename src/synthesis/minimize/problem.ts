import type { Random } from '../../base/random.js';
import { solveCovering } from '../covering/solve.js';
import type { Effort } from '../effort.js';
import { type PartListener, Splitter } from './splitter.js';
import { hasBit, type Term, type TermSpace } from './terms.js';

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
  /** The number of problems, this among them, that divide one allowance for proofs. */
  readonly siblings: number;
}

export interface Solution {
  readonly terms: readonly Term[];
  /** Whether it is proved that no cover has fewer terms. */
  readonly exact: boolean;
}

/** However much effort is allowed, a covering table holds no more than this. */
const MAX_ENTRIES = 10_000_000;

/** Below this many pairs of a region and a candidate, each pair is simply tried. */
const FEW_PAIRS = 1000;

/** The fewest of some allowed terms that still cover every goal; `exact` speaks only of these candidates. */
export function selectTerms(problem: Problem, candidates: readonly Term[], proofSteps = 0): Solution {
  const { space, goals, effort, random } = problem;
  const collector = new RowCollector(candidates.length, effort);
  const splitter = new Splitter(space, effort, candidates, collector);
  const feeding = feedersOf(space, candidates);
  for (const [output, { on }] of goals.entries()) {
    for (const { regions, positions } of neighbourhoods(problem, on, candidates, feeding[output])) {
      for (const region of regions) splitter.split(region.slice(), positions);
    }
  }
  const sizes = candidates.map((term) => space.literals(term));
  const { columns, exact } = solveCovering(collector.rows, sizes, { effort, random, proofSteps });
  return { terms: columns.map((position) => candidates[position]), exact };
}

/** Makes a row of a covering table from each part that no essential candidate is known to cover. */
class RowCollector implements PartListener {
  readonly rows: number[][] = [];
  private readonly essential: Uint8Array;
  private entries = 0;

  constructor(
    candidates: number,
    private readonly effort: Effort,
  ) {
    this.essential = new Uint8Array(candidates);
  }

  isSettled(position: number): boolean {
    return this.essential[position] === 1;
  }

  onPart(covering: readonly number[]): void {
    if (covering.length === 1) this.essential[covering[0]] = 1;
    this.entries += covering.length;
    if (this.entries > MAX_ENTRIES) this.effort.giveUp();
    this.effort.spend(20 * covering.length);
    this.rows.push(covering.slice());
  }
}

/** For each output, the positions of the terms that feed it. */
function feedersOf(space: TermSpace, terms: readonly Term[]): number[][] {
  const feeders = Array.from({ length: space.outputs }, (): number[] => []);
  for (let position = 0; position < terms.length; position++) {
    const outputs = space.outputsOf(terms[position]);
    for (let i = 0; i < outputs.length; i++) feeders[outputs[i]].push(position);
  }
  return feeders;
}

/** Some regions, and the positions of all the candidates that may meet one. They are sorted out up to `input`. */
interface Neighbourhood {
  readonly regions: readonly Term[];
  readonly positions: readonly number[];
  readonly input: number;
}

/** The positions whose terms do not have a literal. */
function lacking(terms: readonly Term[], positions: readonly number[], literal: number): number[] {
  const found: number[] = [];
  for (let i = 0; i < positions.length; i++) if (!hasBit(terms[positions[i]], literal)) found.push(positions[i]);
  return found;
}

/** Sorts regions into groups by one input after another, so that each is tried against few candidates. */
function neighbourhoods(
  { space, effort }: Problem,
  all: readonly Term[],
  candidates: readonly Term[],
  feeding: readonly number[],
): Neighbourhood[] {
  const groups: Neighbourhood[] = [];
  const pending: Neighbourhood[] = [{ regions: all, positions: feeding, input: 0 }];
  for (let group = pending.pop(); group; group = pending.pop()) {
    const { regions, positions, input } = group;
    if (regions.length < 8 || regions.length * positions.length < FEW_PAIRS || input === space.inputs) {
      groups.push(group);
      continue;
    }
    effort.spend(4 * regions.length);
    for (const literal of [2 * input, 2 * input + 1]) {
      const some = regions.filter((region) => hasBit(region, literal));
      if (some.length === 0) continue;
      effort.spend(2 * positions.length);
      const near = lacking(candidates, positions, literal ^ 1);
      pending.push({ regions: some, positions: near, input: input + 1 });
    }
    const either = regions.filter((region) => !hasBit(region, 2 * input) && !hasBit(region, 2 * input + 1));
    pending.push({ regions: either, positions, input: input + 1 });
  }
  return groups;
}
