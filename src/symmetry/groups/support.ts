import { fromCycles } from '../../algebra/permutation.js';
import type { Budget } from '../../base/budget.js';
import type { Circuit } from '../../logic/circuit.js';
import { withInputs } from '../../logic/rewire.js';
import { Checker } from '../search/checker.js';
import { Side } from '../search/side.js';
import { Subject } from '../search/subject.js';

/**
 * Drops the inputs on which no output depends: those whose inversion is a symmetry. An input about which time ran out
 * is kept, and makes the answer inexact.
 */
export async function overSupport(
  whole: Circuit,
  budget: Budget,
  seed: number | undefined,
): Promise<{ readonly circuit: Circuit; readonly exact: boolean }> {
  const { cones, roots } = new Subject(whole);
  const wired = new Subject(withInputs(whole, Array.from(cones.support(roots))));
  const side = new Side(wired, { permuteOutputs: false, invertInputs: true, invertOutputs: false });
  const checker = new Checker(side, side, [], seed);
  const kept: number[] = [];
  let exact = true;
  for (let input = 0; input < wired.inputs; input++) {
    const inversion = fromCycles(wired.vertices, [[2 * input, 2 * input + 1]]);
    const verdict = budget.spent ? 'undecided' : await checker.check(inversion, budget, budget.secondsLeft / 4);
    if (verdict !== 'proved') kept.push(input);
    if (verdict === 'undecided') exact = false;
  }
  return { circuit: withInputs(wired.circuit, kept), exact };
}
