import { lowestBit } from '../../../base/bits.js';
import type { Random } from '../../../base/random.js';
import type { Cone } from '../../cone.js';
import type { SimdEvaluator } from '../../simd-evaluator.js';
import { sharedEvaluator } from '../../tabulate.js';
import type { Engine } from '../engine.js';
import type { Goals } from '../goals.js';

/** In successive runs, an input takes its rarer value once in 2^k patterns. */
const BIASES: readonly number[] = [1, 2, 1, 3, 1, 4, 1, 6];
const WORDS = 8;
const WORK_PER_RANDOM_WORD = 0.01;

/** Refutes those of these roots that are true on a pattern just evaluated. The evaluator holds their cone. */
export function refuteFrom(simd: SimdEvaluator, cone: Cone, roots: readonly number[], goals: Goals): void {
  for (let k = 0; k < roots.length && !goals.settled; k++) {
    const index = goals.isOpen(roots[k]) ? simd.firstWordWithOne(cone.roots[k]) : -1;
    if (index < 0) continue;
    const bit = lowestBit(simd.word(cone.roots[k], index));
    goals.refute(
      cone.aig.inputs.map((input) => (simd.word(input, index) >>> bit) & 1),
      cone.support,
    );
  }
}

function randomise(simd: SimdEvaluator, cone: Cone, bias: number, random: Random): void {
  const { values, words } = simd;
  for (const input of cone.aig.inputs) {
    for (let i = 0; i < words; i++) {
      let word = -1;
      for (let k = 0; k < bias; k++) word &= random.word();
      values[(input >> 1) * words + i] = word ^ -(i & 1);
    }
  }
}

/** Random patterns, some of them mostly 0 or mostly 1. It only refutes. */
export const simulationEngine: Engine = {
  name: 'simulation',
  share: (round) => (round === 0 ? 0.05 : 0.15),
  run(goals, { budget, random }): void {
    const roots = goals.open();
    const cone = goals.coneOrWhole(roots);
    const simd = sharedEvaluator().load(cone.aig, WORDS);
    for (let run = 0; !goals.settled && (run === 0 || !budget.spent); run++) {
      const bias = BIASES[run % BIASES.length];
      randomise(simd, cone, bias, random);
      simd.run();
      budget.charge(simd.work + (bias * cone.aig.inputs.length + roots.length + 10) * WORDS * WORK_PER_RANDOM_WORD);
      refuteFrom(simd, cone, roots, goals);
    }
  },
};
