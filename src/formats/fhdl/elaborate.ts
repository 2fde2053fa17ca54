import { ModuleBuilder } from '../../netlist/builder.js';
import { type Attributes, type BitRange, GateKind, type Module, type Net, NO_NET } from '../../netlist/model.js';
import type { Log } from '../../rom/syntax/log.js';
import { Emitter } from '../rtl/emitter.js';
import { type Word, wordOf } from '../rtl/words.js';
import { type Catalogue, checkPinCounts, innerOutputName } from './gates/catalogue.js';
import { type GateType, Site } from './gates/site.js';
import type { CircuitNetwork, FhdlFault, FhdlGate, FhdlNet, NetSlice, Pin } from './model.js';

function unlessEmpty(attributes: Attributes): Attributes | undefined {
  return Object.keys(attributes).length > 0 ? attributes : undefined;
}

/** `width=1` declares a plain wire, not a bus of one bit. */
function busRange({ width, range }: FhdlNet): BitRange | undefined {
  return width > 1 || range?.left !== 0 ? range : undefined;
}

/** Turns one circuit into a module of single wires and primitive gates. */
class Elaborator {
  private readonly builder: ModuleBuilder;
  private readonly emitter: Emitter;
  /** The wires of each net, lowest bit first. */
  private readonly wires: Map<FhdlNet, Net[]> = new Map();
  private readonly faults: Map<FhdlGate, FhdlFault[]> = new Map();

  constructor(
    private readonly network: CircuitNetwork,
    private readonly catalogue: Catalogue,
    private readonly log: Log,
  ) {
    const { name, span, attributes, faults } = network;
    this.builder = new ModuleBuilder(name, span.source, span.start);
    this.builder.attributes = unlessEmpty(attributes);
    this.emitter = new Emitter(this.builder);
    for (const fault of faults) if (!this.faults.get(fault.gate)?.push(fault)) this.faults.set(fault.gate, [fault]);
  }

  run(isTop: boolean): Module {
    const { network, builder } = this;
    for (const net of network.nets.values()) this.declare(net);
    for (const net of network.inputs) this.addPort(net, 'input', net.name);
    for (const net of network.outputs) this.addPort(net, 'output', isTop ? net.name : innerOutputName(net));
    const failed = network.gates.filter((gate) => !this.log.attempt(() => this.addGate(gate)));
    if (failed.length > 0) this.tieOff(failed);
    return builder.finish();
  }

  private declare(net: FhdlNet): void {
    const { builder } = this;
    const { name, width, constant, activeLow, noConnect } = net;
    const range = busRange(net);
    const nets = range ? builder.busNets(name, range) : [builder.net(name)];
    this.wires.set(net, nets.toReversed());
    if (range && !net.isInput && !net.isOutput) builder.buses.push({ name, nets, range });
    const attributes = unlessEmpty(net.attributes);
    if (activeLow || noConnect || attributes) {
      for (const wire of nets) builder.netNotes.set(wire, { activeLow, noConnect, attributes });
    }
    if (constant === undefined) return;
    builder.moveTo(net.span);
    builder.implied = true;
    this.emitter.drive(nets.toReversed(), wordOf(constant, width));
  }

  private addPort(net: FhdlNet, direction: 'input' | 'output', name: string): void {
    const range = busRange(net);
    this.builder.addPort({ name, direction, nets: (this.wires.get(net) as Net[]).toReversed(), range, span: net.span });
  }

  private readonly netsOf = ({ net, low, width }: NetSlice): Net[] =>
    (this.wires.get(net) as Net[]).slice(low, low + width);

  private addGate(gate: FhdlGate): true {
    const { builder } = this;
    const type = this.catalogue.typeOf(gate, this.network);
    checkPinCounts(gate, type);
    builder.moveTo(gate.span);
    builder.implied = false;
    const faults = this.faults.get(gate) ?? [];
    const buffered = faults.filter((fault) => !isOnOwnPin(fault, type));
    const atPin = (direction: string, position: number, bits: Word): Word => {
      const here = buffered.filter((fault) => fault.direction === direction && fault.position === position);
      return here.length > 0 ? this.bufferPin(here, bits) : bits;
    };
    const site = new Site(gate, this.emitter, { netsOf: this.netsOf, atPin });
    const attributes = unlessEmpty(site.settings.others(type.attributes ?? [], this.log));
    type.build(site);
    for (const [bit, primitive] of site.primitives.entries()) {
      const name = site.nameOfBit(bit, site.primitives.length);
      if (name !== undefined) builder.nameGate(primitive, name);
      if (attributes) builder.gateAttributes.set(primitive, attributes);
      for (const fault of faults.filter((candidate) => isOnOwnPin(candidate, type))) {
        this.addFault(fault, primitive, fault.direction === 'input' ? fault.position : 'output');
      }
    }
    return true;
  }

  /** Puts a buffer on each bit of a pin, to carry the faults on that pin. */
  private bufferPin(faults: readonly FhdlFault[], bits: Word): Word {
    const { builder } = this;
    const [{ gate, direction, position }] = faults;
    const pin = `${gate.name}.${direction[0].toUpperCase()}${position}`;
    const { implied } = builder;
    builder.implied = true;
    const inner = bits.map((bit, index) => {
      if (bit === NO_NET) return bit;
      const name = bits.length > 1 ? `${pin}[${index}]` : pin;
      const [inside, outside] = [builder.newNet(name), this.emitter.net(bit)];
      const [from, to] = direction === 'input' ? [outside, inside] : [inside, outside];
      const buffer = builder.gate(GateKind.Buffer, [from], to);
      builder.nameGate(buffer, name);
      for (const fault of faults) this.addFault(fault, buffer, 'output');
      return inside;
    });
    builder.implied = implied;
    return inner;
  }

  private addFault({ name, type, detail, span }: FhdlFault, gate: number, pin: number | 'output'): void {
    this.builder.faults.push({ name, gate, pin, type, detail, span });
  }

  /**
   * Drives the outputs of faulty gates, so that the audit does not report them again as undriven. A constant would
   * hide from it the other inputs of the gates that they feed.
   */
  private tieOff(gates: readonly FhdlGate[]): void {
    const { gates: built, registers } = this.builder.finish();
    const driven = new Set([...built.output, ...registers.map(({ q }) => q)]);
    const wiresOf = (pin: Pin): Net[] => {
      if (pin.kind === 'list') return pin.parts.flatMap(wiresOf);
      return pin.kind === 'net' ? this.netsOf(pin) : [];
    };
    for (const wire of new Set(gates.flatMap(({ outputs }) => outputs.flatMap(wiresOf)))) {
      if (!driven.has(wire)) this.builder.register({ d: wire, q: wire });
    }
  }
}

function isOnOwnPin({ direction }: FhdlFault, { ownPins }: GateType): boolean {
  return ownPins === 'all' || (ownPins === 'outputs' && direction === 'output');
}

export function elaborate(network: CircuitNetwork, isTop: boolean, catalogue: Catalogue, log: Log): Module {
  return new Elaborator(network, catalogue, log).run(isTop);
}
