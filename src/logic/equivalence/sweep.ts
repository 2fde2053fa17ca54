import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { Aig, FALSE, type Literal } from '../aig.js';
import type { AigSolver, SatStatus, SolverFactory } from '../sat/aig-solver.js';
import { sharedEvaluator } from '../tabulate.js';
import { Candidates } from './candidates.js';
import type { Miter, Refuted } from './proof.js';

export interface SweepOptions {
  readonly newSolver: SolverFactory;
  readonly budget: Budget;
  readonly random: Random;
  /** The most conflicts to spend on a pair of inner nodes. A root gets ten times as many. */
  readonly conflicts: number;
}

/** A solver that has answered this often, and holds this many nodes, is replaced by an empty one. */
const RECYCLE_CALLS = 200;
const RECYCLE_NODES = 1500;

/**
 * Rebuilds a miter from its inputs up, merging each node with an earlier one that SAT proves equal to it
 * (Mishchenko, Chatterjee, Brayton and Eén, "Improvements to Combinational Equivalence Checking").
 * In the result, a root that was proved is the constant false.
 */
export function sweep(miter: Miter, options: SweepOptions): Miter | Refuted {
  const sweeper = new Sweeper(miter, options);
  try {
    return sweeper.run();
  } finally {
    sweeper.dispose();
  }
}

class Sweeper {
  private readonly reduced: Aig;
  /** For each node of the miter, its literal in `reduced`. */
  private readonly images: Int32Array;
  private readonly candidates: Candidates;
  private solver: AigSolver;
  private calls = 0;

  constructor(
    private readonly miter: Miter,
    private readonly options: SweepOptions,
  ) {
    this.reduced = new Aig(miter.aig.size);
    this.images = new Int32Array(miter.aig.size);
    for (const input of miter.aig.inputs) this.images[input >> 1] = this.reduced.addInput();
    this.candidates = new Candidates(miter, sharedEvaluator(), options.random);
    this.solver = options.newSolver(this.reduced);
  }

  run(): Miter | Refuted {
    const { aig } = this.miter;
    let refuted = this.candidates.simulateRandom();
    for (let node = 1; node < aig.size && !refuted; node++) {
      if (!aig.isAnd(node)) continue;
      this.images[node] = this.reduced.and(this.image(aig.fanin0[node]), this.image(aig.fanin1[node]));
      refuted = this.merge(node);
    }
    if (refuted) return refuted;
    const roots: Literal[] = [];
    for (const root of this.miter.roots.map((literal) => this.image(literal))) {
      const status = root === FALSE ? 'unsatisfiable' : this.solve([root], 10 * this.options.conflicts);
      if (status === 'satisfiable') return { status: 'refuted', pattern: this.solver.model() };
      roots.push(status === 'unknown' ? root : FALSE);
    }
    return { aig: this.reduced, roots };
  }

  dispose(): void {
    this.solver.dispose();
  }

  private image(literal: Literal): Literal {
    return this.images[literal >> 1] ^ (literal & 1);
  }

  /** Tries the node's guesses until one is proved, or none is left, or a counterexample refutes the whole miter. */
  private merge(node: number): Refuted | undefined {
    const { candidates, options } = this;
    const own = this.images[node];
    for (let tried = -1, guess = candidates.guess(node); guess !== tried; guess = candidates.guess(node)) {
      const other = this.image(guess);
      if (other === own) break;
      let status = this.solve([own, other ^ 1], options.conflicts);
      if (status === 'unsatisfiable') status = this.solve([own ^ 1, other], options.conflicts);
      if (status === 'unsatisfiable') this.images[node] = other;
      if (status !== 'satisfiable') break;
      const refuted = candidates.simulateAround(
        this.solver.model(() => options.random.word() & 1),
        node,
      );
      if (refuted) return refuted;
      tried = guess;
    }
    return undefined;
  }

  private solve(assumptions: readonly Literal[], conflicts: number): SatStatus {
    const { budget, newSolver } = this.options;
    if (assumptions.includes(FALSE)) return 'unsatisfiable';
    if (budget.spent) return 'unknown';
    if (++this.calls > RECYCLE_CALLS && this.solver.encoded > RECYCLE_NODES) {
      this.solver.dispose();
      this.solver = newSolver(this.reduced);
      this.calls = 0;
    }
    const status = this.solver.solve(assumptions, { conflicts, budget });
    if (status === 'unsatisfiable') this.solver.addClause(assumptions.map((literal) => literal ^ 1));
    return status;
  }
}
