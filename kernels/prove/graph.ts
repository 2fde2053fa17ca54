// The kernel's copy of the caller's and-inverter graph, with the same node numbers and literals.
import { Records } from './memory';

@unmanaged
export class Node {
  /** As in `Aig`: -1 and the input's position for an input, and -1 twice for the constant. */
  fanin0: i32;
  fanin1: i32;
  fanouts: i32;
  /** Its fanouts as a linked list, newest first and ending in 0. Edge 2n + k is fanin k of node n. */
  firstEdge: i32;
  nextEdge0: i32;
  nextEdge1: i32;
  /** Its variable in the solver; 0 while it has none. */
  variable: i32;
  /** The value for the solver to try first, once: 0, 1, or -1 for no wish. */
  phase: i32;
}

export const nodes = new Records<Node>();

export function addNode(fanin0: i32, fanin1: i32): void {
  const node = nodes.add();
  node.fanin0 = fanin0;
  node.fanin1 = fanin1;
  node.fanouts = node.firstEdge = 0;
  node.variable = 0;
  node.phase = -1;
  if (fanin0 < 0) return;
  node.nextEdge0 = relink(fanin0, 2 * nodes.length - 2, 1);
  node.nextEdge1 = relink(fanin1, 2 * nodes.length - 1, 1);
}

/** Gives a fanin a new first edge and so many more fanouts, and returns its old first edge. */
function relink(fanin: i32, edge: i32, more: i32): i32 {
  const node = nodes[fanin >> 1];
  const old = node.firstEdge;
  node.firstEdge = edge;
  node.fanouts += more;
  return old;
}

/** Returns how many of the dropped nodes had variables. Those stay in the solver, and still define the old gates. */
export function truncateGraph(size: i32): i32 {
  let dropped = 0;
  while (nodes.length > size) {
    const node = nodes[--nodes.length];
    if (node.variable !== 0) dropped++;
    if (node.fanin0 < 0) continue;
    relink(node.fanin0, node.nextEdge0, -1);
    relink(node.fanin1, node.nextEdge1, -1);
  }
  return dropped;
}
