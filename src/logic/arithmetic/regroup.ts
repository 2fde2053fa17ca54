import type { Budget } from '../../base/budget.js';
import { type Aig, FALSE, type Literal, not, TRUE } from '../aig.js';
import type { ArithmeticParameters } from './parameters.js';

/** A graph in which some nodes have tables over counts. */
interface Tabled {
  readonly aig: Aig;
  and(x: Literal, y: Literal): Literal;
  classesOf(literal: Literal): (readonly number[])[] | undefined;
}

/** The gates between a node and the nearest nodes that have tables, ascending. */
interface Patch {
  readonly gates: readonly number[];
  readonly leaves: readonly number[];
}

/** Only a patch with a leaf that counts this many inputs is likely to be part of a counter. */
const LEAST_CLASS = 6;

function patchUnder(graph: Tabled, root: number, limits: ArithmeticParameters): Patch | undefined {
  const { fanin0, fanin1 } = graph.aig;
  const [gates, leaves] = [new Set([root]), new Set<number>()];
  for (const gate of gates) {
    for (const fanin of [fanin0[gate], fanin1[gate]]) (graph.classesOf(fanin) ? leaves : gates).add(fanin >> 1);
    if (gates.size > limits.regroupGates || leaves.size > limits.regroupLeaves) return undefined;
  }
  return { gates: [...gates].sort((a, b) => a - b), leaves: [...leaves] };
}

/** The leaves that share inputs, directly or through others, with the one that has the most classes. */
function crowdedGroup(graph: Tabled, leaves: readonly number[]): number[] {
  const classes = leaves.map((leaf) => graph.classesOf(2 * leaf) ?? []);
  if (!classes.some((own) => own.some(({ length }) => length >= LEAST_CLASS))) return [];
  const group = new Set([classes.reduce((most, own, i) => (own.length > classes[most].length ? i : most), 0)]);
  for (const member of group) {
    const inputs = new Set(classes[member].flat());
    for (const [i, own] of classes.entries())
      if (own.some((members) => members.some((x) => inputs.has(x)))) group.add(i);
  }
  return [...group].map((i) => leaves[i]);
}

/**
 * Another way to a table for a node that has none. Optimisation can mix the gates of two adders before either has
 * finished its sum, and the table would then have an axis for each of four counts. Splitting into cases on one adder's
 * signals, and joining the cases that leave the same function of the other's, finishes each sum on its own.
 */
export function regrouped(
  graph: Tabled,
  root: Literal,
  limits: ArithmeticParameters,
  budget: Budget,
): Literal | undefined {
  const patch = budget.spent ? undefined : patchUnder(graph, root >> 1, limits);
  budget.charge(patch ? patch.gates.length : 2);
  const group = patch ? crowdedGroup(graph, patch.leaves) : [];
  if (!patch || group.length === 0 || group.length === patch.leaves.length) return undefined;
  const or = (x: Literal, y: Literal): Literal => not(graph.and(not(x), not(y)));
  const values = new Map(patch.leaves.map((leaf) => [leaf, 2 * leaf]));
  const imageOf = (literal: Literal): Literal => (values.get(literal >> 1) ?? FALSE) ^ (literal & 1);
  /** For each function that is left, where it is the one. */
  const cases = new Map<Literal, Literal>();
  const split = (depth: number, condition: Literal): boolean => {
    if (condition === FALSE) return true;
    if (!graph.classesOf(condition)) return false;
    if (depth < group.length) {
      return [FALSE, TRUE].every((value) => {
        values.set(group[depth], value);
        return split(depth + 1, graph.and(condition, (2 * group[depth]) ^ not(value)));
      });
    }
    for (const gate of patch.gates) {
      values.set(gate, graph.and(imageOf(graph.aig.fanin0[gate]), imageOf(graph.aig.fanin1[gate])));
    }
    budget.charge(patch.gates.length / 2);
    const rest = imageOf(root);
    cases.set(rest, or(cases.get(rest) ?? FALSE, condition));
    return graph.classesOf(rest) !== undefined;
  };
  if (!split(0, TRUE)) return undefined;
  const whole = [...cases].reduce((sum, [rest, condition]) => or(sum, graph.and(condition, rest)), FALSE);
  return graph.classesOf(whole) ? whole : undefined;
}
