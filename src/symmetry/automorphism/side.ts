import { BddStore } from './bdd-store.js';
import { Partition } from './partition.js';
import type { Freedom, Ports } from './ports.js';
import type { Refiner } from './refiner.js';
import { SupportStore } from './support-probe.js';

/** One circuit, and what is known about its function. */
export class Side {
  readonly bdds: BddStore;
  readonly pairs: SupportStore;
  /** The cells before any vertex is singled out. They only ever split. */
  readonly root: Partition;
  /** Replaced whenever more is known. */
  refiner: Refiner | undefined;

  constructor(
    readonly ports: Ports,
    freedom: Freedom,
  ) {
    this.bdds = new BddStore(ports);
    this.pairs = new SupportStore(ports);
    this.root = Partition.initial(ports, freedom);
  }

  refine(partition: Partition): Partition {
    this.refiner?.refine(partition);
    return partition;
  }

  supportOf(output: number): (readonly number[])[] | undefined {
    const bdds = this.bdds.outputs[output];
    if (!bdds) return this.pairs.supports[output];
    return [[...new Set([...bdds.one.support, ...(bdds.zero?.support ?? [])])]];
  }

  outputs(): number[] {
    return Array.from(this.ports.circuit.outputs.keys());
  }

  /** The outputs that might still tell something: those that share a cell, or are wired to an input that does. */
  unsettledOutputs(): number[] {
    const { ports, root } = this;
    const wired = new Set(ports.outputsReaching((input) => !root.isAlone(2 * input)));
    return this.outputs().filter((output) => wired.has(output) || !root.isAlone(ports.outputVertex(output)));
  }

  colourOf(output: number): number {
    const vertex = this.ports.outputVertex(output);
    return Math.min(this.root.colours[vertex], this.root.colours[vertex + 1]);
  }
}
