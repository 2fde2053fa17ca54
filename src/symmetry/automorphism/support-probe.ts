import type { Budget } from '../../base/budget.js';
import { TRUE } from '../../logic/aig.js';
import { mix } from './hash.js';
import type { Partition, Probe } from './partition.js';
import type { Ports } from './ports.js';
import { limitsOf } from './share-work.js';

/** For each output that is used, some disjoint sets of inputs that any mapping must carry along with it. */
export type InputSets = ReadonlyMap<number, readonly (readonly number[])[]>;

/** What the pair analysis proves about outputs that have no BDD. */
export class SupportStore {
  /** Each output's support, as its one set. */
  readonly supports: (number[][] | undefined)[] = [];
  /** Each output's classes of swappable inputs. With don't-cares they are not unique, and are left out. */
  readonly classes: (number[][] | undefined)[] = [];
  /** For each output, how many inputs are proved to be in its support. */
  readonly leastSizes: number[] = [];

  constructor(private readonly ports: Ports) {}

  async extend(wanted: readonly number[], budget: Budget): Promise<void> {
    if (budget.spent) return;
    const { findSymmetries } = await import('../pairs/find-symmetries.js');
    const { circuit } = this.ports;
    const missing = wanted.filter((output) => !this.supports[output]);
    const inputs = circuit.inputs.map((_, position) => String(position));
    const outputs = missing.map((output) => circuit.outputs[output]);
    const found = await findSymmetries({ ...circuit, inputs, outputs }, { types: ['N'], ...limitsOf(budget) });
    for (const [i, { support, undecidedSupport, classes, undecided }] of found.outputs.entries()) {
      this.leastSizes[missing[i]] = support.length;
      if (!undecidedSupport) this.supports[missing[i]] = [support.map(Number)];
      if (undecided === 0 && outputs[i].care === TRUE) this.classes[missing[i]] = classes.map((set) => set.map(Number));
    }
  }
}

/** Links each output to its sets of inputs, and the members of a set to one another. */
export class SetProbe implements Probe {
  constructor(
    private readonly ports: Ports,
    private readonly sets: InputSets,
  ) {}

  addSignatures({ colours }: Partition, signatures: Int32Array): void {
    const portColour = (vertex: number): number => Math.min(colours[vertex], colours[vertex + 1]);
    const add = (vertex: number, signature: number): void => {
      signatures[vertex] += signature;
      signatures[vertex + 1] += signature;
    };
    for (const [output, sets] of this.sets) {
      const vertex = this.ports.outputVertex(output);
      for (const set of sets) {
        const members = set.reduce((sum, input) => (sum + mix(portColour(2 * input), 2)) | 0, 0);
        const signature = mix(members, portColour(vertex));
        add(vertex, signature);
        for (const input of set) add(2 * input, signature);
      }
    }
  }
}

/** Labels each output with a number that the caller knows to be the same for any two that correspond. */
export function labelProbe(ports: Ports, labels: ReadonlyMap<number, number>): Probe {
  return {
    addSignatures(_, signatures): void {
      for (const [output, label] of labels) {
        signatures[ports.outputVertex(output)] += mix(label, 3);
        signatures[ports.outputVertex(output) + 1] += mix(label, 3);
      }
    },
  };
}
