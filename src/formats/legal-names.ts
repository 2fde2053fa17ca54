import { counted } from '../base/text.js';
import { bitName, type Module, type Net, type Signal } from '../netlist/model.js';
import { UniqueNames } from '../netlist/unique-names.js';
import type { Target } from './simplify.js';

/** Turns any name into one that a format allows, and leaves an allowed one as it is. */
export type Legalise = (name: string) => string;

/** Legal, distinct names for some ports. Names that need no change are served first, so they keep their spelling. */
export function legalPortNames(
  wanted: readonly string[],
  legalise: Legalise,
  target: Target,
  names: UniqueNames = new UniqueNames(),
): string[] {
  const kept = wanted.map((name) => (legalise(name) === name && !names.has(name) ? names.claim(name) : undefined));
  const legal = kept.map((name, index) => name ?? names.claim(legalise(wanted[index])));
  const first = kept.indexOf(undefined);
  if (first >= 0) {
    const changed = counted(kept.filter((name) => name === undefined).length, 'port');
    target.warn(`${changed} had to be renamed for ${target.format}, such as '${wanted[first]}' to '${legal[first]}'`);
  }
  return legal;
}

/** The bits of a module's ports of one direction. */
export function signalsOf(module: Module, direction: 'input' | 'output'): Signal[] {
  const ports = module.ports.filter((port) => port.direction === direction);
  return ports.flatMap((port) => port.nets.map((net, bit) => ({ name: bitName(port, bit), net })));
}

/** The names of a module's nets in a format where a port is a net, and so shares its name. */
export class NetNames {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The outputs whose nets go by other names. Each needs a buffer. */
  readonly aliases: Signal[] = [];
  private readonly taken: UniqueNames = new UniqueNames();
  private readonly names: (string | undefined)[];

  constructor(
    private readonly module: Module,
    inputs: readonly Signal[],
    outputs: readonly Signal[],
    private readonly legalise: Legalise,
    target: Target,
  ) {
    this.names = new Array(module.netCount).fill(undefined);
    const inputNamed = new Map(inputs.map((input) => [input.name, input.net]));
    const isInput = ({ name, net }: Signal): boolean => inputNamed.get(name) === net;
    const ports = [...inputs, ...outputs.filter((output) => !isInput(output))];
    const legal = legalPortNames(
      ports.map(({ name }) => name),
      legalise,
      target,
      this.taken,
    );
    // A register keeps its own name, by which other tools match state.
    const states = new Set(module.registers.map(({ q }) => q));
    for (const [index, { name, net }] of ports.entries()) {
      const own = states.has(net) ? module.netName(net) : undefined;
      const keepsOwn = own !== undefined && own !== name;
      if (keepsOwn || this.names[net] !== undefined) this.aliases.push({ name: legal[index], net });
      else this.names[net] = legal[index];
    }
    let next = inputs.length;
    this.inputs = legal.slice(0, next);
    this.outputs = outputs.map((output) => (isInput(output) ? this.of(output.net) : legal[next++]));
  }

  of(net: Net): string {
    this.names[net] ??= this.fresh(this.module.netName(net) ?? `n${net}`);
    return this.names[net];
  }

  /** A name like `wanted` that no net has. */
  fresh(wanted: string): string {
    return this.taken.claim(this.legalise(wanted));
  }
}
