import { orbitsOf } from '../../algebra/action.js';
import { type GroupName, nameGroup } from '../../algebra/group-name.js';
import { movedPoints } from '../../algebra/permutation.js';
import { groupOf } from '../../algebra/permutation-group.js';
import { Budget, type SearchOptions } from '../../base/budget.js';
import { type Circuit, selectOutputs, withoutDontCares } from '../../logic/circuit.js';
import { type Mapping, namedMapping, type PortMapping, Subject } from '../search/subject.js';
import { portAction, searchGroup, withinLimits } from './search-group.js';
import { overSupport } from './support.js';

export interface GroupOptions extends SearchOptions {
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
  /** False when time ran out; the rest then describes the subgroup that was proved. */
  readonly exact: boolean;
  /** The sets of inputs that can be taken to one another. Every input is in one. */
  readonly orbits: string[][];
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
  const { outputs = [], permuteOutputs = false, negations = false, seed } = options;
  const budget = Budget.ofSeconds(options.timeout);
  const selected = selectOutputs(options.ignoreDontCares ? withoutDontCares(circuit) : circuit, outputs);
  const scope = outputs.length > 0 ? await overSupport(selected, budget, seed) : { circuit: selected, exact: true };
  const subject = new Subject(scope.circuit);
  const freedom = { permuteOutputs, invertInputs: negations !== false, invertOutputs: negations === true };
  const { generators, order, exact } = await searchGroup(subject, freedom, budget, options);
  const orbits = (first: number, count: number): string[][] =>
    orbitsOf(portAction(generators, first, count)).map((orbit) => orbit.map((i) => subject.portName(first + i)));
  const name = withinLimits(() => nameGroup(groupOf(portAction(generators, 0, subject.inputs))));
  return {
    order: String(order),
    exact: exact && scope.exact,
    kind: !name || (name.kind === 'none' && order > 1n) ? 'other' : name.kind,
    structure: name?.structure ?? 'unnamed',
    orbits: orbits(0, subject.inputs),
    ...(permuteOutputs && { outputOrbits: orbits(subject.inputs, subject.outputs) }),
    generators: generators.map((mapping) => namedMapping(subject, subject, mapping, movedPorts(mapping))),
  };
}
