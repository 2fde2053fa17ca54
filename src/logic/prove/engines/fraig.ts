import type { Engine } from '../engine.js';
import { sweep } from '../sweep.js';

/** Sweeps the open roots. Those that it does not prove are left smaller for the other engines. */
export const fraigEngine: Engine = {
  name: 'fraig',
  share: () => 200,
  run(goals, { budget, round, random, parameters }): void {
    const open = goals.open();
    const conflicts = parameters.conflicts * parameters.growth ** round;
    const roots = open.map((root) => goals.roots[root]);
    const swept = sweep(goals.aig, roots, { ...parameters, conflicts, budget, seed: random.word() });
    goals.simplify(swept.aig, open, swept.roots);
  },
};
