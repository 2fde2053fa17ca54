import { popcount } from '../../../base/bits.js';
import type { Budget } from '../../../base/budget.js';
import type { Aig } from '../../aig.js';
import { type Cone, ConeWalker } from '../../cone.js';
import { exhaustiveBlocks, exhaustiveWork, sharedEvaluator } from '../../tabulate.js';
import type { Engine } from '../engine.js';
import type { Goals } from '../goals.js';
import { refuteFrom } from './simulation.js';

/** The most that `exhaustiveBlocks` takes. */
const MAX_INPUTS = 36;
const WORK_PER_WALKED_NODE = 0.05;

/** Some roots, with the inputs and the number of nodes under them, or a bound on that number. */
interface Group {
  readonly roots: number[];
  readonly support: ReadonlySet<number>;
  nodes: number;
}

/** For each node, two words in which input i sets bit i modulo 64; their ones are a lower bound on its support. */
function supportSketches({ fanin0, fanin1, size }: Aig): Int32Array {
  const sketches = new Int32Array(2 * size);
  for (let node = 1; node < size; node++) {
    const a = fanin0[node] & ~1;
    const b = fanin1[node];
    if (a < 0) sketches[2 * node + ((b >> 5) & 1)] = 1 << b;
    else {
      sketches[2 * node] = sketches[a] | sketches[b & ~1];
      sketches[2 * node + 1] = sketches[a + 1] | sketches[b | 1];
    }
  }
  return sketches;
}

/**
 * All the open roots, if the budget can pay for them together. Otherwise, with `split`, those that it could pay for
 * alone, each in a group whose support holds its own.
 */
function affordableGroups(goals: Goals, maxInputs: number, budget: Budget, split: boolean): Group[] {
  const { aig } = goals;
  const cones = new ConeWalker(aig);
  const fits = (inputs: number, nodes: number): boolean =>
    inputs <= maxInputs && exhaustiveWork(inputs, nodes) <= budget.workLeft;
  const groupOf = (roots: number[]): Group => {
    const nodes = cones.nodes(roots.map((root) => goals.roots[root]));
    budget.charge(nodes.length * WORK_PER_WALKED_NODE);
    return { roots, support: new Set(cones.inputsAmong(nodes)), nodes: nodes.length };
  };
  const whole = groupOf(goals.open());
  if (fits(whole.support.size, whole.nodes)) return [whole];
  if (!split) return [];
  const sketches = supportSketches(aig);
  budget.charge((aig.size * WORK_PER_WALKED_NODE) / 4);
  const leastInputs = (root: number): number =>
    popcount(sketches[goals.roots[root] & ~1]) + popcount(sketches[goals.roots[root] | 1]);
  const hopeful = whole.roots.filter((root) => fits(leastInputs(root), 4 * leastInputs(root)));
  const groups: Group[] = [];
  const sorting = budget.part(budget.workLeft / 8);
  for (const root of hopeful.sort((a, b) => leastInputs(b) - leastInputs(a))) {
    if (sorting.spent) break;
    const own = groupOf([root]);
    if (!fits(own.support.size, own.nodes)) continue;
    const inputs = [...own.support];
    const host = groups.findLast(({ support }) => inputs.every((input) => support.has(input)));
    budget.charge(groups.length * WORK_PER_WALKED_NODE);
    if (host && fits(host.support.size, Math.min(whole.nodes, host.nodes + own.nodes))) {
      host.roots.push(root);
      host.nodes += own.nodes;
    } else groups.push(own);
  }
  return groups.reverse();
}

function exhaust(cone: Cone, roots: readonly number[], goals: Goals, budget: Budget): void {
  const simd = sharedEvaluator();
  const words = 2 ** (cone.aig.inputs.length - 5);
  for (const first of exhaustiveBlocks(cone.aig, simd)) {
    budget.charge(simd.work);
    refuteFrom(simd, cone, roots, goals);
    if (goals.settled || (first + simd.words < words && budget.spent)) return;
  }
  for (const root of roots) if (goals.isOpen(root)) goals.prove(root);
}

/** Evaluates a root on every pattern of its own support, with SIMD. The first round leaves wide miters to the fraig. */
export const exhaustiveEngine: Engine = {
  name: 'exhaustive',
  share: (round) => (round === 0 ? 0.5 : 4),
  run(goals, { budget, round, parameters }): void {
    const maxInputs = Math.min(MAX_INPUTS, parameters.exhaustiveInputs);
    for (const { roots } of affordableGroups(goals, maxInputs, budget, round > 0)) {
      if (goals.settled || budget.spent) return;
      exhaust(goals.cone(roots), roots, goals, budget);
    }
  },
};
