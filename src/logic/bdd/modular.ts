// A function as a polynomial: its signal probability when each input is true with a probability of its own.
// Probabilities are taken modulo a prime, so one pass over a BDD weighs every row, however rare, without rounding.
import type { Bdd } from './bdd.js';
import { bottomUp } from './inspect.js';
import type { Edge } from './node-store.js';

/** The largest prime below 2^26, so that a product of two residues is exact in a double. */
export const PRIME: number = 2 ** 26 - 5;
export const HALF: number = (PRIME + 1) / 2;

/** The residue nearest zero. */
export function reduce(value: number): number {
  return value - Math.floor(value * (1 / PRIME) + 0.5) * PRIME;
}

/** The residue from 0 up to the prime. */
export function canonical(value: number): number {
  const residue = reduce(value);
  return residue < 0 ? residue + PRIME : residue;
}

/** By Fermat's little theorem; 0 for 0. */
export function inverse(value: number): number {
  let result = 1;
  for (let power = value, exponent = PRIME - 2; exponent > 0; exponent >>= 1, power = reduce(power * power)) {
    if (exponent & 1) result = reduce(result * power);
  }
  return result;
}

/** Scratch for one evaluation: the value of each edge, and the coefficient with which it enters a root's. */
let edgeValues: Float64Array = new Float64Array(0);
let edgeWeights: Float64Array = edgeValues;

/**
 * Some functions of a BDD, frozen, so that the BDD can be changed or dropped. A value counts false as 1 and true as -1,
 * which makes inversion negation: a signal probability p has the value 1 - 2p.
 */
export class ModularBdd {
  /** The inputs on which the functions depend, ascending. */
  readonly support: readonly number[];
  /** For each node, children first, after the constant: its input, its low edge and its high edge. */
  private readonly nodes: Int32Array;
  private readonly roots: Int32Array;

  /** `inputs` holds the input that each variable stands for; by default, its own number. */
  constructor(bdd: Bdd, roots: readonly Edge[], inputs?: ArrayLike<number>) {
    const sorted = bottomUp(bdd, roots);
    const places = new Int32Array(sorted.reduce((most, node) => Math.max(most, node), 0) + 1);
    const placed = (edge: Edge): Edge => 2 * places[edge >> 1] + (edge & 1);
    const support: number[] = [];
    this.nodes = new Int32Array(3 * (sorted.length + 1));
    for (let place = 1; place <= sorted.length; place++) {
      const edge = 2 * sorted[place - 1];
      const input = inputs ? inputs[bdd.top(edge)] : bdd.top(edge);
      if (input !== support.at(-1)) support.push(input);
      places[edge >> 1] = place;
      this.nodes[3 * place] = input;
      this.nodes[3 * place + 1] = placed(bdd.low(edge));
      this.nodes[3 * place + 2] = placed(bdd.high(edge));
    }
    this.roots = Int32Array.from(roots, placed);
    this.support = support.sort((a, b) => a - b);
  }

  get size(): number {
    return this.nodes.length / 3;
  }

  /** The value of one root, given a probability for each input. */
  value(probabilities: ArrayLike<number>, root: number = 0): number {
    return this.evaluate(probabilities)[this.roots[root]];
  }

  /** The value of every root. */
  values(probabilities: ArrayLike<number>): Float64Array {
    const edges = this.evaluate(probabilities);
    return Float64Array.from(this.roots, (edge) => edges[edge]);
  }

  /** Returns a root's value, and sets `slopes`, over the support, to its derivative by each input's probability. */
  differentiate(probabilities: ArrayLike<number>, slopes: Float64Array, root: number = 0): number {
    const { nodes, size } = this;
    const edges = this.evaluate(probabilities);
    const weights = edgeWeights.fill(0, 0, 2 * size);
    for (const input of this.support) slopes[input] = 0;
    weights[this.roots[root]] = 1;
    for (let node = size - 1; node > 0; node--) {
      const input = nodes[3 * node];
      const low = nodes[3 * node + 1];
      const high = nodes[3 * node + 2];
      const weight = reduce(weights[2 * node] - weights[2 * node + 1]);
      const upper = reduce(weight * probabilities[input]);
      slopes[input] += reduce(weight * (edges[high] - edges[low]));
      weights[high] += upper;
      weights[low] += weight - upper;
    }
    return edges[this.roots[root]];
  }

  private evaluate(probabilities: ArrayLike<number>): Float64Array {
    const { nodes, size } = this;
    if (edgeValues.length < 2 * size)
      [edgeValues, edgeWeights] = [new Float64Array(4 * size), new Float64Array(4 * size)];
    const edges = edgeValues;
    edges[0] = 1;
    edges[1] = -1;
    for (let node = 1; node < size; node++) {
      const low = edges[nodes[3 * node + 1]];
      const value = reduce(low + probabilities[nodes[3 * node]] * (edges[nodes[3 * node + 2]] - low));
      edges[2 * node] = value;
      edges[2 * node + 1] = -value;
    }
    return edges;
  }
}
