import { Budget } from '../../base/budget.js';
import type { Circuit } from '../../logic/circuit.js';
import { limitsOf } from '../automorphism/share-work.js';
import { type MatchOptions, matchCircuits } from './match-circuits.js';
import type { CutDesign } from './registers.js';
import type { Match } from './result.js';
import { XChoices } from './x-choices.js';

/** Each choice adds a copy of the logic that the x's reach, so there is a bound on both. */
const MAX_CHOICES = 256;
const MAX_NODES: number = 2 ** 23;

/** The name in `design` of an output of `first`. */
function ownName(design: CutDesign, first: CutDesign, output: string): string {
  const register = first.registers.find(({ pinNames }) => pinNames.d === output);
  return design.registers.find(({ name }) => name === register?.name)?.pinNames.d ?? output;
}

/**
 * Matches two designs by name, on the rows where no choice of their assigned x's changes an output. `view` gives the
 * circuit to compare, with a design's `specified` for its don't-cares.
 */
export async function matchWithX(
  designs: readonly CutDesign[],
  view: (design: CutDesign) => Circuit,
  options: MatchOptions,
): Promise<Match> {
  const budget = Budget.of(options);
  const compare = ([a, b]: readonly Circuit[]): Promise<Match> =>
    matchCircuits(a, b, { ...options, ...limitsOf(budget), byName: true, negations: false });
  const simulated = designs.map(view);
  const found = await compare(simulated);
  // A difference where three-valued simulation gives both a value is one whatever the x's are.
  if (found.verdict !== 'equivalent') return found;
  const choices = designs.map(({ unknowns }) => unknowns && new XChoices(unknowns.lowered, unknowns.nets, budget));
  const cares = simulated.map(({ outputs }) => new Map(outputs.map(({ name, care }) => [name, care])));
  for (let added = 0; added < MAX_CHOICES && simulated.every(({ aig }) => aig.size < MAX_NODES); added++) {
    const circuits = designs.map((design, side) =>
      view({ ...design, specified: new Map([...design.specified, ...(choices[side]?.specified ?? [])]) }),
    );
    const changed = circuits.flatMap(({ outputs }, side) => outputs.filter((o) => o.care !== cares[side].get(o.name)));
    const unproved = new Set(changed.map(({ name }) => name));
    if (unproved.size === 0) return found;
    const match = await compare(
      circuits.map((c) => ({ ...c, outputs: c.outputs.filter((o) => unproved.has(o.name)) })),
    );
    if (match.verdict !== 'different') return match.verdict === 'equivalent' ? found : match;
    const { counterexample = {}, output = '' } = match;
    const statuses = designs.map((design, side) => {
      const pattern = design.circuit.inputs.map((name) => counterexample[name]);
      return choices[side]?.widen(ownName(design, designs[0], output), pattern) ?? 'unsatisfiable';
    });
    if (statuses.every((status) => status === 'unsatisfiable')) return match;
    if (budget.spent) break;
  }
  return { verdict: 'undecided', reason: 'they differ only where an x reaches an output, and it may not matter there' };
}
