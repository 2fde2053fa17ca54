import { Budget, type SearchOptions } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import type { Circuit } from '../circuit.js';
import { circuitMiter, type DontCares, type Miter } from './miter.js';
import type { ProofParameters } from './parameters.js';
import { proveMiter } from './portfolio.js';

export interface EquivalenceOptions extends SearchOptions {
  /**
   * With `skip`, the default, a row counts only where both circuits specify it.
   * With `same`, the two must also leave the same rows unspecified.
   */
  readonly dontCares?: DontCares;
  readonly parameters?: Partial<ProofParameters>;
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
  return decideMiter(circuitMiter(a, b, options.dontCares), options);
}

/** The verdict on the two circuits of a miter. */
export async function decideMiter(miter: Miter, options: EquivalenceOptions): Promise<Equivalence> {
  const { seed, parameters, onProgress } = options;
  const proof = await proveMiter(miter, { budget: Budget.of(options), seed, parameters, onProgress });
  if (proof.status !== 'refuted') return { verdict: proof.status === 'proved' ? 'equivalent' : 'undecided' };
  const output = proof.roots.findIndex(({ status }) => status === 'refuted');
  return { verdict: 'different', output, pattern: Array.from(proof.pattern) };
}

function describePorts({ name, inputs, outputs }: Circuit): string {
  return `${name} has ${counted(inputs.length, 'input')} and ${counted(outputs.length, 'output')}`;
}
