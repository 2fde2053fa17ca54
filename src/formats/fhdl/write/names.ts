import {
  type Attributes,
  type Bus,
  bitName,
  type Module,
  type Net,
  NO_NET,
  type Port,
} from '../../../netlist/model.js';
import { UniqueNames } from '../../../netlist/unique-names.js';
import { numberValue } from '../../../rom/syntax/numbers.js';
import { quote } from '../../../rom/syntax/scanner.js';
import { MAX_BUS_WIDTH } from '../model.js';

/** A net's name, in quotes where it would be read as a constant or an open pin. */
function quoteNet(name: string): string {
  return name === '_' || numberValue(name) !== undefined ? `"${name}"` : quote(name);
}

export function list(items: readonly string[]): string {
  return items.length === 1 && !items[0].startsWith('(') ? items[0] : `(${items.join(', ')})`;
}

/** The operands for a user's attributes, less any that FHDL would read as one of its `reserved` ones. */
export function attributeOperands(attributes: Attributes = {}, reserved: readonly string[] = []): string[] {
  const seen = new Set(reserved);
  return Object.entries(attributes)
    .filter(([name]) => !seen.has(name.toLowerCase()) && seen.add(name.toLowerCase()))
    .map(([name, values]) => `${quote(name)}=${list(values.map(quote))}`);
}

/** A port or a bus under the name by which it is written. */
export interface Declared {
  readonly text: string;
  readonly range: Bus['range'];
}

/** How the nets of one module are written. */
export class NetNames {
  readonly inputs: Declared[] = [];
  readonly outputs: Declared[] = [];
  readonly buses: Declared[] = [];
  /** The output bits whose nets go by other names. Each needs a buffer. */
  readonly aliases: { readonly text: string; readonly net: Net }[] = [];
  /** The ports that could not keep their names. */
  readonly renamed: string[] = [];
  private readonly texts: (string | undefined)[];
  private readonly constants: (string | undefined)[] = [];
  private readonly taken: UniqueNames = new UniqueNames();
  /** Each declared bus, by its first net. */
  private readonly wholes: Map<Net, { readonly text: string; readonly nets: readonly Net[] }> = new Map();

  constructor(
    private readonly module: Module,
    inputs: readonly Port[],
    outputs: readonly Port[],
  ) {
    this.texts = new Array(module.netCount).fill(undefined);
    const inputNamed = new Map(inputs.map((port) => [port.name, port]));
    for (const port of inputs) for (const declared of this.declare(port)) this.inputs.push(declared);
    for (const port of outputs) {
      const isInput = String(inputNamed.get(port.name)?.nets) === String(port.nets);
      const parts = isInput ? [{ text: this.pin(port.nets), range: undefined }] : this.declare(port);
      for (const declared of parts) this.outputs.push(declared);
    }
    for (const bus of module.buses) {
      const free = new Set(bus.nets.filter((net) => net !== NO_NET && this.texts[net] === undefined));
      if (free.size === bus.nets.length && bus.range && this.isFree(bus))
        for (const declared of this.declare(bus)) this.buses.push(declared);
    }
  }

  of(net: Net): string {
    if (net === NO_NET) return '_';
    this.texts[net] ??= quoteNet(this.taken.claim(this.module.netName(net) ?? `n${net}`));
    return this.texts[net];
  }

  /** Makes `net` go by the name of another. */
  share(net: Net, other: Net): void {
    this.texts[net] = this.of(other);
  }

  fresh(wanted: string): string {
    return quoteNet(this.taken.claim(wanted));
  }

  /** A spelling of 0 or 1 that is no net's name. */
  constant(value: 0 | 1): string {
    let text = String(value);
    while (this.constants[value] === undefined && this.taken.has(text)) text = `0${text}`;
    this.constants[value] ??= this.taken.claim(text);
    return this.constants[value];
  }

  /** One pin that joins some nets, most significant first. An input gets 0 where an output is left open. */
  pin(nets: readonly Net[], direction: 'input' | 'output' = 'output'): string {
    const open = (): string => (direction === 'input' ? this.constant(0) : '_');
    const whole = this.wholes.get(nets[0]);
    if (whole?.nets.length === nets.length && whole.nets.every((net, i) => net === nets[i])) return whole.text;
    if (nets.every((net) => net === NO_NET)) return open();
    return list(nets.map((net) => (net === NO_NET ? open() : this.of(net))));
  }

  private isFree(bus: Bus): boolean {
    return !this.taken.has(bus.name) && bus.nets.every((_, position) => !this.taken.has(bitName(bus, position)));
  }

  /** A bus that FHDL cannot declare as one becomes a wire for each bit. */
  private declare(wanted: Bus): Declared[] {
    const { nets, range } = wanted;
    if (range && (nets.length === 1 || nets.length > MAX_BUS_WIDTH)) {
      return nets.flatMap((net, position) => this.declare({ name: bitName(wanted, position), nets: [net] }));
    }
    let bus = wanted;
    while (!this.isFree(bus)) bus = { ...bus, name: `${bus.name}_` };
    if (bus !== wanted) this.renamed.push(wanted.name);
    const text = quoteNet(this.taken.claim(bus.name));
    for (const [position, net] of nets.entries()) {
      if (range) this.taken.claim(bitName(bus, position));
      const bit = bitName({ name: text, range }, position);
      if (this.texts[net] === undefined) this.texts[net] = bit;
      else this.aliases.push({ text: bit, net });
    }
    if (range && !this.wholes.has(nets[0])) this.wholes.set(nets[0], { text, nets });
    return [{ text, range }];
  }
}
