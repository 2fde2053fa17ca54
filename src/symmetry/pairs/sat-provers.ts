import { type Aig, FALSE } from '../../logic/aig.js';
import type { SatLimits, SolverFactory } from '../../logic/sat/aig-solver.js';
import type { CircuitSolver } from '../../logic/sat/circuit-solver.js';
import { type Miter, seedOf } from './miter.js';
import { FREE, HELD, LOOSE, type Seed } from './patterns.js';
import type { Prover, Question } from './questions.js';
import type { Subject } from './subject.js';
import type { TwinSweeper } from './twin-sweeper.js';

/** Most questions fall within this many conflicts, and sweeping would only slow them. */
const UNSWEPT_CONFLICTS = 30;

function counterexample(miter: Miter, subject: Subject, question: Question, codeOf: (node: number) => number): Seed {
  const seed = seedOf(subject, question, (input) => codeOf(subject.inputs[input]));
  if (question.kind === 'vacuous' && question.inputs.length > 1) miter.narrow(subject, question.inputs, seed);
  return seed;
}

/** For the many easy questions. Its counterexamples hold only the inputs that they need. */
export function circuitProver(miter: Miter, sweeper: TwinSweeper, solver: CircuitSolver, conflicts: number): Prover {
  return (subject, question) => {
    let status = solver.solve(miter.pose(subject, question), UNSWEPT_CONFLICTS);
    if (status === 'unknown') status = solver.solve(miter.pose(subject, question, sweeper), conflicts);
    if (status !== 'satisfiable') return status === 'unsatisfiable' ? 'proved' : 'unknown';
    return counterexample(miter, subject, question, (node) => {
      const value = solver.valueOf(node);
      return value === undefined ? FREE : HELD + value;
    });
  };
}

/** For the few hard ones. */
export function cadicalProver(
  miter: Miter,
  sweeper: TwinSweeper,
  aig: Aig,
  create: SolverFactory,
  limits: SatLimits,
): Prover {
  return (subject, question) => {
    const goal = miter.pose(subject, question, sweeper);
    if (goal === FALSE) return 'proved';
    const solver = create(aig);
    try {
      solver.addClause([goal]);
      const status = solver.solve([], limits);
      if (status !== 'satisfiable') return status === 'unsatisfiable' ? 'proved' : 'unknown';
      const model = solver.model();
      return counterexample(miter, subject, question, (node) => LOOSE + model[node - 1]);
    } finally {
      solver.dispose();
    }
  };
}
