import { FALSE } from '../../aig.js';
import { copyGraph } from '../../cone.js';
import type { Engine } from '../engine.js';
import { toFraig } from '../sweep.js';

/**
 * Sweeps the open roots; those that it does not decide are left smaller for the other engines. Its share is large
 * because a sweep is of most use when it finishes, and its patience keeps it from spending much in vain.
 */
export const fraigEngine: Engine = {
  name: 'fraig',
  share: () => 60,
  run(goals, { budget, round, random, parameters }): void {
    const open = goals.open();
    const scale = parameters.growth ** round;
    const effort = { conflicts: parameters.conflicts * scale, patience: parameters.patience * scale };
    const roots = open.map((root) => goals.roots[root]);
    const { fraig, images } = toFraig(goals.aig, roots, { ...parameters, ...effort, budget, seed: random.word() });
    for (const [k, root] of open.entries()) {
      const pattern = images[k] !== FALSE && goals.isOpen(root) && !goals.settled && fraig.witness(images[k]);
      if (pattern) goals.refute(pattern);
    }
    fraig.dispose();
    const reduced = copyGraph(fraig, images);
    goals.simplify(reduced.aig, open, reduced.roots);
  },
};
