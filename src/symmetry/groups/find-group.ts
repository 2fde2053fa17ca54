import { orbitsOf } from '../../algebra/action.js';
import { type GroupName, nameGroup } from '../../algebra/group-name.js';
import { identity, movedPoints, type Permutation } from '../../algebra/permutation.js';
import { PermutationGroup } from '../../algebra/permutation-group.js';
import { Budget, type SearchOptions } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { type Circuit, selectOutputs, withoutDontCares } from '../../logic/circuit.js';
import { Checker } from '../search/checker.js';
import { escalate } from '../search/escalate.js';
import { Evidence } from '../search/evidence.js';
import { type Mapping, namedMapping, type PortMapping, Subject } from '../search/subject.js';
import { climb, type Generated } from './stabilisers.js';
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

/** The result of `work`, or nothing if a group in it is beyond the limits of Schreier–Sims. */
function withinLimits<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GatefoldError) return undefined;
    throw error;
  }
}

/** The group of the symmetries that an unfinished search did prove, or of as many as its order can be found for. */
function provedSubgroup(vertices: number, proved: readonly Mapping[]): Generated {
  const order = withinLimits(() => new PermutationGroup(vertices, proved).order);
  return order ? { generators: proved, order } : provedSubgroup(vertices, proved.slice(0, proved.length >> 1));
}

function describe(
  subject: Subject,
  { generators, order }: Generated,
  withOutputs: boolean,
): Omit<CircuitGroup, 'exact'> {
  const onPorts = (first: number, degree: number): Permutation[] =>
    generators.map((mapping) => identity(degree).map((i) => (mapping[2 * (first + i)] >> 1) - first));
  const orbits = (first: number, degree: number): string[][] =>
    orbitsOf({ degree, generators: onPorts(first, degree) }).map((set) => set.map((i) => subject.portName(first + i)));
  const { inputs, outputs } = subject;
  const name = withinLimits(() => nameGroup(new PermutationGroup(inputs, onPorts(0, inputs))));
  const movedPorts = (mapping: Mapping): number[] => movedPoints(mapping).flatMap((v) => (v & 1 ? [] : [v >> 1]));
  return {
    order: String(order),
    kind: !name || (name.kind === 'none' && order > 1n) ? 'other' : name.kind,
    structure: name?.structure ?? 'unnamed',
    orbits: orbits(0, inputs),
    ...(withOutputs ? { outputOrbits: orbits(inputs, outputs) } : {}),
    generators: generators.map((mapping) => namedMapping(subject, subject, mapping, movedPorts(mapping))),
  };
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
  const evidence = new Evidence([subject], freedom, budget);
  const [side] = evidence.sides;
  const checker = new Checker(side, side, evidence.counterexamples, seed);
  const outcome = await escalate({ evidence, symmetries: checker, mappings: checker, budget }, (attempt) =>
    climb(attempt, subject.vertices, options.onProgress),
  );
  const finished = outcome.status === 'finished';
  const generated = finished ? outcome.result : provedSubgroup(subject.vertices, checker.proved);
  const { order, ...rest } = describe(subject, generated, permuteOutputs);
  return { order, exact: finished && scope.exact, ...rest };
}
