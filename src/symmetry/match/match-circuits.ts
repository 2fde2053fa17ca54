import { identity } from '../../algebra/permutation.js';
import { Budget } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { TRUE } from '../../logic/aig.js';
import { type Circuit, withoutDontCares } from '../../logic/circuit.js';
import { makeAttempts } from '../automorphism/attempts.js';
import { Checker } from '../automorphism/checker.js';
import { Descent } from '../automorphism/descent.js';
import { Evidence, type Mismatch } from '../automorphism/evidence.js';
import { AUTOMORPHISM_PARAMETERS } from '../automorphism/parameters.js';
import { type Freedom, namedMapping, Ports } from '../automorphism/ports.js';
import type { GroupSearchOptions } from '../automorphism/search-group.js';
import { type Job, limitsOf, shareWork } from '../automorphism/share-work.js';
import { Stabilisers } from '../automorphism/stabilisers.js';
import { matchByName, unpairedNames } from './by-name.js';
import type { Match } from './result.js';

export interface MatchOptions extends GroupSearchOptions {
  /** Pair the ports by name, rather than search for a pairing. Default false. */
  readonly byName?: boolean;
  /** Let the pairing invert inputs and outputs. Default false. */
  readonly negations?: boolean;
  /** Take each circuit's own value on unspecified rows. Default false. */
  readonly ignoreDontCares?: boolean;
}

function portCounts({ inputs, outputs }: Circuit): string {
  return `${counted(inputs.length, 'input')} and ${counted(outputs.length, 'output')}`;
}

function hasDontCares(...circuits: readonly Circuit[]): boolean {
  return circuits.some(({ outputs }) => outputs.some(({ care }) => care !== TRUE));
}

/** Names an output if one is unmatched, since that is where a user would start to look. */
function mismatchReason(ports: Ports, { unmatched }: Mismatch): string {
  const vertex = unmatched.find((candidate) => candidate >= ports.outputVertex(0)) ?? unmatched[0];
  const kind = vertex < ports.outputVertex(0) ? 'input' : 'output';
  return `no ${kind} of the second circuit is left that behaves as ${kind} ${ports.portName(vertex >> 1)} does`;
}

async function searchForMapping(
  a: Circuit,
  b: Circuit,
  freedom: Freedom,
  budget: Budget,
  { seed, parameters }: GroupSearchOptions,
): Promise<Match> {
  const [from, to] = [new Ports(a), new Ports(b)];
  const evidence = new Evidence([from, to], freedom, budget, { ...AUTOMORPHISM_PARAMETERS, ...parameters });
  const [left, right] = evidence.sides;
  const first = { side: left, checker: new Checker(left, left, evidence.counterexamples, seed) };
  const mappings = new Checker(left, right, evidence.counterexamples, seed);
  const outcome = await makeAttempts({ evidence, first, budget }, async (attempt) => {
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
  const partial = hasDontCares(a, b);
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
  const { negations = false, seed } = options;
  const freedom = { permuteOutputs: true, invertInputs: negations, invertOutputs: negations };
  const hasNames = unpairedNames(a, b).length === 0;
  let found: Match | undefined;
  let named: Match | undefined;
  let searched: Match | undefined;
  // The search counts an unspecified row as a third value, so its no does not rule out the pairing by name.
  const namesMayDiffer = hasNames && hasDontCares(a, b);
  const settled = (): boolean => found !== undefined || (searched?.verdict === 'different' && !namesMayDiffer);
  const job =
    (ask: (budget: Budget) => Promise<Match>): Job =>
    async (budget) => {
      if (settled()) return true;
      const match = await ask(budget);
      if (match.verdict === 'equivalent') found = match;
      return match.verdict !== 'undecided';
    };
  const byName = job(async (budget) => (named = await matchByName(a, b, { ...limitsOf(budget), seed })));
  // While the inputs' phases are open, parity logic looks the same from every port.
  const upright = job((budget) => searchForMapping(a, b, { ...freedom, invertInputs: false }, budget, options));
  const search = job(async (budget) => (searched = await searchForMapping(a, b, freedom, budget, options)));
  await shareWork([...(hasNames ? [byName] : []), ...(negations ? [upright] : []), search], Budget.of(options));
  if (found) return found;
  if (searched && (searched.verdict !== 'different' || !namesMayDiffer || named?.verdict === 'different'))
    return searched;
  return { verdict: 'undecided', reason: 'time ran out before the pairing by name was proved or refuted' };
}
