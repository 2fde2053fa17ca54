import type { Cadical } from 'cadical-wasm';
import type { Budget } from '../../base/budget.js';
import { withCapacity } from '../../base/int-list.js';
import type { Aig, Literal } from '../aig.js';

export type SatStatus = 'satisfiable' | 'unsatisfiable' | 'unknown';

export interface SatLimits {
  readonly conflicts?: number;
  readonly budget?: Budget;
}

/** Makes a solver for questions about one graph. Dispose of it afterwards. */
export type SolverFactory = (aig: Aig) => AigSolver;

let loading: Promise<SolverFactory> | undefined;

/** Loads CaDiCaL, once. That takes about 50 ms, so call it only when a question has outlasted cheaper means. */
export function loadSolver(): Promise<SolverFactory> {
  loading ??= import('cadical-wasm').then(async ({ Cadical, loadCadical }) => {
    const module = await loadCadical();
    // Skipping the lucky phases and keeping the trail between calls makes small calls several times faster.
    return (aig) => new AigSolver(aig, new Cadical(module, { quiet: true, lucky: false, ilb: 2 }));
  });
  return loading;
}

/** Incremental SAT over a graph that may keep growing. Only the cones that are asked about get encoded. */
export class AigSolver {
  /** The number of nodes encoded. Every call slows as it grows, so long runs start a fresh solver now and then. */
  encoded = 0;
  private variables: Int32Array = new Int32Array(0);
  private budget: Budget | undefined;
  private satisfied = false;

  constructor(
    private readonly aig: Aig,
    private readonly solver: Cadical,
  ) {
    solver.setTerminate(() => this.budget?.spent ?? false);
  }

  /** Can all these literals be true at once? */
  solve(assumptions: readonly Literal[], limits: SatLimits = {}): SatStatus {
    this.budget = limits.budget;
    const status = this.solver.solve({
      assumptions: assumptions.map((literal) => this.encode(literal)),
      conflicts: limits.conflicts !== undefined && limits.conflicts < 2 ** 31 ? limits.conflicts : -1,
    });
    this.satisfied = status === 'satisfiable';
    return status;
  }

  /** Adds for good that one of these literals is true. */
  addClause(literals: readonly Literal[]): void {
    this.satisfied = false;
    this.solver.addClause(literals.map((literal) => this.encode(literal)));
  }

  /** After a satisfiable call, the value of each input; `free` supplies those that no question has involved. */
  model(free: (position: number) => number = () => 0): Uint8Array {
    if (!this.satisfied) throw new Error('a model exists only directly after a satisfiable call');
    return Uint8Array.from(this.aig.inputs, (input, position) => {
      const variable = this.variables[input >> 1];
      return variable ? Number(this.solver.value(variable)) : free(position);
    });
  }

  dispose(): void {
    this.solver.dispose();
  }

  private encode(root: Literal): number {
    this.variables = withCapacity(this.variables, this.aig.size);
    const { variables, solver } = this;
    const { fanin0, fanin1 } = this.aig;
    const pending: number[] = [];
    const reach = (literal: Literal): number => {
      const node = literal >> 1;
      if (variables[node] === 0) {
        variables[node] = solver.newVar();
        this.encoded++;
        pending.push(node);
      }
      return literal & 1 ? -variables[node] : variables[node];
    };
    const result = reach(root);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const y = variables[node];
      if (node === 0) solver.addClause([-y]);
      if (fanin0[node] < 0) continue;
      const a = reach(fanin0[node]);
      const b = reach(fanin1[node]);
      solver.addClause([-y, a]);
      solver.addClause([-y, b]);
      solver.addClause([y, -a, -b]);
    }
    return result;
  }
}
