import { Solver } from '../../sat/solver.js';
import type { Engine } from '../engine.js';

/** A root gets at least this part of the turn, however many are open. */
const LEAST_SLICE: number = 1 / 8;

/** One SAT query for each root, on one solver, so that what is learned for one root serves the next. */
export const satEngine: Engine = {
  name: 'sat',
  share: () => 2,
  run(goals, { budget, random, parameters }): void {
    const solver = new Solver(goals.aig, { ...parameters, seed: random.word() });
    const open = goals.open().sort((a, b) => goals.roots[a] - goals.roots[b]);
    const slice = budget.workLeft * Math.max(LEAST_SLICE, 1 / open.length);
    for (const root of open) {
      if (goals.settled || budget.spent) break;
      const status = goals.isOpen(root) ? solver.solve([goals.roots[root]], { budget: budget.part(slice) }) : 'unknown';
      if (status === 'satisfiable') goals.refute(solver.pattern());
      if (status === 'unsatisfiable') goals.prove(root);
    }
    solver.dispose();
  },
};
