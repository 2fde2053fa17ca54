import { identity } from '../../algebra/permutation.js';
import { type Aig, type Literal, not } from '../../logic/aig.js';
import type { Circuit } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { withInputs } from '../../logic/rewire.js';
import { type PortMapping, spellImage } from './port-names.js';

/** The ports are the inputs and then the outputs. Port p has two vertices: 2p for itself, 2p + 1 for its inverse. */
export type Vertex = number;

/** The image of each vertex. The two vertices of a port go to the two of one port. */
export type Mapping = readonly Vertex[];

/** What a mapping may do besides permuting the inputs. */
export interface Freedom {
  readonly permuteOutputs: boolean;
  readonly invertInputs: boolean;
  readonly invertOutputs: boolean;
  /** Inputs that it may neither move nor invert. */
  readonly fixedInputs?: readonly number[];
}

/** A circuit as the search sees it: its ports, and two roots for each output. */
export class Ports {
  /** Its inputs come first, in order. */
  readonly aig: Aig;
  readonly inputs: number;
  readonly outputs: number;
  readonly vertices: number;
  /** For each output, where it is specified as 1 and then where it is specified as 0. Inversion exchanges the two. */
  readonly roots: readonly Literal[];
  readonly cones: ConeWalker;

  constructor(readonly circuit: Circuit) {
    const { aig, inputs, outputs } = withInputs(circuit, identity(circuit.inputs.length));
    this.roots = outputs.flatMap(({ literal, care }) => [aig.and(literal, care), aig.and(not(literal), care)]);
    this.aig = aig;
    this.cones = new ConeWalker(aig);
    this.inputs = inputs.length;
    this.outputs = outputs.length;
    this.vertices = 2 * (this.inputs + this.outputs);
  }

  outputVertex(output: number): Vertex {
    return 2 * (this.inputs + output);
  }

  rootsOf(output: number): Literal[] {
    return this.roots.slice(2 * output, 2 * output + 2);
  }

  /** The position among the roots to which a mapping takes the root at this position. */
  rootImage(mapping: Mapping, root: number): number {
    return mapping[2 * this.inputs + root] - 2 * this.inputs;
  }

  /** The outputs that are wired to an input for which `test` holds. */
  outputsReaching(test: (input: number) => boolean): number[] {
    const { size, fanin0, fanin1 } = this.aig;
    const reaches = new Uint8Array(size);
    for (let node = 1; node < size; node++) {
      reaches[node] =
        fanin0[node] < 0 ? Number(test(fanin1[node])) : reaches[fanin0[node] >> 1] | reaches[fanin1[node] >> 1];
    }
    return identity(this.outputs).filter((output) => this.rootsOf(output).some((root) => reaches[root >> 1]));
  }

  portName(port: number): string {
    return port < this.inputs ? this.circuit.inputs[port] : this.circuit.outputs[port - this.inputs].name;
  }

  /**
   * The ports in the order in which to single them out: inputs as a walk from the shallowest outputs meets them.
   * Small cones are thus completed early, and expose a wrong choice before many more are stacked on it.
   */
  branchingOrder(): number[] {
    const { fanin0, fanin1 } = this.aig;
    const depths = this.aig.depths();
    const ports = new Set<number>();
    const seen = new Uint8Array(this.aig.size).fill(1, 0, 1);
    const stack = this.roots.map((root) => root >> 1).sort((a, b) => depths[b] - depths[a]);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (seen[node]) continue;
      seen[node] = 1;
      if (fanin0[node] < 0) ports.add(fanin1[node]);
      else stack.push(fanin1[node] >> 1, fanin0[node] >> 1);
    }
    for (let port = 0; port < this.inputs + this.outputs; port++) ports.add(port);
    return [...ports];
  }
}

/** Spells out where these ports of `from` go among those of `to`. */
export function namedMapping(from: Ports, to: Ports, mapping: Mapping, ports: readonly number[]): PortMapping {
  const spell = (some: readonly number[]): Record<string, string> =>
    Object.fromEntries(
      some.map((port) => {
        const image = mapping[2 * port];
        return [from.portName(port), spellImage(to.portName(image >> 1), (image & 1) === 1)];
      }),
    );
  return {
    inputs: spell(ports.filter((port) => port < from.inputs)),
    outputs: spell(ports.filter((port) => port >= from.inputs)),
  };
}
