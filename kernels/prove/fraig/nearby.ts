// Finds a node's candidates by structure. Nodes that are rarely true, such as those of a long carry chain, all look
// like the constant; but one that a rewriting left equal to this node is built from the same few nodes as it is.
import { nodes } from '../graph';
import { tick } from '../host';
import { List, Records } from '../memory';

const MAX_BELOW = 24;
const MAX_BESIDE = 160;
/** The walk does not go up through a node with more fanouts than this. */
const MAX_FANOUTS = 24;

@unmanaged
class Visit {
  stamp: i32;
}

/** The node and the nearest part of its cone, and then the nodes that are built from those, nearest first. */
export const nearby = new List<i32>();
const visits = new Records<Visit>();
let stamp = 0;

/** Fills `nearby` with the node and the nearest part of its cone. */
export function walkBelow(root: i32): void {
  visits.reserve(nodes.length);
  stamp++;
  nearby.length = 0;
  reach(root);
  for (let next = 0; next < nearby.length && nearby.length < MAX_BELOW; next++) {
    const node = nodes[nearby[next]];
    if (node.fanin0 < 0) continue;
    reach(node.fanin0 >> 1);
    reach(node.fanin1 >> 1);
  }
  tick(nearby.length);
}

/** Goes on from `walkBelow`, through fanouts. */
export function walkBeside(): void {
  for (let next = 1; next < nearby.length && nearby.length < MAX_BESIDE; next++) {
    const node = nodes[nearby[next]];
    if (node.fanouts > MAX_FANOUTS) continue;
    for (
      let edge = node.firstEdge;
      edge !== 0;
      edge = edge & 1 ? nodes[edge >> 1].nextEdge1 : nodes[edge >> 1].nextEdge0
    ) {
      reach(edge >> 1);
    }
  }
  tick(2 * nearby.length);
}

export function isNearby(node: i32): bool {
  return visits[node].stamp === stamp;
}

function reach(node: i32): void {
  if (isNearby(node)) return;
  visits[node].stamp = stamp;
  nearby.push(node);
}
