import { type Aig, type Literal, TRUE } from '../logic/aig.js';
import type { Circuit } from '../logic/circuit.js';
import { ModuleBuilder } from '../netlist/builder.js';
import { designFromCircuit } from '../netlist/from-circuit.js';
import { type Design, GateKind, type Module, type Net } from '../netlist/model.js';

/** Builds a design with the ports of a circuit, and new logic between them. */
export class GateWriter {
  /** The net of each of the circuit's inputs. */
  readonly inputs: readonly Net[];
  private readonly builder: ModuleBuilder;
  private readonly modules: Module[] = [];
  /** The net of each gate so far, so that outputs share the blocks that they have in common. */
  private readonly made: Map<string, Net> = new Map();

  constructor(private readonly circuit: Circuit) {
    this.builder = new ModuleBuilder(circuit.name);
    this.inputs = circuit.inputs.map((name) => this.builder.port('input', name)[0]);
  }

  gate(kind: GateKind, operands: readonly Net[]): Net {
    return this.once(`${kind}:${operands}`, () => this.builder.compute(kind, operands));
  }

  /** A net, or its complement. */
  signed(net: Net, inverted: boolean): Net {
    return inverted ? this.gate(GateKind.Not, [net]) : net;
  }

  /** A sum of products as one gate. */
  cover(cubes: readonly string[], operands: readonly Net[]): Net {
    return this.once(`${GateKind.Cover}:${operands}:${cubes}`, () => {
      const net = this.builder.newNet();
      this.builder.cover({ cubes, value: 1 }, operands, net);
      return net;
    });
  }

  constant(value: 0 | 1): Net {
    return this.builder.constant(value);
  }

  /** Copies the circuit's own logic for the outputs that are marked, and returns their nets by position. */
  keep(marked: readonly boolean[]): Map<number, Net> {
    const { aig, outputs } = this.circuit;
    const positions = [...marked.keys()].filter((position) => marked[position]);
    if (positions.length === 0) return new Map();
    const nets = this.graph(
      aig,
      positions.map((position) => outputs[position].literal),
      this.inputs,
    );
    return new Map(positions.map((position, i) => [position, nets[i]]));
  }

  /** Adds the gates of a graph whose inputs are these nets, and returns the net of each root. */
  graph(aig: Aig, roots: readonly Literal[], operands: readonly Net[]): Net[] {
    const name = `${this.circuit.name}_block${this.modules.length}`;
    const inputs = operands.map((_, i) => `i${i}`);
    const outputs = roots.map((literal, i) => ({ name: `o${i}`, literal, care: TRUE }));
    this.modules.push(designFromCircuit({ name, aig, inputs, outputs }).top);
    const results = roots.map(() => this.builder.newNet());
    const connections = [
      ...operands.map((net, i) => ({ port: inputs[i], nets: [net] })),
      ...results.map((net, i) => ({ port: outputs[i].name, nets: [net] })),
    ];
    this.builder.instances.push({ name: `block${this.modules.length}`, module: name, connections });
    return results;
  }

  /** The design, given the net of each of the circuit's outputs. */
  finish(outputs: readonly Net[]): Design {
    for (const [position, { name }] of this.circuit.outputs.entries()) {
      this.builder.addPort({ name, direction: 'output', nets: [outputs[position]] });
    }
    const top = this.builder.finish();
    return { top, modules: [top, ...this.modules] };
  }

  private once(key: string, make: () => Net): Net {
    const net = this.made.get(key) ?? make();
    this.made.set(key, net);
    return net;
  }
}
