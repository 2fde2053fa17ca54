import type { Block } from '../graph/graph.js';

/** The words that a loop's frame starts with. Its constants follow them. */
export enum LoopSlot {
  /** The manager's record of this run of the loop. */
  record = 1,
  /** The frame of the following iteration. */
  next,
  constants,
}

/** The slot of a parameter. Without a block, that of any procedure. */
export function parameterSlot(index: number, block?: Block): number {
  return (block?.loop ? LoopSlot.constants + block.constants.length : 1) + index;
}

/** Gives out the slots of a block's frame. The results of one call lie side by side. */
export class Layout {
  size: number;
  private readonly slots: Map<number, number> = new Map();

  constructor(block: Block) {
    this.size = parameterSlot(0, block);
    for (const param of block.params) this.slotOf(param);
    for (const [node, { op }] of block.nodes.entries()) if (op === 'receive') this.slotOf(node);
  }

  /** The slot of a node's value. Numbers past the block's nodes name whatever else the code keeps. */
  slotOf(value: number): number {
    const slot = this.slots.get(value) ?? this.size++;
    this.slots.set(value, slot);
    return slot;
  }
}
