import { fromCycles, identity } from '../../algebra/permutation.js';
import type { Budget } from '../../base/budget.js';
import type { Circuit } from '../../logic/circuit.js';
import { withInputs } from '../../logic/rewire.js';
import { Checker } from './checker.js';
import { AUTOMORPHISM_PARAMETERS } from './parameters.js';
import { type Freedom, Ports } from './ports.js';
import { type FoundGroup, type GroupSearchOptions, searchGroup } from './search-group.js';
import { Side } from './side.js';

/** A group on the inputs that are not proved to be unused. */
export interface SupportGroup extends FoundGroup {
  readonly ports: Ports;
  /** The inputs that may or may not matter. The group leaves them in place, and is not exact if there are any. */
  readonly undecided: readonly number[];
}

/** While some inputs are undecided, a search for the group gets this many times the work of one proof. */
const PROOFS_PER_SEARCH = 4;

/**
 * The group over the inputs on which some output depends: those whose inversion is no symmetry. An undecided input
 * must stay in the circuit, but may not move: if it does not matter after all, it is no part of the answer.
 */
export async function searchOverSupport(
  whole: Circuit,
  freedom: Freedom,
  budget: Budget,
  options: GroupSearchOptions,
): Promise<SupportGroup> {
  const { proofWork, proofGrowth, quickProofShare } = { ...AUTOMORPHISM_PARAMETERS, ...options.parameters };
  const { cones, roots } = new Ports(whole);
  const wired = new Ports(withInputs(whole, Array.from(cones.support(roots))));
  const side = new Side(wired, { permuteOutputs: false, invertInputs: true, invertOutputs: false });
  const checker = new Checker(side, side, [], options.seed);
  const unused = new Set<number>();
  let open = identity(wired.inputs);
  const decide = async (work: number): Promise<void> => {
    const left: number[] = [];
    for (const input of open) {
      const inversion = fromCycles(wired.vertices, [[2 * input, 2 * input + 1]]);
      const verdict = budget.spent ? 'undecided' : await checker.check(inversion, { budget, work });
      if (verdict === 'proved') unused.add(input);
      if (verdict === 'undecided') left.push(input);
    }
    open = left;
  };
  await decide(0);
  let best: SupportGroup | undefined;
  for (
    let work = quickProofShare * proofWork;
    !best || (best.undecided.length > 0 && !budget.spent);
    work *= proofGrowth
  ) {
    await decide(work);
    const kept = identity(wired.inputs).filter((input) => !unused.has(input));
    const ports = new Ports(withInputs(wired.circuit, kept));
    const undecided = open.map((input) => kept.indexOf(input));
    const part = open.length > 0 ? budget.part(PROOFS_PER_SEARCH * work * open.length) : budget;
    const found = await searchGroup(ports, { ...freedom, fixedInputs: undecided }, part, options);
    const exact = found.exact && open.length === 0;
    if (!best || exact || found.order >= best.order) best = { ...found, exact, ports, undecided };
  }
  return best;
}
