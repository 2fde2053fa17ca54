import { IntList, withCapacity } from '../base/int-list.js';
import { Aig, type Literal } from './aig.js';

/** The logic under some literals, as a graph of its own: the constant, then the inputs, then the AND nodes. */
export interface Cone {
  readonly aig: Aig;
  /** For each input of the cone, its position among the inputs of the whole graph; ascending. */
  readonly support: Int32Array;
  /** The given literals, in the cone's numbering. */
  readonly roots: Literal[];
}

/** A cone is large once it has one in this many of the graph's nodes. */
const DENSE_CONE = 16;

/** Walks and copies cones of one graph, each in time that follows the cone's size and not the graph's. */
export class ConeWalker {
  private visited: Int32Array = new Int32Array(0);
  private copies: Int32Array = new Int32Array(0);
  private visit = 0;
  private readonly found: IntList = new IntList();

  constructor(readonly aig: Aig) {}

  /** The inputs and AND nodes under `roots`, ascending. */
  nodes(roots: ArrayLike<Literal>): Int32Array {
    const { fanin0, fanin1, size } = this.aig;
    this.visited = withCapacity(this.visited, this.aig.size);
    const { visited, found } = this;
    const visit = ++this.visit;
    const reach = (node: number): void => {
      if (visited[node] === visit) return;
      visited[node] = visit;
      found.push(node);
    };
    visited[0] = visit;
    found.length = 0;
    for (let i = 0; i < roots.length; i++) reach(roots[i] >> 1);
    for (let i = 0; i < found.length; i++) {
      if (found.length > size / DENSE_CONE) return this.scan(visit);
      const node = found.data[i];
      if (fanin0[node] < 0) continue;
      reach(fanin0[node] >> 1);
      reach(fanin1[node] >> 1);
    }
    return found.view().slice().sort();
  }

  /** Finishes a walk in one pass down the graph, which for a large cone costs less than searching and sorting. */
  private scan(visit: number): Int32Array {
    const { fanin0, fanin1, size } = this.aig;
    const { visited } = this;
    const nodes = new Int32Array(size);
    let first = size;
    for (let node = size - 1; node > 0; node--) {
      if (visited[node] !== visit) continue;
      nodes[--first] = node;
      if (fanin0[node] >= 0) visited[fanin0[node] >> 1] = visited[fanin1[node] >> 1] = visit;
    }
    return nodes.slice(first);
  }

  /** The positions of the inputs under `roots`, ascending. */
  support(roots: ArrayLike<Literal>): Int32Array {
    return this.inputsAmong(this.nodes(roots));
  }

  /** Rebuilds `roots` in `target`, which may be this graph, with `inputLiteral(i)` standing for input i. */
  copy(roots: ArrayLike<Literal>, target: Aig, inputLiteral: (position: number) => Literal): Literal[] {
    return this.copyNodes(this.nodes(roots), roots, target, inputLiteral);
  }

  extract(roots: ArrayLike<Literal>): Cone {
    const nodes = this.nodes(roots);
    const support = this.inputsAmong(nodes);
    const aig = new Aig(nodes.length + 1);
    for (let i = 0; i < support.length; i++) aig.addInput();
    let next = 0;
    return { aig, support, roots: this.copyNodes(nodes, roots, aig, () => aig.inputs[next++]) };
  }

  /** The positions of the inputs among these nodes. */
  inputsAmong(nodes: Int32Array): Int32Array {
    const { fanin0, fanin1 } = this.aig;
    const inputs = new IntList();
    for (let i = 0; i < nodes.length; i++) if (fanin0[nodes[i]] < 0) inputs.push(fanin1[nodes[i]]);
    return inputs.view();
  }

  /** Like `copy`, for a caller that has the `nodes` of these roots already. */
  copyNodes(
    nodes: Int32Array,
    roots: ArrayLike<Literal>,
    target: Aig,
    inputLiteral: (position: number) => Literal,
  ): Literal[] {
    const { fanin0, fanin1 } = this.aig;
    this.copies = withCapacity(this.copies, this.aig.size);
    const { copies } = this;
    for (let i = 0; i < nodes.length; i++) {
      const a = fanin0[nodes[i]];
      const b = fanin1[nodes[i]];
      copies[nodes[i]] = a < 0 ? inputLiteral(b) : target.and(copies[a >> 1] ^ (a & 1), copies[b >> 1] ^ (b & 1));
    }
    return Array.from(roots, (root) => copies[root >> 1] ^ (root & 1));
  }
}

/** The logic under some literals, in a new graph that has all the inputs of this one. */
export function copyGraph(source: Aig, roots: ArrayLike<Literal>): { aig: Aig; roots: Literal[] } {
  const cones = new ConeWalker(source);
  const nodes = cones.nodes(roots);
  const aig = new Aig(nodes.length + source.inputs.length + 1);
  for (let i = 0; i < source.inputs.length; i++) aig.addInput();
  return { aig, roots: cones.copyNodes(nodes, roots, aig, (position) => aig.inputs[position]) };
}
