import { type Net, type Netlist, NO_NET } from '../../netlist/model.js';
import { describeNet } from '../signals.js';

/**
 * The places where a fault can lie. A site is a net, or `netCount` plus the number of a pin that reads one; pins are
 * numbered as for a `Tap`.
 */
export class Sites {
  readonly count: number;
  /** The net that each pin reads. */
  readonly pinNets: Int32Array;
  /** The gate of each pin that has one. */
  readonly pinGates: Int32Array;
  /** For each net, how many pins read it, those of clocks and memories included. */
  private readonly readers: Int32Array;

  constructor(readonly netlist: Netlist) {
    const { gates, outputs, registers, memories, netCount } = netlist;
    const gatePins = gates.faninStart[gates.count];
    this.pinNets = new Int32Array(gatePins + outputs.length + registers.length);
    this.pinNets.set(gates.fanins.subarray(0, gatePins));
    this.pinNets.set([...outputs.map(({ net }) => net), ...registers.map(({ d }) => d)], gatePins);
    this.pinGates = new Int32Array(gatePins);
    for (let gate = 0; gate < gates.count; gate++)
      this.pinGates.fill(gate, gates.faninStart[gate], gates.faninStart[gate + 1]);
    this.count = netCount + this.pinNets.length;
    this.readers = new Int32Array(netCount);
    const ports = memories.flatMap(({ writePorts }) => writePorts);
    const others = [
      ...registers.flatMap(({ clock, set, reset }) => [clock, set, reset]),
      ...ports.flatMap(({ address, data, enable, clock }) => [...address, ...data, ...enable, clock]),
    ];
    for (const nets of [this.pinNets, others]) for (const net of nets) if (net !== NO_NET) this.readers[net]++;
  }

  /** A pin that is its net's only reader is the same line as the net. */
  ofPin(pin: number): number {
    const net = this.pinNets[pin];
    return this.readers[net] === 1 ? net : this.netlist.netCount + pin;
  }

  netOf(site: number): Net {
    return site < this.netlist.netCount ? site : this.pinNets[site - this.netlist.netCount];
  }

  /** The gate that drives a net, or reads a pin; otherwise a negative number. */
  gateOf(site: number): number {
    const { netCount, driver } = this.netlist;
    return site < netCount ? driver[site] : (this.pinGates[site - netCount] ?? -1);
  }

  /** `n` for a net; `n->m` for its branch into the gate or register that drives m, or `n->output` for that to a port. */
  describe(site: number): string {
    const { netlist, pinGates, pinNets } = this;
    const { gates, outputs, registers } = netlist;
    const pin = site - netlist.netCount;
    const net = describeNet(netlist, this.netOf(site));
    if (pin < 0) return net;
    if (pin >= pinGates.length + outputs.length) {
      return `${net}->${describeNet(netlist, registers[pin - pinGates.length - outputs.length].q)}`;
    }
    if (pin >= pinGates.length) return `${net}->output ${outputs[pin - pinGates.length].name}`;
    const gate = pinGates[pin];
    const pins = pinNets.subarray(gates.faninStart[gate], gates.faninStart[gate + 1]);
    const repeated = pins.indexOf(pinNets[pin]) !== pins.lastIndexOf(pinNets[pin]);
    return `${net}->${describeNet(netlist, gates.output[gate])}${repeated ? `.I${pin - gates.faninStart[gate]}` : ''}`;
  }
}
