import { choicesOf, type Plan, type Task, valuesOf } from '../quanta/plan.js';
import { Operator } from '../runtime/operators.js';

const INDEXING: readonly Operator[] = [Operator.field, Operator.index, Operator.mindex];

/** The address arithmetic that an indexed load does itself. It is listed under the load's node, and under its own. */
export function foldedAddresses({ block, quanta, uses }: Plan): Map<number, Task> {
  const folded = new Map<number, Task>();
  for (const { items } of quanta) {
    const addresses = new Map<number, Task>();
    for (const item of items.filter((candidate) => candidate.kind === 'task')) {
      const node = block.nodes[item.node];
      if (node.op === 'compute' && INDEXING.includes(node.operator) && uses[item.node] === 1)
        addresses.set(item.node, item);
      const address = node.op === 'fetch' || node.op === 'take' ? addresses.get(valuesOf(item.inputs)[0]) : undefined;
      if (address) folded.set(item.node, address).set(address.node, address);
    }
  }
  return folded;
}

/** For each quantum, the replies that it asks for and that nothing is sure to read. Its frame must outlast them. */
export function unreadReplies({ quanta }: Plan): number[][] {
  const read = quanta.map(() => new Set<number>());
  // An arm is made after the quantum that holds it, so going backwards finishes inner regions first.
  for (const quantum of quanta.toReversed()) {
    const sure = read[quantum.region.id];
    for (const { inputs } of quantum.items) for (const value of valuesOf(inputs)) sure.add(value);
    for (const { arms } of choicesOf(quantum)) {
      for (const value of read[arms[0].id]) if (read[arms[1].id].has(value)) sure.add(value);
    }
  }
  return quanta.map(({ requests, region }) => requests.filter((value) => !read[region.id].has(value)));
}
