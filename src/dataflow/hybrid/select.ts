import type { Graph } from '../graph/graph.js';
import { LoopSlot, parameterSlot } from '../quanta/layout.js';
import { calleeOf, type Plan } from '../quanta/plan.js';
import { Opcode } from './instructions.js';

/** The instruction for a node, and its argument. A load may take over the node that forms its `address`. */
export function select(
  graph: Graph,
  { block, inPlace }: Plan,
  number: number,
  address: number | undefined,
): { opcode: Opcode; n?: number } {
  const node = block.nodes[number];
  switch (node.op) {
    case 'compute':
    case 'allocate':
      return { opcode: Opcode.compute, n: node.operator };
    case 'fetch':
    case 'take': {
      const indexing = block.nodes[address ?? number];
      const opcode = node.op === 'fetch' ? Opcode.loadFrameIndex : Opcode.takeFrameIndex;
      return { opcode, n: indexing.op === 'compute' ? indexing.operator : -1 };
    }
    case 'store':
    case 'put':
    case 'admit':
    case 'link':
      return { opcode: Opcode[node.op] };
    case 'open':
      return { opcode: Opcode.getContext, n: node.block ?? -1 };
    case 'send':
      return { opcode: Opcode.moveRemote, n: parameterSlot(node.index, graph.blocks[calleeOf(block, number) ?? -1]) };
    case 'constant':
      return { opcode: Opcode.moveRemote, n: LoopSlot.constants + node.index };
    case 'return':
      return { opcode: Opcode.moveRemote, n: node.index };
    case 'next':
      return inPlace ? { opcode: Opcode.move } : { opcode: Opcode.moveRemote, n: parameterSlot(node.index, block) };
    default:
      return { opcode: Opcode.move };
  }
}
