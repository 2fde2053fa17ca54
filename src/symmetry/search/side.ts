import { DiagramStore } from './diagram-store.js';
import { Partition } from './partition.js';
import type { Refiner } from './refiner.js';
import type { Freedom, Subject } from './subject.js';
import { SupportStore } from './support-probe.js';

/** One circuit, and what is known about its function. */
export class Side {
  readonly diagrams: DiagramStore;
  readonly pairs: SupportStore;
  /** The cells before any vertex is singled out. They only ever split. */
  readonly root: Partition;
  /** Replaced whenever more is known. */
  refiner: Refiner | undefined;

  constructor(
    readonly subject: Subject,
    freedom: Freedom,
  ) {
    this.diagrams = new DiagramStore(subject);
    this.pairs = new SupportStore(subject);
    this.root = Partition.initial(subject, freedom);
  }

  refine(partition: Partition): Partition {
    this.refiner?.refine(partition);
    return partition;
  }

  supportOf(output: number): (readonly number[])[] | undefined {
    const diagrams = this.diagrams.outputs[output];
    if (!diagrams) return this.pairs.supports[output];
    return [[...new Set([...diagrams.one.support, ...(diagrams.zero?.support ?? [])])]];
  }

  outputs(): number[] {
    return Array.from(this.subject.circuit.outputs.keys());
  }

  /** The outputs that might still tell something: those that share a cell, or are wired to an input that does. */
  unsettledOutputs(): number[] {
    const { subject, root } = this;
    const wired = new Set(subject.outputsReaching((input) => !root.isAlone(2 * input)));
    return this.outputs().filter((output) => wired.has(output) || !root.isAlone(subject.outputVertex(output)));
  }

  colourOf(output: number): number {
    const vertex = this.subject.outputVertex(output);
    return Math.min(this.root.colours[vertex], this.root.colours[vertex + 1]);
  }
}
