import { canonical, chanceOf, type Diagram } from './diagram.js';
import type { OutputDiagrams } from './diagram-store.js';
import { mix } from './hash.js';
import type { Partition, Probe } from './partition.js';
import type { Subject, Vertex } from './subject.js';

/**
 * Gives the inputs of each cell one chance of being true, and links each output to each input by the slope of the
 * output's chance. That counts the rows of every cofactor by their weight in every cell, all at once.
 */
export class DiagramProbe implements Probe {
  private readonly chances: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly subject: Subject,
    private readonly outputs: ReadonlyMap<number, OutputDiagrams>,
  ) {
    this.chances = new Float64Array(subject.inputs);
    this.slopes = new Float64Array(subject.inputs);
  }

  addSignatures({ colours, changed }: Partition, signatures: Int32Array): void {
    const { chances, slopes } = this;
    for (let input = 0; input < chances.length; input++) {
      chances[input] = chanceOf(colours[2 * input], colours[2 * input + 1]);
    }
    const link = (vertex: Vertex, { support }: Diagram, value: number, sign: number): void => {
      let own = mix(canonical(sign * value), -1);
      for (const input of support) {
        const [rise, fall] = [canonical(sign * slopes[input]), canonical(-sign * slopes[input])];
        signatures[2 * input] += mix(colours[vertex], rise);
        signatures[2 * input + 1] += mix(colours[vertex], fall);
        own = (own + mix(colours[2 * input], rise) + mix(colours[2 * input + 1], fall)) | 0;
      }
      signatures[vertex] += own;
    };
    const stale = (diagram?: Diagram): boolean => diagram?.support.some((input) => changed[input]) ?? false;
    for (const [output, { one, zero }] of this.outputs) {
      const vertex = this.subject.outputVertex(output);
      if (!changed[vertex >> 1] && !stale(one) && !stale(zero)) continue;
      const value = one.differentiate(chances, slopes);
      link(vertex, one, value, 1);
      if (zero) link(vertex + 1, zero, zero.differentiate(chances, slopes), 1);
      else link(vertex + 1, one, value, -1);
    }
  }
}
