import { IntList } from '../../base/int-list.js';

/** The strongly connected components of a graph, each after all those that it reads. */
export interface Components {
  /** The nodes that were reached, component by component; within one, in the order in which the search left them. */
  readonly nodes: Int32Array;
  /** Component c is `nodes` from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: Int32Array;
  readonly componentOf: Int32Array;
}

/** The node that `node` reads at position 0 or 1, or -1. */
export type Reads = (node: number, position: number) => number;

/** Tarjan's algorithm, without recursion, on what `roots` reach. */
export function findComponents(size: number, roots: Iterable<number>, reads: Reads): Components {
  const entered = new Int32Array(size);
  const lowest = new Int32Array(size);
  const position = new Uint8Array(size);
  const componentOf = new Int32Array(size).fill(-1);
  const [path, finished, nodes, starts] = [new IntList(), new IntList(), new IntList(), new IntList()];
  let clock = 0;
  const enter = (node: number): void => {
    entered[node] = lowest[node] = ++clock;
    path.push(node);
  };
  const close = (root: number): void => {
    let first = finished.length;
    while (first > 0 && entered[finished.data[first - 1]] >= entered[root]) first--;
    for (let i = first; i < finished.length; i++) {
      componentOf[finished.data[i]] = starts.length - 1;
      nodes.push(finished.data[i]);
    }
    finished.length = first;
    starts.push(nodes.length);
  };
  starts.push(0);
  for (const root of roots) {
    if (entered[root] === 0) enter(root);
    while (path.length > 0) {
      const node = path.data[path.length - 1];
      if (position[node] === 2) {
        finished.push(path.pop());
        if (lowest[node] === entered[node]) close(node);
        continue;
      }
      const source = reads(node, position[node]);
      if (source >= 0 && entered[source] === 0) enter(source);
      else {
        if (source >= 0 && componentOf[source] < 0) lowest[node] = Math.min(lowest[node], lowest[source]);
        position[node]++;
      }
    }
  }
  return { nodes: nodes.view(), starts: starts.view(), componentOf };
}
