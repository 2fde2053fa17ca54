import { LANES } from '../assembly.js';
import { Engine } from '../engine.js';
import { Harness } from '../harness.js';
import type { WaveKernel } from './waves.js';

const TRIAL_BLOCKS = 2;
/** The operations that a step spends on moving the bit of one port between a block's row and its pin. */
const PORT_COST = 8;

/**
 * Whether waves take fewer operations than a step for each cycle would. They take more where nearly all of a circuit
 * is one loop that never forgets, as in a cellular automaton. A short random run tells; it counts and does not time,
 * so the choice is the same on every machine.
 */
export function outrunsSteps(kernel: WaveKernel): boolean {
  const { effort, size, layout } = kernel;
  if (effort === undefined) return true;
  const { memory, code } = new Engine(kernel);
  new Harness(layout, memory, { seed: 1 }, code.block).run(0, TRIAL_BLOCKS);
  const perCycle = new Uint32Array(memory.buffer, effort)[0] / (TRIAL_BLOCKS * LANES);
  return perCycle <= size + PORT_COST * (layout.inputs.count + layout.results.count);
}
