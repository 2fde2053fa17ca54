import type { Graph } from '../graph/graph.js';
import { Layout } from '../quanta/layout.js';
import type { Plan } from '../quanta/plan.js';
import { inRegister, type Op, type Operand, type Register } from './instructions.js';
import type { Label, Line } from './link.js';
import { statement } from './statements.js';
import { Synchronisation } from './synchronisation.js';

/** The code of one block as it grows, with what its threads and its handlers must agree on. */
export class BlockWriter {
  readonly lines: Line[] = [];
  readonly layout: Layout;
  readonly sync: Synchronisation;
  /** The node to which the statements now being written belong. */
  node: number;

  constructor(
    readonly graph: Graph,
    readonly plan: Plan,
    readonly number: number,
    /** Whether closures call it, which reach its parameters through a table. */
    readonly isClosure: boolean,
  ) {
    this.layout = new Layout(plan.block);
    this.sync = new Synchronisation(plan);
    this.node = plan.block.nodes.length - 1;
  }

  /** As in the paper, the labels of threads end in D, and those of handlers in S. */
  label(part: string, block: number = this.number): Label {
    return { label: `${this.graph.blocks[block].name}.${block}.${part}` };
  }

  /** The handler that takes a value when it comes. */
  inlet(value: number, block: number = this.number): Label {
    return this.label(`v${value}_S`, block);
  }

  /** A slot of the current frame. Values past the block's nodes are counters: each thread's, and then the frame's. */
  slot(base: Register, value: number): Operand {
    return inRegister(base, this.layout.slotOf(value));
  }

  emit(op: Op, operands: readonly (Operand | Label)[] = [], details: { n?: number; comment?: string } = {}): void {
    const origin = { span: this.plan.block.nodes[this.node].span, node: { block: this.number, node: this.node } };
    this.lines.push(statement(op, operands, { ...details, origin, shapes: this.graph.shapes }));
  }
}
