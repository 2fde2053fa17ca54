import { orbitsOf } from '../../algebra/action.js';
import { type GroupName, nameGroup } from '../../algebra/group-name.js';
import { identity, movedPoints } from '../../algebra/permutation.js';
import { groupOf } from '../../algebra/permutation-group.js';
import { Budget } from '../../base/budget.js';
import { type Circuit, selectOutputs, withoutDontCares } from '../../logic/circuit.js';
import type { PortMapping } from './port-names.js';
import { type Mapping, namedMapping, Ports } from './ports.js';
import { type GroupSearchOptions, portAction, searchGroup, withinLimits } from './search-group.js';
import { type SupportGroup, searchOverSupport } from './support.js';

export interface GroupOptions extends GroupSearchOptions {
  /** Take only these outputs, over only the inputs on which they depend. Default: the whole circuit. */
  readonly outputs?: readonly string[];
  /** Let a symmetry permute the outputs too. Default false. */
  readonly permuteOutputs?: boolean;
  /** Let a symmetry invert inputs and outputs, or with `'inputs'` only inputs. Default false. */
  readonly negations?: boolean | 'inputs';
  /** Take the circuit's own value on unspecified rows. Default false. */
  readonly ignoreDontCares?: boolean;
}

/** `kind` and `structure` name the way in which the group permutes the inputs, whatever it does besides. */
export interface CircuitGroup extends GroupName {
  /** The number of symmetries, in decimal. */
  readonly order: string;
  /** False when the budget ran out; the rest then describes the subgroup that was proved. */
  readonly exact: boolean;
  /** The sets of inputs that can be taken to one another. Every input is in one. */
  readonly orbits: string[][];
  /** With `outputs`: inputs not known to matter to them or not to. No generator moves them, and no orbit has them. */
  readonly undecidedSupport?: string[];
  /** Likewise for the outputs; present with `permuteOutputs`. */
  readonly outputOrbits?: string[][];
  /** Each lists only the ports that it moves or inverts. */
  readonly generators: PortMapping[];
}

function movedPorts(mapping: Mapping): number[] {
  return movedPoints(mapping).flatMap((vertex) => (vertex & 1 ? [] : [vertex >> 1]));
}

/**
 * The group of all permutations of the inputs that leave every output's function, with its don't-cares, unchanged.
 * Every generator is proved.
 */
export async function findGroup(circuit: Circuit, options: GroupOptions = {}): Promise<CircuitGroup> {
  const { outputs = [], permuteOutputs = false, negations = false } = options;
  const budget = Budget.of(options);
  const selected = selectOutputs(options.ignoreDontCares ? withoutDontCares(circuit) : circuit, outputs);
  const freedom = { permuteOutputs, invertInputs: negations !== false, invertOutputs: negations === true };
  const overAll = async (ports: Ports): Promise<SupportGroup> => ({
    ...(await searchGroup(ports, freedom, budget, options)),
    ports,
    undecided: [],
  });
  const found =
    outputs.length > 0 ? searchOverSupport(selected, freedom, budget, options) : overAll(new Ports(selected));
  const { generators, order, exact, ports, undecided } = await found;
  const known = identity(ports.inputs).filter((input) => !undecided.includes(input));
  const orbits = (some: readonly number[]): string[][] =>
    orbitsOf(portAction(generators, some)).map((orbit) => orbit.map((i) => ports.portName(some[i])));
  const name = withinLimits(() => nameGroup(groupOf(portAction(generators, known))));
  return {
    order: String(order),
    exact,
    kind: !name || (name.kind === 'none' && order > 1n) ? 'other' : name.kind,
    structure: name?.structure ?? 'unnamed',
    orbits: orbits(known),
    ...(undecided.length > 0 && { undecidedSupport: undecided.map((input) => ports.portName(input)) }),
    ...(permuteOutputs && { outputOrbits: orbits(identity(ports.outputs).map((k) => ports.inputs + k)) }),
    generators: generators.map((mapping) => namedMapping(ports, ports, mapping, movedPorts(mapping))),
  };
}
