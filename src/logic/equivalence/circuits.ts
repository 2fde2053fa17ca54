import { Budget, type SearchOptions } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { Aig, type Literal } from '../aig.js';
import type { Circuit } from '../circuit.js';
import { ConeWalker } from '../cone.js';
import { evaluate } from '../evaluate.js';
import { proveFalse } from './prove.js';

export interface EquivalenceOptions extends Pick<SearchOptions, 'timeout' | 'seed'> {
  /**
   * With `skip`, the default, a row counts only where both circuits specify it.
   * With `same`, the two must also leave the same rows unspecified.
   */
  readonly dontCares?: 'skip' | 'same';
}

export type Equivalence =
  | { readonly verdict: 'equivalent' | 'undecided' }
  | {
      readonly verdict: 'different';
      /** The position of the first output that differs on `pattern`, which holds a 0 or 1 for each input. */
      readonly output: number;
      readonly pattern: readonly number[];
    };

/** Proves that two circuits compute the same functions, or finds where they differ. Ports pair off by position. */
export async function checkEquivalence(a: Circuit, b: Circuit, options: EquivalenceOptions = {}): Promise<Equivalence> {
  if (a.inputs.length !== b.inputs.length || a.outputs.length !== b.outputs.length) {
    throw new GatefoldError(`${describePorts(a)}, but ${describePorts(b)}`);
  }
  const aig = new Aig(a.aig.size + b.aig.size);
  const inputs = a.inputs.map(() => aig.addInput());
  const [left, right] = [a, b].map((circuit) => {
    const roots = circuit.outputs.flatMap(({ literal, care }) => [literal, care]);
    return new ConeWalker(circuit.aig).copy(roots, aig, (position) => inputs[position]);
  });
  const differences = a.outputs.map((_, k): Literal => {
    const [leftCare, rightCare] = [left[2 * k + 1], right[2 * k + 1]];
    const clash = aig.and(aig.xor(left[2 * k], right[2 * k]), aig.and(leftCare, rightCare));
    return options.dontCares === 'same' ? aig.or(clash, aig.xor(leftCare, rightCare)) : clash;
  });
  const proof = await proveFalse(aig, differences, { budget: Budget.ofSeconds(options.timeout), seed: options.seed });
  if (proof.status !== 'refuted') return { verdict: proof.status === 'proved' ? 'equivalent' : 'undecided' };
  const output = evaluate(aig, differences, proof.pattern).indexOf(1);
  return { verdict: 'different', output, pattern: Array.from(proof.pattern) };
}

function describePorts({ name, inputs, outputs }: Circuit): string {
  return `${name} has ${counted(inputs.length, 'input')} and ${counted(outputs.length, 'output')}`;
}
