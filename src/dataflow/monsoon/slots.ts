import type { Arm, Block } from '../graph/graph.js';

/** Sharing takes time that grows with the square of the nodes, so beyond this many each gets a slot of its own. */
const MAX_SHARERS = 1500;

/** A node's place among the conditionals: the side that it is on, for each one around it. */
function sidesOf(arm: Arm | undefined, block: Block): Map<number, boolean> {
  const sides = new Map<number, boolean>();
  for (let inner = arm; inner; inner = block.conditionals[inner.conditional].arm)
    sides.set(inner.conditional, inner.side);
  return sides;
}

/** For each sharer, as a bit set, the sharers that have fired before any token can reach it. */
function doubleDependences(block: Block, sharers: readonly number[]): bigint[] {
  const bits = new Map(sharers.map((node, i) => [node, 1n << BigInt(i)]));
  // The sharers that have fired by the time that a node gives its output.
  const fired: bigint[] = [];
  const before = block.nodes.map((node, number) => {
    const arcs = node.inputs.flatMap((input) => (input.kind === 'arc' ? [input.node] : []));
    // An arc that closes a cycle comes from a later node, and promises nothing.
    const sets = (node.op === 'receive' ? [node.link] : arcs).map((source) => fired[source] ?? 0n);
    const [a = 0n, b = a] = sets;
    fired[number] = (node.op === 'merge' ? a & b : a | b) | (bits.get(number) ?? 0n);
    return a & b;
  });
  return sharers.map((node) => before[node]);
}

/**
 * Numbers the slots of some nodes, given in order, from 0. As in Papadopoulos, §4.7, two share one if both inputs of
 * the later depend on the earlier, or if they lie on opposite sides of a conditional. The colouring is greedy.
 */
export function shareSlots(block: Block, sharers: readonly number[]): number[] {
  if (sharers.length > MAX_SHARERS) return [...sharers.keys()];
  const before = doubleDependences(block, sharers);
  const sides = sharers.map((node) => sidesOf(block.nodes[node].arm, block));
  const opposite = (i: number, j: number): boolean => {
    for (const [conditional, side] of sides[i]) if (sides[j].get(conditional) === !side) return true;
    return false;
  };
  const slots: number[][] = [];
  return sharers.map((_, i) => {
    const fits = (earlier: number): boolean => ((before[i] >> BigInt(earlier)) & 1n) === 1n || opposite(i, earlier);
    let slot = slots.findIndex((tenants) => tenants.every(fits));
    if (slot < 0) slot = slots.push([]) - 1;
    slots[slot].push(i);
    return slot;
  });
}
