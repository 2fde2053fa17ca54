import type { Budget } from '../../base/budget.js';
import { FALSE, type Literal } from '../../logic/aig.js';
import { Fraig } from '../../logic/prove/fraig.js';
import { SWEEP_PATIENCE } from '../../logic/prove/sweep.js';
import { copyAll, imageOf, WORK_PER_COPIED_NODE } from '../system.js';
import type { Targets } from '../targets.js';

/** The unrolling stops at this many nodes, which take about 400 bytes each. */
const MAX_NODES = 1_500_000;

/**
 * Bounded model checking (Biere, Cimatti, Clarke and Zhu, "Symbolic Model Checking without BDDs"): asks whether a target
 * can be hit in the first cycle, then in the second, and so on. The cycles are unrolled into a fraig, so that the two
 * designs share their logic for as long as they agree.
 */
export function checkBounded(targets: Targets, budget: Budget, seed: number, cycles: number = Infinity): void {
  const { aig, inputCount, state, bad } = targets.system;
  const frames = new Fraig({ budget, seed, patience: SWEEP_PATIENCE, signatureMegabytes: 128 });
  let current: Literal[] = state.map(({ initial }) => initial);
  try {
    for (let cycle = 0; cycle < cycles && !targets.settled && !budget.spent && frames.size < MAX_NODES; cycle++) {
      const inputs = Array.from({ length: inputCount }, () => frames.addInput());
      const images = copyAll(aig, frames, [...inputs, ...current]);
      budget.charge(1 + aig.size * WORK_PER_COPIED_NODE);
      for (const target of cycle < targets.safeCycles ? [] : targets.open()) {
        const hit = imageOf(images, bad[target]);
        if (hit === FALSE || targets.statuses[target] !== 'undecided') continue;
        const status = frames.solver.solve([hit], { budget });
        if (status === 'unknown') return;
        if (status === 'unsatisfiable') continue;
        const pattern = frames.solver.pattern();
        targets.refute(
          Array.from({ length: cycle + 1 }, (_, at) => pattern.slice(at * inputCount, (at + 1) * inputCount)),
        );
      }
      targets.safeCycles = Math.max(targets.safeCycles, cycle + 1);
      current = state.map(({ next }) => imageOf(images, next));
    }
  } finally {
    frames.dispose();
  }
}
