import type { Budget } from '../../base/budget.js';
import { type Aig, FALSE } from '../../logic/aig.js';
import type { SolverFactory } from '../../logic/sat/aig-solver.js';
import type { CircuitSolver } from '../../logic/sat/circuit-solver.js';
import { type Miter, seedOf } from './miter.js';
import { FREE, HELD, LOOSE } from './patterns.js';
import type { Prover } from './questions.js';

/** For the many easy questions. Its counterexamples hold only the inputs that they need. */
export function circuitProver(miter: Miter, solver: CircuitSolver, conflicts: number): Prover {
  return (subject, question) => {
    const status = solver.solve(miter.pose(subject, question), conflicts);
    if (status !== 'satisfiable') return status === 'unsatisfiable' ? 'proved' : 'unknown';
    return seedOf(subject, question, (input) => {
      const value = solver.valueOf(subject.inputs[input]);
      return value === undefined ? FREE : HELD + value;
    });
  };
}

/** For the few hard ones. */
export function cadicalProver(
  miter: Miter,
  aig: Aig,
  create: SolverFactory,
  conflicts: number,
  budget: Budget,
): Prover {
  return (subject, question) => {
    const goal = miter.pose(subject, question);
    if (goal === FALSE) return 'proved';
    const solver = create(aig);
    try {
      solver.addClause([goal]);
      const status = solver.solve([], { conflicts, budget });
      if (status !== 'satisfiable') return status === 'unsatisfiable' ? 'proved' : 'unknown';
      const model = solver.model();
      return seedOf(subject, question, (input) => LOOSE + model[subject.inputs[input] - 1]);
    } finally {
      solver.dispose();
    }
  };
}
