import { fromCycles } from '../../algebra/permutation.js';
import type { Budget } from '../../base/budget.js';
import type { Checker, Verdict } from './checker.js';
import type { Evidence } from './evidence.js';
import { guessMapping } from './guess.js';
import type { Partition } from './partition.js';
import { Abandoned } from './refiner.js';
import type { Side } from './side.js';
import type { Mapping, Vertex } from './subject.js';

/** One step down the first circuit's path, on which vertices are singled out until every cell is single. */
export interface Step {
  readonly before: Partition;
  readonly after: Partition;
  /** The one vertex that is singled out; absent where the step takes `free` cells apart. */
  readonly base?: Vertex;
  /** The colours of cells that can be permuted freely, so that any one order of their members is as good as all. */
  readonly free: readonly number[];
  /** The symmetries that show those cells to be free. */
  readonly generators: readonly Mapping[];
}

export interface AttemptSetup {
  readonly evidence: Evidence;
  /** Checks the symmetries of the first circuit. */
  readonly symmetries: Checker;
  /** Checks mappings from the first circuit to the last. */
  readonly mappings: Checker;
  readonly budget: Budget;
  /** The time for one proof. */
  readonly proofSeconds: number;
}

/** The dead ends allowed at effort 0, where every step counts as one. Each rise in effort allows `GROWTH` times more. */
const FIRST_PATIENCE = 12;
const GROWTH = 4;
const MAX_DOUBTS = 8;
const RIVAL_CELLS = 2;

/** One search by individualisation and refinement. It throws `Abandoned` when better evidence would serve it better. */
export class Attempt {
  /** The number of mappings that were neither proved nor refuted. While it is 0, nothing has been missed. */
  doubts = 0;
  readonly path: Step[] = [];
  private patience: number;
  /** For each colour, the size at which its cell was last tried for freedom. Down the path, cells only shrink. */
  private readonly triedSizes: number[] = [];
  private readonly left: Side;
  private readonly right: Side;

  constructor(private readonly setup: AttemptSetup) {
    const { sides, complete, effort } = setup.evidence;
    this.left = sides[0];
    this.right = sides[sides.length - 1];
    this.patience = complete ? Number.POSITIVE_INFINITY : FIRST_PATIENCE * GROWTH ** effort;
  }

  /** Whether it was abandoned for its dead ends. */
  get stuck(): boolean {
    return this.patience < 0;
  }

  /** Fills `path`. Call it once, first. */
  async descendLeft(): Promise<void> {
    const vertices = this.left.subject.branchingOrder().map((port) => 2 * port);
    for (let before = this.left.root; !before.discrete; before = this.path[this.path.length - 1].after) {
      const { free, generators } = await this.freeCells(before);
      const step =
        free.length > 0
          ? { after: this.singleOut(this.left, before, membersOf(before, free)) }
          : this.bestBase(before, vertices);
      this.path.push({ before, free, generators, ...step });
    }
  }

  /**
   * The vertex to single out next, and what follows from it. A choice that splits little leaves wrong images unnoticed
   * for many levels, so a few cells compete once refinement is cheap.
   */
  private bestBase(before: Partition, vertices: readonly Vertex[]): Pick<Step, 'base' | 'after'> {
    const firsts = new Map<number, Vertex>();
    for (const vertex of vertices) {
      if (!before.isAlone(vertex) && !firsts.has(before.colours[vertex])) firsts.set(before.colours[vertex], vertex);
    }
    const bases = [...firsts.values()];
    const output = bases.find((vertex) => vertex >= this.left.subject.outputVertex(0)) ?? bases[0];
    const rivals = this.setup.evidence.complete ? new Set([...bases.slice(0, RIVAL_CELLS), output]) : [bases[0]];
    return [...rivals]
      .map((base) => ({ base, after: this.singleOut(this.left, before, [base]) }))
      .reduce((best, step) => (step.after.cells > best.after.cells ? step : best));
  }

  /** A proved mapping that takes the path's partition at `depth` to this one of the right circuit. */
  async mappingTo(partition: Partition, depth: number): Promise<Mapping | undefined> {
    const step = this.path[depth];
    const guess = guessMapping(step?.before ?? this.path.at(-1)?.after ?? this.left.root, partition);
    const verdict = await (guess && this.check(this.setup.mappings, guess));
    if (verdict === 'proved') return guess;
    if (!step) return this.deadEnd();
    if (step.base === undefined) return this.mappingThrough(partition, depth, membersOf(partition, step.free));
    const { base } = step;
    const images = Array.from(partition.members(step.before.colours[base]));
    for (const image of images.sort((a, b) => Number(b === base) - Number(a === base))) {
      const mapping = await this.mappingThrough(partition, depth, [image]);
      if (mapping) return mapping;
    }
    return undefined;
  }

  /** As `mappingTo`, for the mappings that take the vertices of the step at `depth` to these. */
  async mappingThrough(partition: Partition, depth: number, images: readonly Vertex[]): Promise<Mapping | undefined> {
    const next = this.singleOut(this.right, partition, images);
    return next.agreesWith(this.path[depth].after) ? this.mappingTo(next, depth + 1) : this.deadEnd();
  }

  private singleOut(side: Side, partition: Partition, vertices: readonly Vertex[]): Partition {
    if (this.setup.evidence.effort === 0) this.deadEnd();
    return side.refine(partition.singlingOut(vertices));
  }

  private deadEnd(): undefined {
    if (--this.patience < 0) throw new Abandoned();
    return undefined;
  }

  private async check(checker: Checker, mapping: Mapping, seconds: number = this.setup.proofSeconds): Promise<Verdict> {
    const { budget, evidence } = this.setup;
    if (budget.spent || this.doubts > MAX_DOUBTS) throw new Abandoned();
    const known = evidence.counterexamples.length;
    const verdict = await checker.check(mapping, budget, seconds);
    if (verdict === 'undecided') this.doubts++;
    if (evidence.counterexamples.length > known) this.deadEnd();
    return verdict;
  }

  private async freeCells(partition: Partition): Promise<Pick<Step, 'free' | 'generators'>> {
    const free: number[] = [];
    const generators: Mapping[] = [];
    for (const colour of partition.openColours()) {
      if (this.triedSizes[colour] === partition.sizes[colour]) continue;
      this.triedSizes[colour] = partition.sizes[colour];
      const cell = Array.from(partition.members(colour));
      // A cell and the cell of its inverses are free together.
      if (cell.some((vertex) => partition.colours[vertex ^ 1] <= colour)) continue;
      const found = await this.freeGenerators(cell, partition.order.length);
      if (found.length > 0) free.push(colour);
      generators.push(...found);
    }
    return { free, generators };
  }

  /** A swap and a full cycle, if they show the cell to be free. One that is merely not refuted passes, with a doubt. */
  private async freeGenerators(cell: readonly Vertex[], vertices: number): Promise<Mapping[]> {
    const { symmetries, proofSeconds } = this.setup;
    const cycleOf = (ring: readonly Vertex[]): Mapping =>
      fromCycles(vertices, [ring, ring.map((vertex) => vertex ^ 1)]);
    const swap = cycleOf(cell.slice(0, 2));
    const verdict = await this.check(symmetries, swap);
    if (verdict === 'refuted') return [];
    if (cell.length === 2) return [swap];
    const cycle = cycleOf(cell);
    return (await this.check(symmetries, cycle, verdict === 'proved' ? proofSeconds : 0)) === 'refuted'
      ? []
      : [swap, cycle];
  }
}

function membersOf(partition: Partition, colours: readonly number[]): Vertex[] {
  return colours.flatMap((colour) => Array.from(partition.members(colour)));
}
