import type { Budget } from '../../base/budget.js';
import { canonical, type ModularBdd } from '../../logic/bdd/modular.js';
import { type OutputBdds, WORK_PER_BDD_NODE } from './bdd-store.js';
import { mix, probabilityOf } from './hash.js';
import type { Partition, Probe } from './partition.js';
import type { Ports, Vertex } from './ports.js';

/**
 * Gives the inputs of each cell one probability of being true, and links each output to each input by the slope of the
 * output's probability. That counts the rows of every cofactor by their weight in every cell, all at once.
 */
export class BddProbe implements Probe {
  private readonly probabilities: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly ports: Ports,
    private readonly outputs: ReadonlyMap<number, OutputBdds>,
    private readonly budget: Budget,
  ) {
    this.probabilities = new Float64Array(ports.inputs);
    this.slopes = new Float64Array(ports.inputs);
  }

  addSignatures({ colours, changed }: Partition, signatures: Int32Array): void {
    const { probabilities, slopes } = this;
    for (let input = 0; input < probabilities.length; input++) {
      probabilities[input] = probabilityOf(colours[2 * input], colours[2 * input + 1]);
    }
    const link = (vertex: Vertex, { support }: ModularBdd, value: number, sign: number): void => {
      let own = mix(canonical(sign * value), -1);
      for (const input of support) {
        const [rise, fall] = [canonical(sign * slopes[input]), canonical(-sign * slopes[input])];
        signatures[2 * input] += mix(colours[vertex], rise);
        signatures[2 * input + 1] += mix(colours[vertex], fall);
        own = (own + mix(colours[2 * input], rise) + mix(colours[2 * input + 1], fall)) | 0;
      }
      signatures[vertex] += own;
    };
    const stale = (bdd?: ModularBdd): boolean => bdd?.support.some((input) => changed[input]) ?? false;
    for (const [output, { one, zero }] of this.outputs) {
      const vertex = this.ports.outputVertex(output);
      if (!changed[vertex >> 1] && !stale(one) && !stale(zero)) continue;
      this.budget.charge(WORK_PER_BDD_NODE * (one.size + (zero?.size ?? 0) + 2 * one.support.length));
      const value = one.differentiate(probabilities, slopes);
      link(vertex, one, value, 1);
      if (zero) link(vertex + 1, zero, zero.differentiate(probabilities, slopes), 1);
      else link(vertex + 1, one, value, -1);
    }
  }
}
