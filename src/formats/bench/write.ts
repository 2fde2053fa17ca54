import { type Cover, type Design, faninsOf, GateKind, type Netlist } from '../../netlist/model.js';
import type { WriteOptions } from '../format.js';
import { gateCover, netsToWrite, pairOff } from '../gate-covers.js';
import { NetNames } from '../legal-names.js';
import { singleClockNetlist, Target } from '../simplify.js';
import { TextBuilder } from '../text-builder.js';

const TYPES: ReadonlyMap<number, string> = new Map([
  [GateKind.And, 'AND'],
  [GateKind.Nand, 'NAND'],
  [GateKind.Or, 'OR'],
  [GateKind.Nor, 'NOR'],
  [GateKind.Xor, 'XOR'],
  [GateKind.Xnor, 'XNOR'],
]);

/** ABC takes any line that starts with INPUT or OUTPUT for a declaration. */
function legalise(name: string): string {
  return name.replace(/[\s\p{Cc}(),=#]|^$/gu, '_').replace(/^(?=INPUT|OUTPUT)/, '_');
}

class BenchWriter {
  readonly out: TextBuilder = new TextBuilder();
  private readonly inverses: Map<string, string> = new Map();

  constructor(
    private readonly netlist: Netlist,
    private readonly names: NetNames,
  ) {}

  gate(gate: number): void {
    const { netlist, names } = this;
    const kind = netlist.gates.kind[gate];
    const output = names.of(netlist.gates.output[gate]);
    let inputs = Array.from(faninsOf(netlist.gates, gate), (net) => names.of(net));
    if (kind === GateKind.Xor || kind === GateKind.Xnor) {
      inputs = pairOff(inputs, (a, b) => this.assign(names.fresh(`${output}_x`), 'XOR', [a, b]));
    }
    const type = TYPES.get(kind);
    if (type && inputs.length > 1) this.assign(output, type, inputs);
    else this.cover(output, gateCover(netlist, gate), inputs);
  }

  assign(output: string, type: string, inputs: readonly string[]): string {
    this.out.line(inputs.length > 0 ? `${output} = ${type}(${inputs.join(', ')})` : `${output} = ${type}`);
    return output;
  }

  private cover(output: string, { cubes, value }: Cover, inputs: readonly string[]): void {
    if (cubes.length === 1) this.product(output, cubes[0], inputs, value);
    else if (cubes.length === 0) this.assign(output, value ? 'gnd' : 'vdd', []);
    else {
      const terms = cubes.map((cube) => this.product(this.names.fresh(`${output}_p`), cube, inputs, 1));
      this.assign(output, value ? 'OR' : 'NOR', terms);
    }
  }

  private product(output: string, cube: string, inputs: readonly string[], value: number): string {
    const used = inputs.filter((_, column) => cube[column] !== '-');
    const phases = cube.replaceAll('-', '');
    if (used.length === 0) return this.assign(output, value ? 'vdd' : 'gnd', []);
    if (used.length === 1) return this.assign(output, Number(phases) === value ? 'BUFF' : 'NOT', used);
    if (!phases.includes('1')) return this.assign(output, value ? 'NOR' : 'OR', used);
    const literals = used.map((name, index) => (phases[index] === '1' ? name : this.inverse(name)));
    return this.assign(output, value ? 'AND' : 'NAND', literals);
  }

  private inverse(name: string): string {
    const inverse = this.inverses.get(name) ?? this.assign(this.names.fresh(`${name}_n`), 'NOT', [name]);
    this.inverses.set(name, inverse);
    return inverse;
  }
}

/** Writes the ISCAS bench format, with ABC's `vdd`, `gnd` and `DFF1` where they are needed. */
export function writeBench(design: Design, options: WriteOptions): string {
  const target = new Target('bench', options);
  const netlist = singleClockNetlist(design, target);
  const names = new NetNames(netlist, netlist.inputs, netlist.outputs, legalise, target);
  const writer = new BenchWriter(netlist, names);
  const { out } = writer;
  out.line(`# ${legalise(netlist.name)}`);
  for (const name of names.inputs) out.line(`INPUT(${name})`);
  for (const name of names.outputs) out.line(`OUTPUT(${name})`);
  for (const { d, q, initial } of netlist.registers)
    writer.assign(names.of(q), initial ? 'DFF1' : 'DFF', [names.of(d)]);
  const needed = netsToWrite(netlist);
  for (let gate = 0; gate < netlist.gates.count; gate++) if (needed[netlist.gates.output[gate]]) writer.gate(gate);
  for (const { name, net } of names.aliases) writer.assign(name, 'BUFF', [names.of(net)]);
  return out.text();
}
