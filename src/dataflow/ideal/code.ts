import { type Action, type Block, type Graph, isDyadic, type Node } from '../graph/graph.js';
import { Numbering } from '../graph/numbering.js';
import { type Class, classOf } from '../runtime/statistics.js';
import { Type } from '../runtime/values.js';

/** Words that every frame of a loop starts with. Its constants follow them, and then the slots. */
export enum LoopWord {
  throttle = 1,
  nextFrame,
  constants,
}

/** Where a node finds the operand that its token does not bring. */
export enum Partner {
  none,
  slot,
  literal,
  constant,
}

/** A node laid out for quick dispatch: every one has the same fields. */
export interface Step {
  readonly op: Action['op'];
  /** Its operator, its index, or the block that it opens, which is -1 for a closure's. */
  readonly argument: number;
  readonly partner: Partner;
  readonly partnerType: Type;
  /** The literal's value, or a place in the frame. */
  readonly partnerValue: number;
  readonly class: Class;
  readonly block: Block;
}

function argumentOf(node: Node): number {
  if ('operator' in node) return node.operator;
  if (node.op === 'open') return node.block ?? -1;
  return 'index' in node ? node.index : 0;
}

/** The graph itself, with one frame slot for each node at which two tokens meet. */
export class IdealCode extends Numbering {
  readonly steps: Step[] = [];
  readonly frameSizes: number[] = [];

  constructor(readonly graph: Graph) {
    super(graph);
    for (const block of graph.blocks) {
      let size = block.loop ? LoopWord.constants + block.constants.length : 1;
      for (const node of block.nodes) {
        const fixed = node.inputs.find(({ kind }) => kind !== 'arc');
        let partner = { partner: Partner.none, partnerType: Type.void, partnerValue: 0 };
        if (isDyadic(node)) partner = { ...partner, partner: Partner.slot, partnerValue: size++ };
        if (fixed?.kind === 'constant') {
          partner = { ...partner, partner: Partner.constant, partnerValue: LoopWord.constants + fixed.index };
        }
        if (fixed?.kind === 'literal') {
          partner = { partner: Partner.literal, partnerType: fixed.literal.type, partnerValue: fixed.literal.value };
        }
        this.steps.push({ op: node.op, argument: argumentOf(node), ...partner, class: classOf(node), block });
      }
      this.frameSizes.push(size);
    }
  }
}
