import type { Block, Graph } from '../graph/graph.js';
import { partitionBlock } from './dependence-sets.js';
import { calleeOf, type Method, type Plan } from './plan.js';
import { startNextEarly } from './spreading.js';

/** The tasks of one kind that send parameters, each with its quantum. */
function senders({ block, quanta }: Plan, op: 'send' | 'next'): { node: number; index: number; quantum: number }[] {
  return quanta.flatMap(({ id, items }) =>
    items.flatMap(({ node }) => {
      const action = block.nodes[node];
      return action.op === op ? [{ node, index: action.index, quantum: id }] : [];
    }),
  );
}

/**
 * Loop variables come together if one quantum sends their first values and one sends their next values.
 * Splitting a group can split a quantum, so this goes on until nothing changes.
 */
function partitionLoop(block: Block, firstSenders: readonly number[]): Plan {
  // Variables that came together would hold each iteration back until the slowest of them was known.
  if (block.loop?.spread) return startNextEarly(partitionBlock(block, block.params));
  for (let groups = firstSenders; ; ) {
    const plan = partitionBlock(block, groups);
    const keys: string[] = [];
    for (const { index, quantum } of senders(plan, 'next')) keys[index] = `${groups[index]} ${quantum}`;
    const count = new Set(keys).size;
    if (count === new Set(groups).size) {
      const waits = block.nodes.some((node) => ['fetch', 'take', 'receive'].includes(node.op) || 'awaits' in node);
      return count === 1 && !waits ? partitionBlock(block, groups, true) : plan;
    }
    groups = keys.map((key) => keys.indexOf(key));
  }
}

/** Partitions every block into scheduling quanta. A loop comes after the one block that opens it. */
export function partition({ blocks }: Graph, method: Method = 'dependence-sets'): Plan[] {
  if (method !== 'dependence-sets') return blocks.map((block) => partitionBlock(block, block.params, false, method));
  const firstSenders = blocks.map((): number[] => []);
  return blocks.map((block, number) => {
    const plan = block.loop ? partitionLoop(block, firstSenders[number]) : partitionBlock(block, block.params);
    for (const { node, index, quantum } of senders(plan, 'send')) {
      const callee = calleeOf(block, node);
      if (callee !== undefined) firstSenders[callee][index] = quantum;
    }
    return plan;
  });
}
