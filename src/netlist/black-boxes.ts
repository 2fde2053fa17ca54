import {
  bitName,
  type CutInstance,
  type Design,
  type Direction,
  GateKind,
  type Instance,
  type Module,
  type Net,
  NO_NET,
  type Port,
} from './model.js';
import { Rewrite } from './rewrite.js';

/** How a net is driven, apart from the two-way pins of black boxes. */
const Drive = { none: 0, sometimes: 1, always: 2 } as const;

export interface CutModule {
  readonly module: Module;
  readonly cutInstances: readonly CutInstance[];
  /** The ports that stand for pins. */
  readonly pins: ReadonlySet<Port>;
}

function drives({ netCount, gates, registers, ports }: Module): Uint8Array {
  const drive = new Uint8Array(netCount);
  for (let gate = 0; gate < gates.count; gate++) {
    drive[gates.output[gate]] = gates.kind[gate] === GateKind.Tristate ? Drive.sometimes : Drive.always;
  }
  for (const { q } of registers) drive[q] = Drive.always;
  for (const { direction, nets } of ports) if (direction === 'input') for (const net of nets) drive[net] = Drive.always;
  return drive;
}

/** The connected pins of an instance, in the order in which its module declares them. */
function connectedPins({ connections }: Instance, box: Module): Port[] {
  const given = new Map(connections.map(({ port, nets }) => [port, nets]));
  return box.ports.flatMap((port) => {
    const nets = given.get(port.name);
    return nets?.some((net) => net !== NO_NET) ? [{ ...port, nets }] : [];
  });
}

class Cutter {
  readonly ports: Port[] = [];
  private readonly rewrite: Rewrite;
  private readonly drive: Uint8Array;

  constructor(private readonly module: Module) {
    this.rewrite = new Rewrite(module);
    this.drive = drives(module);
    for (let gate = 0; gate < module.gates.count; gate++) this.rewrite.copy(gate);
  }

  markDriven(nets: readonly Net[]): void {
    for (const net of nets) if (net !== NO_NET) this.drive[net] = Drive.always;
  }

  cut(instance: Instance, pins: readonly Port[]): CutInstance {
    const first = this.ports.length;
    for (const pin of pins) {
      const port = { ...pin, name: `${instance.name}.${pin.name}`, span: instance.span, dontCares: undefined };
      if (pin.direction === 'inout') this.cutTwoWay(port);
      else this.add(port, pin.direction === 'input' ? 'output' : 'input', port.nets);
    }
    const bits = (direction: Direction): string[] =>
      this.ports
        .slice(first)
        .filter((port) => port.direction === direction)
        .flatMap((port) => port.nets.map((_, position) => bitName(port, position)));
    return { name: instance.name, module: instance.module, reads: bits('output'), drives: bits('input') };
  }

  /** A bit that is left open reads 0, or drives nothing. */
  private add(port: Port, direction: 'input' | 'output', nets: readonly Net[]): void {
    const { rewrite } = this;
    const open = (): Net => (direction === 'input' ? rewrite.newNet() : rewrite.add(GateKind.Zero, []));
    this.ports.push({ ...port, direction, nets: nets.map((net) => (net === NO_NET ? open() : net)) });
  }

  /** The box reads a bit that something else drives, drives one that nothing does, and shares a three-state one. */
  private cutTwoWay(port: Port): void {
    const { drive } = this;
    const found = new Set(port.nets.flatMap((net) => (net === NO_NET ? [] : drive[net])));
    if (found.size > 1) {
      for (const [position, net] of port.nets.entries()) {
        if (net !== NO_NET) this.cutTwoWay({ ...port, name: bitName(port, position), nets: [net], range: undefined });
      }
    } else if (found.has(Drive.always)) this.add(port, 'output', port.nets);
    else if (found.has(Drive.none)) {
      this.add(port, 'input', port.nets);
      this.markDriven(port.nets);
    } else {
      const { rewrite } = this;
      const values = port.nets.map((net) => (net === NO_NET ? NO_NET : rewrite.newNet()));
      this.add(port, 'input', values);
      this.add(port, 'output', port.nets);
      for (const [position, net] of port.nets.entries()) {
        if (net !== NO_NET) rewrite.add(GateKind.Tristate, [values[position], this.floats(net)], net);
      }
    }
  }

  /** A net that is 1 while none of the module's own three-state drivers of `net` is on. */
  private floats(net: Net): Net {
    const { output, faninStart, fanins } = this.module.gates;
    const enables: Net[] = [];
    for (let gate = output.indexOf(net); gate >= 0; gate = output.indexOf(net, gate + 1)) {
      enables.push(fanins[faninStart[gate] + 1]);
    }
    return this.rewrite.add(GateKind.Nor, enables);
  }

  finish(): Module {
    return { ...this.rewrite.finish(), instances: [], ports: [...this.module.ports, ...this.ports] };
  }
}

/**
 * Replaces the instances that inlining has left, which are of black boxes, by ports. What a box reads becomes an
 * output, and what it drives an input.
 */
export function cutBlackBoxes(module: Module, { modules }: Design): CutModule {
  if (module.instances.length === 0) return { module, cutInstances: [], pins: new Set() };
  const boxes = new Map(modules.map((box) => [box.name, box]));
  const cutter = new Cutter(module);
  const pins = module.instances.map((instance) => connectedPins(instance, boxes.get(instance.module) as Module));
  for (const { direction, nets } of pins.flat()) if (direction === 'output') cutter.markDriven(nets);
  const cutInstances = module.instances.map((instance, index) => cutter.cut(instance, pins[index]));
  return { module: cutter.finish(), cutInstances, pins: new Set(cutter.ports) };
}
