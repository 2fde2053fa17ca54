// The kernel's copy of the caller's and-inverter graph, with the same node numbers and literals.
import { Records } from './memory';

@unmanaged
export class Node {
  /** As in `Aig`: -1 and the input's position for an input, and -1 twice for the constant. */
  fanin0: i32;
  fanin1: i32;
  fanouts: i32;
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
  node.fanouts = 0;
  node.variable = 0;
  node.phase = -1;
  if (fanin0 < 0) return;
  nodes[fanin0 >> 1].fanouts++;
  nodes[fanin1 >> 1].fanouts++;
}

/** Variables of the dropped nodes stay in the solver, where they still define the old gates and so do no harm. */
export function truncateGraph(size: i32): void {
  while (nodes.length > size) {
    const node = nodes[--nodes.length];
    if (node.fanin0 < 0) continue;
    nodes[node.fanin0 >> 1].fanouts--;
    nodes[node.fanin1 >> 1].fanouts--;
  }
}
