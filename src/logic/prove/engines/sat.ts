import { Solver } from '../../sat/solver.js';
import type { Engine } from '../engine.js';

/** On the first pass a root gets this part of an even share, so that hard roots do not hide the easy ones. */
const FIRST_SLICE: number = 1 / 4;
const LEAST_SLICE_WORK = 200;
const SLICE_GROWTH = 4;

/** SAT queries on the roots, in passes of growing length, on one solver so that what is learned serves them all. */
export const satEngine: Engine = {
  name: 'sat',
  share: () => 4,
  run(goals, { budget, random, parameters }): void {
    const solver = new Solver(goals.aig, { ...parameters, seed: random.word() });
    const open = goals.open().sort((a, b) => goals.roots[a] - goals.roots[b]);
    const ended = (): boolean => goals.settled || budget.spent;
    const first = Math.max(LEAST_SLICE_WORK, (FIRST_SLICE * budget.workLeft) / open.length);
    for (let slice = first; !ended(); slice *= SLICE_GROWTH) {
      for (const root of open) {
        if (!goals.isOpen(root) || ended()) continue;
        const status = solver.solve([goals.roots[root]], { budget: budget.part(slice) });
        if (status === 'satisfiable') goals.refute(solver.pattern());
        if (status === 'unsatisfiable') goals.prove(root);
      }
    }
    solver.dispose();
  },
};
