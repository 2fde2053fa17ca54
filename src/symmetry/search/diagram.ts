// A function as a polynomial: the chance that it is true when each input is true with a chance of its own. Chances
// are taken modulo a prime, so one pass over a decision diagram weighs every row, however rare, without rounding.
import type { Bdd } from '../../logic/bdd/bdd.js';
import { bddSupport, bottomUp } from '../../logic/bdd/inspect.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import { mix } from './hash.js';

/** Products of two residues stay exact in a double. */
const PRIME: number = 2 ** 26 - 5;
const HALF: number = (PRIME + 1) / 2;

/** A residue near zero; `canonical` makes it unique. */
function reduce(value: number): number {
  return value - Math.floor(value * (1 / PRIME) + 0.5) * PRIME;
}

export function canonical(value: number): number {
  const residue = reduce(value);
  return residue < 0 ? residue + PRIME : residue;
}

/** A chance for an input, from labels for it and its inverse. Exchanging the labels gives the opposite chance. */
export function chanceOf(label: number, inverseLabel: number): number {
  return reduce(HALF + (mix(label, 1) >> 6) - (mix(inverseLabel, 1) >> 6));
}

let values: Float64Array = new Float64Array(0);
let shares: Float64Array = values;

/** A decision diagram, frozen. Its value counts false as 1 and true as -1, so that inversion is negation. */
export class Diagram {
  /** The circuit's inputs on which the function depends. */
  readonly support: readonly number[];
  /** For each node, children first, after the constant: its input, its low edge and its high edge. */
  private readonly nodes: Int32Array;
  private readonly root: Edge;

  /** `inputs` holds the circuit's input for each variable. */
  constructor(bdd: Bdd, root: Edge, inputs: ArrayLike<number>) {
    const sorted = bottomUp(bdd, [root]);
    const places = new Int32Array(sorted.reduce((most, node) => Math.max(most, node), 0) + 1);
    const placed = (edge: Edge): Edge => 2 * places[edge >> 1] + (edge & 1);
    this.nodes = new Int32Array(3 * (sorted.length + 1));
    for (let place = 1; place <= sorted.length; place++) {
      const edge = 2 * sorted[place - 1];
      places[edge >> 1] = place;
      this.nodes[3 * place] = inputs[bdd.top(edge)];
      this.nodes[3 * place + 1] = placed(bdd.low(edge));
      this.nodes[3 * place + 2] = placed(bdd.high(edge));
    }
    this.root = placed(root);
    this.support = bddSupport(bdd, [root]).map((variable) => inputs[variable]);
  }

  get size(): number {
    return this.nodes.length / 3;
  }

  value(chances: Float64Array): number {
    const { nodes, size } = this;
    if (values.length < 2 * size) [values, shares] = [new Float64Array(4 * size), new Float64Array(4 * size)];
    const edges = values;
    edges[0] = 1;
    edges[1] = -1;
    for (let node = 1; node < size; node++) {
      const low = edges[nodes[3 * node + 1]];
      const value = reduce(low + chances[nodes[3 * node]] * (edges[nodes[3 * node + 2]] - low));
      edges[2 * node] = value;
      edges[2 * node + 1] = -value;
    }
    return edges[this.root];
  }

  /** Returns the value, and sets `slopes`, over the support, to its derivative by each input's chance. */
  differentiate(chances: Float64Array, slopes: Float64Array): number {
    const value = this.value(chances);
    const { nodes, size } = this;
    const edges = values;
    const reach = shares.fill(0, 0, 2 * size);
    for (const input of this.support) slopes[input] = 0;
    reach[this.root] = 1;
    for (let node = size - 1; node > 0; node--) {
      const input = nodes[3 * node];
      const low = nodes[3 * node + 1];
      const high = nodes[3 * node + 2];
      const share = reduce(reach[2 * node] - reach[2 * node + 1]);
      const upper = reduce(share * chances[input]);
      slopes[input] += reduce(share * (edges[high] - edges[low]));
      reach[high] += upper;
      reach[low] += share - upper;
    }
    return value;
  }
}
