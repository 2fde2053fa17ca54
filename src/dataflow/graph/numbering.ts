import { IntList } from '../../base/int-list.js';
import type { NodeRef } from '../runtime/machine.js';
import { consumersOf, type Graph, type Node } from './graph.js';

/** The nodes of all blocks in one sequence, with their destinations. A destination is `2 * node + input`. */
export class Numbering {
  readonly nodes: Node[] = [];
  readonly refs: NodeRef[] = [];
  /** The number of each block's first node. */
  readonly bases: number[] = [];
  /** Output o of node n goes to `destinations` from `starts[2n + o]` up to `starts[2n + o + 1]`. */
  readonly starts: Int32Array;
  readonly destinations: Int32Array;

  constructor(graph: Graph) {
    const starts = new IntList();
    const destinations = new IntList();
    for (const [number, block] of graph.blocks.entries()) {
      const base = this.nodes.length;
      this.bases.push(base);
      for (const [node, outputs] of consumersOf(block).entries()) {
        this.nodes.push(block.nodes[node]);
        this.refs.push({ block: number, node });
        for (const consumers of outputs) {
          starts.push(destinations.length);
          for (const consumer of consumers) destinations.push(2 * (base + consumer.node) + consumer.input);
        }
      }
    }
    starts.push(destinations.length);
    this.starts = starts.view();
    this.destinations = destinations.view();
  }
}
