import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { Runner, Stimulus, wordOf } from '../runner.js';
import type { Targets } from '../targets.js';

const FIRST_CYCLES = 8;
/** A run keeps its inputs, in at most this many words. */
const MAX_KEPT_WORDS: number = 2 ** 23;
const MAX_CYCLES: number = 2 ** 16;

/** Random runs from the initial state, each batch longer than the last. They only refute. */
export function runRandomly(targets: Targets, budget: Budget, random: Random): void {
  const { system } = targets;
  const { inputCount } = system;
  const runner = new Runner(system, budget);
  const longest = Math.min(MAX_CYCLES, MAX_KEPT_WORDS / (inputCount + 1));
  let open = targets.open();
  for (let cycles = FIRST_CYCLES; open.length > 0 && !budget.spent; cycles = Math.min(longest, 1.5 * cycles)) {
    const stimulus = new Stimulus(inputCount, random);
    const history: Int32Array[] = [];
    runner.restart();
    while (history.length < cycles && open.length > 0 && !budget.spent) {
      stimulus.fill(runner.inputs);
      history.push(runner.inputs.slice());
      runner.evaluate();
      for (const target of open) {
        const lanes = wordOf(runner.values, system.bad[target]);
        if (lanes === 0 || targets.statuses[target] !== 'undecided') continue;
        const lane = 31 - Math.clz32(lanes);
        targets.refute(history.map((words) => Uint8Array.from(words, (word) => (word >>> lane) & 1)));
        open = targets.open();
      }
      runner.advance();
    }
  }
}
