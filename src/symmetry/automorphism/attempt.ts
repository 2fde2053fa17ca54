import { fromCycles } from '../../algebra/permutation.js';
import type { Budget } from '../../base/budget.js';
import type { Checker, CheckLimits, Verdict } from './checker.js';
import type { Target } from './descent.js';
import type { Evidence } from './evidence.js';
import type { Partition } from './partition.js';
import type { Mapping, Vertex } from './ports.js';
import { Abandoned } from './refiner.js';
import type { Side } from './side.js';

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
  /** The first circuit, with the checker of its symmetries. */
  readonly first: Target;
  readonly budget: Budget;
  /** The work for one proof. */
  readonly proofWork: number;
}

/**
 * The path of one search by individualisation and refinement, and the account of its dead ends and doubts. It throws
 * `Abandoned` when better evidence or longer proofs would serve the search better.
 */
export class Attempt {
  /** The number of mappings that were neither proved nor refuted. While it is 0, nothing has been missed. */
  doubts = 0;
  readonly path: Step[] = [];
  private patience: number;
  /** For each colour, the size at which its cell was last tried for freedom. Down the path, cells only shrink. */
  private readonly triedSizes: number[] = [];
  readonly first: Target;

  constructor(private readonly setup: AttemptSetup) {
    const { complete, effort, parameters } = setup.evidence;
    this.first = setup.first;
    this.patience = complete ? Number.POSITIVE_INFINITY : parameters.patience * parameters.patienceGrowth ** effort;
  }

  /** Whether it was abandoned for its dead ends. */
  get stuck(): boolean {
    return this.patience < 0;
  }

  /** Fills `path`. Call it once, first. */
  async findPath(): Promise<void> {
    const vertices = this.first.side.ports.branchingOrder().map((port) => 2 * port);
    for (let before = this.first.side.root; !before.discrete; before = this.path[this.path.length - 1].after) {
      const { free, generators } = await this.freeCells(before);
      const step =
        free.length > 0
          ? { after: this.singleOut(this.first.side, before, before.membersOfAll(free)) }
          : this.bestBase(before, vertices);
      this.path.push({ before, free, generators, ...step });
    }
  }

  /**
   * The vertex to single out next, and what follows from it. A choice that splits little leaves wrong images unnoticed
   * for many levels, so a few cells compete once refinement is cheap.
   */
  private bestBase(before: Partition, vertices: readonly Vertex[]): Pick<Step, 'base' | 'after'> {
    // A port of which only the phase is open has two images to try, and once settled it lets the probes see more.
    const phase = vertices.find(
      (v) => before.sizes[before.colours[v]] === 2 && before.colours[v] === before.colours[v ^ 1],
    );
    if (phase !== undefined) return { base: phase, after: this.singleOut(this.first.side, before, [phase]) };
    const firsts = new Map<number, Vertex>();
    for (const vertex of vertices) {
      if (!before.isAlone(vertex) && !firsts.has(before.colours[vertex])) firsts.set(before.colours[vertex], vertex);
    }
    const bases = [...firsts.values()];
    const output = bases.find((vertex) => vertex >= this.first.side.ports.outputVertex(0)) ?? bases[0];
    const { complete, parameters } = this.setup.evidence;
    const rivals = complete ? new Set([...bases.slice(0, parameters.rivalCells), output]) : [bases[0]];
    return [...rivals]
      .map((base) => ({ base, after: this.singleOut(this.first.side, before, [base]) }))
      .reduce((best, step) => (step.after.cells > best.after.cells ? step : best));
  }

  /** The first circuit's partition before the step at this depth, or after the last. */
  partitionAt(depth: number): Partition {
    return depth === 0 ? this.first.side.root : this.path[depth - 1].after;
  }

  singleOut(side: Side, partition: Partition, vertices: readonly Vertex[]): Partition {
    if (this.setup.evidence.effort === 0) this.deadEnd();
    return side.refine(partition.singlingOut(vertices));
  }

  deadEnd(): undefined {
    if (--this.patience < 0) throw new Abandoned();
    return undefined;
  }

  async check(checker: Checker, mapping: Mapping, limits: Partial<CheckLimits> = {}): Promise<Verdict> {
    const { budget, evidence, proofWork } = this.setup;
    if (budget.spent || this.doubts > evidence.parameters.maxDoubts) throw new Abandoned();
    const known = evidence.counterexamples.length;
    const verdict = await checker.check(mapping, { budget, work: proofWork, ...limits });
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
    const { first, proofWork, evidence } = this.setup;
    const quickWork = proofWork * evidence.parameters.quickProofShare;
    const cycleOf = (ring: readonly Vertex[]): Mapping =>
      fromCycles(vertices, [ring, ring.map((vertex) => vertex ^ 1)]);
    const swap = cycleOf(cell.slice(0, 2));
    const verdict = await this.check(first.checker, swap, { quickWork });
    if (verdict === 'refuted') return [];
    if (cell.length === 2) return [swap];
    const cycle = cycleOf(cell);
    return (await this.check(first.checker, cycle, verdict === 'proved' ? { quickWork } : { work: 0 })) === 'refuted'
      ? []
      : [swap, cycle];
  }
}
