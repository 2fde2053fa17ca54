import { identity } from '../../algebra/permutation.js';
import { Budget, type SearchOptions } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { TRUE } from '../../logic/aig.js';
import { type Circuit, withoutDontCares } from '../../logic/circuit.js';
import { Checker } from '../search/checker.js';
import { Descent } from '../search/descent.js';
import { escalate } from '../search/escalate.js';
import { Evidence, type Mismatch } from '../search/evidence.js';
import { Stabilisers } from '../search/stabilisers.js';
import { type Freedom, namedMapping, Subject } from '../search/subject.js';
import { matchByName, unpairedNames } from './by-name.js';
import type { Match } from './result.js';

export interface MatchOptions extends SearchOptions {
  /** Pair the ports by name, rather than search for a pairing. Default false. */
  readonly byName?: boolean;
  /** Let the pairing invert inputs and outputs. Default false. */
  readonly negations?: boolean;
  /** Take each circuit's own value on unspecified rows. Default false. */
  readonly ignoreDontCares?: boolean;
}

/** An easier question whose yes would settle the matter gets this part of the time, and at most `SHORTCUT_SECONDS`. */
const SHORTCUT_SHARE = 0.25;
const SHORTCUT_SECONDS = 15;

function portCounts({ inputs, outputs }: Circuit): string {
  return `${counted(inputs.length, 'input')} and ${counted(outputs.length, 'output')}`;
}

/** Names an output if one is unmatched, since that is where a user would start to look. */
function mismatchReason(subject: Subject, { unmatched }: Mismatch): string {
  const vertex = unmatched.find((candidate) => candidate >= subject.outputVertex(0)) ?? unmatched[0];
  const kind = vertex < subject.outputVertex(0) ? 'input' : 'output';
  return `no ${kind} of the second circuit is left that behaves as ${kind} ${subject.portName(vertex >> 1)} does`;
}

async function searchForMapping(
  a: Circuit,
  b: Circuit,
  freedom: Freedom,
  budget: Budget,
  seed?: number,
): Promise<Match> {
  const [from, to] = [new Subject(a), new Subject(b)];
  const evidence = new Evidence([from, to], freedom, budget);
  const [left, right] = evidence.sides;
  const first = { side: left, checker: new Checker(left, left, evidence.counterexamples, seed) };
  const mappings = new Checker(left, right, evidence.counterexamples, seed);
  const outcome = await escalate({ evidence, first, budget }, async (attempt) => {
    const symmetries = new Stabilisers(attempt);
    const descent = new Descent(attempt, { side: right, checker: mappings }, (depth) => symmetries.orbitSize(depth));
    const mapping = await descent.from(right.root, 0);
    return mapping || attempt.doubts === 0 ? { mapping } : undefined;
  });
  if (outcome.status === 'undecided') {
    const reason =
      mappings.undecided.size > 0
        ? 'a likely pairing of the ports was found, but time ran out before it was proved'
        : 'time ran out before a pairing of the ports was found';
    return { verdict: 'undecided', reason };
  }
  const mapping = outcome.status === 'finished' ? outcome.result.mapping : undefined;
  if (mapping) return { verdict: 'equivalent', ...namedMapping(from, to, mapping, identity(from.vertices / 2)) };
  const reason =
    outcome.status === 'mismatch' ? mismatchReason(from, outcome) : 'every pairing of the ports is refuted';
  const partial = [a, b].some(({ outputs }) => outputs.some(({ care }) => care !== TRUE));
  return { verdict: 'different', reason: partial ? `${reason}, counting an unspecified row as a third value` : reason };
}

/**
 * Decides whether two circuits compute the same functions once their ports are paired, and gives the proved pairing.
 * Where the names allow, the pairing by name is tried first; and pairings that invert no input come before the rest.
 */
export async function matchCircuits(first: Circuit, second: Circuit, options: MatchOptions = {}): Promise<Match> {
  const [a, b] = [first, second].map((circuit) => (options.ignoreDontCares ? withoutDontCares(circuit) : circuit));
  if (options.byName && options.negations) {
    throw new GatefoldError('ports that are paired by name cannot also be inverted', {
      hint: 'ask for one of the two',
    });
  }
  if (options.byName) return matchByName(a, b, options);
  if (portCounts(a) !== portCounts(b)) {
    return {
      verdict: 'different',
      reason: `the first circuit has ${portCounts(a)}, but the second has ${portCounts(b)}`,
    };
  }
  const budget = Budget.ofSeconds(options.timeout);
  const shortcutSeconds = (): number => Math.min(SHORTCUT_SECONDS, SHORTCUT_SHARE * budget.secondsLeft);
  if (unpairedNames(a, b).length === 0) {
    const named = await matchByName(a, b, { ...options, timeout: shortcutSeconds() });
    if (named.verdict === 'equivalent') return named;
  }
  const { negations = false, seed } = options;
  const freedom = { permuteOutputs: true, invertInputs: negations, invertOutputs: negations };
  if (negations) {
    // While the inputs' phases are open, parity logic looks the same from every port.
    const upright = await searchForMapping(
      a,
      b,
      { ...freedom, invertInputs: false },
      budget.atMost(shortcutSeconds()),
      seed,
    );
    if (upright.verdict === 'equivalent') return upright;
  }
  return searchForMapping(a, b, freedom, budget, seed);
}
