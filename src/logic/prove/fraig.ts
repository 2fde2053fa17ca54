import { Budget } from '../../base/budget.js';
import { withCapacity } from '../../base/int-list.js';
import { Aig, type Literal } from '../aig.js';
import { kernelLimit } from '../sat/kernel.js';
import { patternOf, Solver, type SolverOptions } from '../sat/solver.js';
import type { Status } from './proof.js';

/** How hard a fraig tries to merge one node. */
export interface MergeEffort {
  /** The most conflicts in one SAT query. */
  readonly conflicts: number;
  /** The most gates that one SAT query looks at; 0 leaves SAT out. */
  readonly window: number;
  /**
   * Queries that end undecided may take this multiple of the rest of the work. Beyond that the window shrinks, so that
   * logic full of hard, false candidates costs little more than any other.
   */
  readonly patience: number;
  /** Before SAT, truth tables are compared over a common cut of at most this many leaves, up to 16; 0 leaves that out. */
  readonly cutLeaves: number;
  /** How many members of a class, and how many more that lie beside the node, get a local proof. The first gets a full one. */
  readonly candidates: number;
  /** With each counterexample, this many patterns that differ from it in one input are simulated too. */
  readonly neighbours: number;
}

export interface FraigParameters extends MergeEffort {
  /** The blocks of 128 random patterns that every node is simulated on; at least 1. */
  readonly randomBlocks: number;
  /** Once the signatures take this much memory, new counterexamples replace old ones. */
  readonly signatureMegabytes: number;
}

export const FRAIG_DEFAULTS: FraigParameters = {
  conflicts: 100,
  window: Number.POSITIVE_INFINITY,
  patience: Number.POSITIVE_INFINITY,
  cutLeaves: 12,
  candidates: 4,
  neighbours: 8,
  randomBlocks: 8,
  signatureMegabytes: 256,
};

export interface FraigOptions extends Partial<FraigParameters>, SolverOptions {
  readonly budget?: Budget;
  /** The number of nodes to make room for. */
  readonly capacity?: number;
}

/** How the candidate pairs have ended. */
export interface FraigCounts {
  readonly provedByCut: number;
  readonly provedBySat: number;
  readonly refuted: number;
  readonly undecided: number;
}

const MAX_CUT_LEAVES = 16;
/** The budget is looked at once in this many new nodes. */
const NODES_PER_POLL = 32;
const WORK_PER_NODE = 0.2;
/** In the order of the kernel's results for the query that two literals differ. */
const STATUSES: readonly Status[] = ['undecided', 'refuted', 'proved'];

/**
 * A functionally reduced graph (Mishchenko, Chatterjee, Jiang and Brayton, "FRAIGs: A Unifying Representation for Logic
 * Synthesis and Verification"): `and` returns an earlier literal wherever it can prove the new node equal to one. So
 * equal literals are always equal functions, while different literals may be equal functions that were too hard.
 */
export class Fraig extends Aig {
  /** For queries of the caller's own. It must be given no constraint. */
  readonly solver: Solver;
  private effort: MergeEffort;
  private allowance: Budget;
  private exhausted = false;
  private untilPoll = 0;
  /** For each node that was merged, one more than the earlier literal that it equals; otherwise 0. */
  private merged: Int32Array;
  private difference: Int32Array | undefined;

  constructor(options: FraigOptions = {}) {
    const { capacity = 64, budget = new Budget() } = options;
    super(capacity);
    const parameters = { ...FRAIG_DEFAULTS, ...options };
    this.merged = new Int32Array(capacity + 1);
    this.allowance = budget;
    this.effort = parameters;
    this.solver = new Solver(this, options);
    this.solver
      .kernel()
      .calls.resetFraig(Math.max(1, parameters.randomBlocks), kernelLimit(parameters.signatureMegabytes), capacity);
    this.setEffort({});
  }

  /** Pays for merging. While it is spent, new nodes are only hashed. */
  get budget(): Budget {
    return this.allowance;
  }

  set budget(budget: Budget) {
    this.poll();
    this.allowance = budget;
    this.untilPoll = 0;
  }

  /** Changes the effort for the nodes to come. */
  setEffort(changes: Partial<MergeEffort>): void {
    this.effort = { ...this.effort, ...changes };
    const { conflicts, window, patience, cutLeaves, candidates, neighbours } = this.effort;
    const leaves = Math.min(cutLeaves, MAX_CUT_LEAVES);
    this.solver
      .kernel()
      .calls.configureFraig(kernelLimit(conflicts), kernelLimit(window), patience, leaves, candidates, neighbours);
  }

  override and(x: Literal, y: Literal): Literal {
    const { size } = this;
    const literal = super.and(x, y);
    if (this.size === size) return this.representative(literal);
    if (--this.untilPoll < 0) this.poll();
    if (this.exhausted) return literal;
    this.allowance.charge(WORK_PER_NODE);
    const kernel = this.solver.kernel();
    kernel.budget = this.allowance;
    const equal = kernel.calls.mergeNewest();
    return equal === literal ? literal : this.merge(literal, this.representative(equal));
  }

  /** An AND that is only hashed, with no attempt to merge it. */
  plainAnd(x: Literal, y: Literal): Literal {
    return this.representative(super.and(x, y));
  }

  override truncate(size: number): void {
    this.merged.fill(0, size, this.size);
    super.truncate(size);
  }

  /** The earliest literal that this one has been proved to equal. */
  representative(literal: Literal): Literal {
    const { merged } = this;
    let result = literal;
    while (result >> 1 < merged.length && merged[result >> 1] !== 0) result = (merged[result >> 1] - 1) ^ (result & 1);
    return result;
  }

  /** Whether no pattern simulated so far tells two literals apart. If one does, they are certainly different. */
  lookAlike(a: Literal, b: Literal): boolean {
    const { calls } = this.solver.kernel();
    calls.admitBelow(this.size);
    return calls.lookAlike(a, b) !== 0;
  }

  /** A simulated pattern on which a literal is true, as a 0 or 1 for each input; undefined if there is none yet. */
  witness(literal: Literal): Uint8Array | undefined {
    const kernel = this.solver.kernel();
    kernel.calls.admitBelow(this.size);
    return kernel.calls.findWitness(literal) ? patternOf(this, kernel.read(kernel.calls.modelList())) : undefined;
  }

  /** Decides whether two literals are equal, and merges them if so. The limits default to the fraig's effort. */
  compare(a: Literal, b: Literal, limits: Partial<Pick<MergeEffort, 'conflicts' | 'window'>> = {}): Status {
    const [early, late] = [this.representative(a), this.representative(b)].sort((x, y) => x - y);
    this.difference = undefined;
    if (early === late) return 'proved';
    this.poll();
    if (this.exhausted) return 'undecided';
    const { conflicts = this.effort.conflicts, window = this.effort.window } = limits;
    const kernel = this.solver.kernel();
    kernel.calls.admitBelow(this.size);
    const status = STATUSES[kernel.calls.compareBySat(late, early, kernelLimit(conflicts), kernelLimit(window))];
    kernel.settle();
    if (status === 'refuted') this.difference = kernel.read(kernel.calls.modelList());
    if (status === 'proved') this.merge(late, early);
    return status;
  }

  /** After `compare` has refuted: literals of inputs under which the two differ, whatever the other inputs are. */
  counterexample(): Int32Array {
    if (!this.difference) throw new Error('a counterexample exists only after a refuted comparison');
    return this.difference;
  }

  /** Simulates a pattern on which these literals of inputs are true, to split the candidate classes. */
  addPattern(literals: ArrayLike<Literal>): void {
    const kernel = this.solver.kernel();
    kernel.calls.admitBelow(this.size);
    kernel.request(literals);
    kernel.calls.addPattern();
  }

  counts(): FraigCounts {
    const kernel = this.solver.kernel();
    const [provedByCut, provedBySat, refuted, undecided] = kernel.read(kernel.calls.countList());
    return { provedByCut, provedBySat, refuted, undecided };
  }

  /** Hands the kernel's memory on. The graph can still be read, but no longer added to. */
  dispose(): void {
    this.poll();
    this.solver.dispose();
  }

  private merge(late: Literal, early: Literal): Literal {
    this.merged = withCapacity(this.merged, this.size);
    this.merged[late >> 1] = (early ^ (late & 1)) + 1;
    return early;
  }

  private poll(): void {
    const kernel = this.solver.kernel();
    kernel.budget = this.allowance;
    kernel.settle();
    this.exhausted = this.allowance.spent;
    this.untilPoll = NODES_PER_POLL;
  }
}
