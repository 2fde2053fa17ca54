import type { SearchOptions } from '../../base/budget.js';
import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { counted } from '../../base/text.js';
import { type Circuit, selectOutputs } from '../../logic/circuit.js';
import { evaluate } from '../../logic/evaluate.js';
import { decideMiter } from '../../logic/prove/equivalence.js';
import { circuitMiter, type Miter } from '../../logic/prove/miter.js';
import { spellImage } from '../automorphism/port-names.js';
import type { Match } from './result.js';

const NAMES_SHOWN = 5;

function outputNames({ outputs }: Circuit): string[] {
  return outputs.map(({ name }) => name);
}

function without(names: readonly string[], others: readonly string[]): string[] {
  const known = new Set(others);
  return names.filter((name) => !known.has(name));
}

/** A message for each kind of port that one circuit has and the other lacks. */
export function unpairedNames(a: Circuit, b: Circuit): Diagnostic[] {
  const lacking = (kind: string, owner: string, names: readonly string[], others: readonly string[]): Diagnostic[] => {
    const missing = without(names, others);
    if (missing.length === 0) return [];
    const shown = missing.slice(0, NAMES_SHOWN).join(', ') + (missing.length > NAMES_SHOWN ? ', …' : '');
    // Every name of one letter is a single slip away from every other.
    const near = missing[0].length > 1 ? didYouMean(missing[0], without(others, names)) : undefined;
    const hint = near ?? 'match the circuits without regard to names instead';
    return [{ message: `${counted(missing.length, kind)} only in the ${owner} circuit: ${shown}`, hint }];
  };
  return [
    ...lacking('input', 'first', a.inputs, b.inputs),
    ...lacking('input', 'second', b.inputs, a.inputs),
    ...lacking('output', 'first', outputNames(a), outputNames(b)),
    ...lacking('output', 'second', outputNames(b), outputNames(a)),
  ];
}

function miterByName(a: Circuit, b: Circuit): Miter {
  const positions = new Map(a.inputs.map((name, position) => [name, position]));
  const partners = b.inputs.map((name) => positions.get(name) ?? 0);
  return circuitMiter(a, selectOutputs(b, outputNames(a)), 'skip', partners);
}

/** Pairs ports of the same name. A row counts only where both circuits specify it. */
export async function matchByName(a: Circuit, b: Circuit, options: SearchOptions): Promise<Match> {
  const problems = unpairedNames(a, b);
  if (problems.length > 0) throw new GatefoldError(problems);
  const result = await decideMiter(miterByName(a, b), options);
  if (result.verdict === 'different') {
    const { name, literal } = a.outputs[result.output];
    const [value] = evaluate(a.aig, [literal], result.pattern);
    return {
      verdict: 'different',
      reason: `output ${name} is ${value} in the first circuit and ${1 - value} in the second`,
      counterexample: Object.fromEntries(a.inputs.map((input, position) => [input, result.pattern[position]])),
      output: name,
      values: { a: value, b: 1 - value },
    };
  }
  if (result.verdict === 'undecided') return { verdict: 'undecided', reason: 'time ran out before a proof was found' };
  const unchanged = (names: readonly string[]): Record<string, string> =>
    Object.fromEntries(names.map((name) => [name, spellImage(name)]));
  return { verdict: 'equivalent', inputs: unchanged(a.inputs), outputs: unchanged(outputNames(a)) };
}
