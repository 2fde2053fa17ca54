import { bitName, faninsOf, GateKind, type Net, type Netlist, type Port } from '../../netlist/model.js';
import type { WriteOptions } from '../format.js';
import { rangeText, spelt } from './identifiers.js';
import type { ModuleText } from './module-text.js';

/** An output bit that needs statements of its own, since its net goes by another name or has three states. */
export interface Connection {
  readonly reference: string;
  readonly net: Net;
  /** The Tristate gates that drive it, if it can float. */
  readonly drivers: readonly number[];
}

/** The Tristate gates on a net, less the one by which an inout port's value comes from `outside`. */
function tristateDrivers({ gates, driver }: Netlist, net: Net, outside?: Net): number[] {
  const kind = gates.kind[driver[net]];
  if (kind === GateKind.Tristate) return [driver[net]];
  if (kind !== GateKind.Resolve) return [];
  return Array.from(faninsOf(gates, driver[net]), (branch) => driver[branch]).filter(
    (gate) => faninsOf(gates, gate)[0] !== outside,
  );
}

/** Declares the ports of a module, and lets nets go by their names where they can. */
export class PortWriter {
  readonly connections: Connection[] = [];
  private readonly names: Map<Port, string> = new Map();
  /** For an output that is one inout port together with an input, that input. */
  private readonly twins: Map<Port, Port> = new Map();
  private readonly state: ReadonlySet<Net>;

  constructor(
    private readonly text: ModuleText,
    private readonly options: WriteOptions,
  ) {
    this.state = new Set(text.netlist.registers.map(({ q }) => q));
  }

  /** `inouts` names the ports that were inout before flattening split them. */
  declare(inouts: ReadonlySet<string>): void {
    const { ports } = this.text.netlist;
    const inputs = new Map(ports.filter((port) => port.direction === 'input').map((port) => [port.name, port]));
    const outputs = ports.filter((port) => port.direction === 'output');
    for (const port of outputs) {
      const input = inputs.get(port.name);
      if (input && (inouts.has(port.name) || String(input.nets) === String(port.nets))) this.twins.set(port, input);
    }
    const twinned = new Set(this.twins.values());
    for (const port of ports)
      if (!this.twins.has(port)) this.declarePort(port, twinned.has(port) ? 'inout' : port.direction);
    for (const port of inputs.values()) {
      for (const [bit, net] of port.nets.entries()) this.text.references[net] = this.reference(port, bit);
    }
    for (const port of outputs) this.connect(port);
  }

  private declarePort(port: Port, direction: string): void {
    const { text } = this;
    const { range } = port;
    const legal = text.identifiers.claim(port.name, range);
    if (legal !== port.name) {
      const message = `the port '${port.name}' is written as '${legal}'`;
      this.options.onWarning?.({ message, hint: 'Verilog needs distinct names without spaces' });
    }
    const name = spelt(legal);
    text.header.push(name);
    text.declarations.add(`${direction} ${rangeText(range)}${name};`);
    this.names.set(port, name);
  }

  private reference(port: Port, bit: number): string {
    return bitName({ name: this.names.get(port) as string, range: port.range }, bit);
  }

  private connect(port: Port): void {
    const { text, state } = this;
    const twin = this.twins.get(port);
    const isFree = (net: Net): boolean => text.references[net] === undefined;
    const isVariable =
      !twin && port.nets.every((net) => state.has(net) && isFree(net)) && new Set(port.nets).size === port.nets.length;
    if (isVariable) text.declarations.add(`reg ${rangeText(port.range)}${this.names.get(port)};`);
    for (const [bit, net] of port.nets.entries()) {
      if (net === twin?.nets[bit]) continue;
      const drivers = tristateDrivers(text.netlist, net, twin?.nets[bit]);
      const takesName = isFree(net) && drivers.length === 0 && (isVariable || !state.has(net));
      const reference = this.reference(twin ?? port, bit);
      if (takesName) text.references[net] = reference;
      else this.connections.push({ reference, net, drivers });
    }
  }
}

export function writeConnection(text: ModuleText, { reference, net, drivers }: Connection): void {
  if (drivers.length === 0) text.body.add(`buf (${reference}, ${text.net(net)});`);
  for (const gate of drivers) {
    const [data, enable] = faninsOf(text.netlist.gates, gate);
    text.body.add(`assign ${reference} = ${text.net(enable)} ? ${text.net(data)} : 1'bz;`);
  }
}
