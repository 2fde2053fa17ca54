// Take the multilinear polynomial P that agrees with a function on 0 and 1. A set S of variables is a bound set,
// f = g(h(S), rest), exactly when P = A(rest) + h(S)·B(rest). Then for each k outside S, the ratio
// P_ik / (P_i·P_k) of partial derivatives is the same for every i in S. This file evaluates those ratios at one
// random point, modulo a prime. Every bound set passes the test at any point; any other set passes only by bad luck.
import type { Random } from '../../base/random.js';
import type { Layers } from '../../logic/bdd/layers.js';
import { canonical, inverse, PRIME, reduce } from '../../logic/bdd/modular.js';

const WORK_PER_NODE = 0.01;

/** A symmetric matrix with a row for each variable of the support, from the root down. */
export interface Interactions {
  readonly variables: readonly number[];
  readonly ratios: Int32Array;
}

/** A diagram's nodes, numbered level by level, with the constant last. Truth values are 1 and -1, so NOT negates. */
interface Levelled {
  /** The nodes of row r are those from `starts[r]` up to `starts[r + 1]`. */
  readonly starts: readonly number[];
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** -1 where the high edge is inverted, else 1. */
  readonly sign: Int8Array;
}

/** One pass over the diagram for each variable. Undefined if the point was unlucky in an obvious way. */
export function interactionsOf(layers: Layers, random: Random): Interactions | undefined {
  const { bdd } = layers;
  const levels = layers.supportLevels();
  const count = levels.length;
  const diagram = levelled(layers, levels);
  const point = levels.map(() => reduce(random.below(PRIME)));
  const weights = pathWeights(diagram, point);
  const values = new Float64Array(weights.length).fill(1);
  const slopes = new Float64Array(weights.length);
  const inverses: number[] = [];
  for (let row = count - 1; row >= 0; row--) {
    inverses[row] = inverse(evaluateRow(diagram, row, point[row], weights, values));
    if (inverses[row] === 0) return undefined;
  }
  const ratios = new Int32Array(count * count);
  for (let k = count - 1; k > 0; k--) {
    bdd.checkBudget(diagram.starts[k + 1] * WORK_PER_NODE);
    slopes.fill(0, diagram.starts[k + 1], diagram.starts[k + 2]);
    for (let node = diagram.starts[k]; node < diagram.starts[k + 1]; node++) {
      slopes[node] = reduce(diagram.sign[node] * values[diagram.high[node]] - values[diagram.low[node]]);
    }
    for (let i = k - 1; i >= 0; i--) {
      const mixed = evaluateRow(diagram, i, point[i], weights, slopes);
      const ratio = canonical(reduce(mixed * inverses[i]) * inverses[k]);
      ratios[i * count + k] = ratios[k * count + i] = ratio;
    }
  }
  return { variables: levels.map((level) => bdd.variableAt[level]), ratios };
}

/** Fills in a row's values from its children's, and returns the root's derivative by the row's variable. */
function evaluateRow(diagram: Levelled, row: number, x: number, weights: Float64Array, values: Float64Array): number {
  const { starts, low, high, sign } = diagram;
  let derivative = 0;
  for (let node = starts[row], end = starts[row + 1]; node < end; node++) {
    const difference = sign[node] * values[high[node]] - values[low[node]];
    values[node] = reduce(values[low[node]] + x * difference);
    derivative = reduce(derivative + weights[node] * difference);
  }
  return derivative;
}

/** The coefficient with which each node's value enters the root's. */
function pathWeights({ starts, low, high, sign }: Levelled, point: readonly number[]): Float64Array {
  const weights = new Float64Array(low.length + 1);
  weights[0] = 1;
  for (const [row, x] of point.entries()) {
    for (let node = starts[row]; node < starts[row + 1]; node++) {
      weights[low[node]] = reduce(weights[low[node]] + (1 - x) * weights[node]);
      weights[high[node]] = reduce(weights[high[node]] + sign[node] * x * weights[node]);
    }
  }
  return weights;
}

function levelled(layers: Layers, levels: readonly number[]): Levelled {
  const { bdd, children, states } = layers;
  const count = layers.size - 1;
  const numbers = new Int32Array(layers.size).fill(count);
  const starts = [0];
  for (const [row, level] of levels.entries()) {
    for (let i = 0; i < states[level].length; i++) numbers[states[level][i]] = starts[row] + i;
    starts.push(starts[row] + states[level].length);
  }
  starts.push(count + 1);
  const [low, high, sign] = [new Int32Array(count), new Int32Array(count), new Int8Array(count)];
  for (let state = 0; state < layers.size; state++) {
    const node = numbers[state];
    if (node === count) continue;
    low[node] = numbers[children[2 * state]];
    high[node] = numbers[children[2 * state + 1]];
    sign[node] = bdd.high(layers.value(state)) & 1 ? -1 : 1;
  }
  return { starts, low, high, sign };
}
