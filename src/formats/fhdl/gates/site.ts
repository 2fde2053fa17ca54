import { counted } from '../../../base/text.js';
import type { ModuleBuilder } from '../../../netlist/builder.js';
import { type GateKind, type Net, NO_NET } from '../../../netlist/model.js';
import { bitLength, fits } from '../../../rom/bits.js';
import { type Mistake, mistake } from '../../../rom/syntax/log.js';
import { type Bit, ZERO } from '../../rtl/bits.js';
import type { Emitter } from '../../rtl/emitter.js';
import { filled, type Word, wordOf } from '../../rtl/words.js';
import type { FhdlGate, FhdlNet, NetSlice, Pin } from '../model.js';
import { Settings } from '../networks/attributes.js';

/** One kind of gate that a user can write. */
export interface GateType {
  /** The names of the pins. `name?` may be left out or open, and `name…` stands for one or more. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The attributes that it reads, in lower case. */
  readonly attributes?: readonly string[];
  /** Which pins are also those of the gates that `Site.primitive` adds. A fault on any other pin needs a buffer. */
  readonly ownPins?: 'all' | 'outputs';
  build(site: Site): void;
}

/** A port's name for `GateType`, without the marks that mean something there. */
export function plainName({ name }: FhdlNet): string {
  return name.replace(/[?…]/g, '_');
}

/** How a site reaches the nets of its module. Both give the lowest bit first. */
export interface Wiring {
  netsOf(slice: NetSlice): Net[];
  /** What the gate should use in place of the bits at one of its pins. */
  atPin(direction: 'input' | 'output', position: number, bits: Word): Word;
}

/** The width of a pin that has one of its own. In a list, a number or an open pin is one bit. */
export function ownWidth(pin: Pin | undefined): number | undefined {
  if (pin?.kind === 'list') return pin.parts.reduce((total, part) => total + (ownWidth(part) ?? 1), 0);
  return pin?.kind === 'net' ? pin.width : undefined;
}

/** A `no_connect` net that nothing reads leaves an output open, so any number of gates may name it. */
function isDummy({ noConnect, readers, isInput, isOutput }: FhdlNet): boolean {
  return noConnect && readers.length === 0 && !isInput && !isOutput;
}

/** One gate while it is turned into logic. Words have their lowest bit first. */
export class Site {
  readonly settings: Settings;
  readonly builder: ModuleBuilder;
  /** The gates that `primitive` has added, one for each bit. */
  readonly primitives: number[] = [];

  constructor(
    readonly gate: FhdlGate,
    readonly emitter: Emitter,
    private readonly wiring: Wiring,
  ) {
    this.settings = new Settings(gate.attributes, gate.span);
    this.builder = emitter.builder;
  }

  error(message: string, hint?: string): Mistake {
    return mistake(this.gate.span, message, hint);
  }

  /** The width of the first of these pins that has one. */
  widthOf(...pins: readonly (Pin | undefined)[]): number {
    for (const pin of pins) {
      const width = ownWidth(pin);
      if (width !== undefined) return width;
    }
    return pins.reduce((most, pin) => Math.max(most, pin?.kind === 'constant' ? bitLength(pin.value) : 0), 1);
  }

  has(position: number): boolean {
    return (this.gate.inputs[position]?.kind ?? 'open') !== 'open';
  }

  input(position: number, width: number = this.widthOf(this.gate.inputs[position])): Word {
    return this.wiring.atPin('input', position, this.bitsOf(this.gate.inputs[position], width, 'input'));
  }

  /** An input of one bit, which has the value `absent` if it is left out. */
  control(position: number, absent: Bit = ZERO): Bit {
    return this.has(position) ? this.input(position, 1)[0] : absent;
  }

  /** The nets of an output, with NO_NET for those that are open or left out. */
  output(position: number, width: number = this.widthOf(this.gate.outputs[position])): Net[] {
    const pin = this.gate.outputs[position];
    const bits = pin ? this.wiring.atPin('output', position, this.bitsOf(pin, width, 'output')) : filled(width, NO_NET);
    return bits as Net[];
  }

  /** The nets of an output, with a new one for each that is open. */
  outputNets(position: number, width: number): Net[] {
    return this.output(position, width).map((net) => (net === NO_NET ? this.builder.newNet() : net));
  }

  /** All the inputs as one word, the first of them highest. */
  joinedInputs(): Word {
    return this.gate.inputs
      .map((_, position) => this.input(position))
      .reverse()
      .flat();
  }

  joinedOutputs(): Net[] {
    return this.gate.outputs
      .map((_, position) => this.output(position))
      .reverse()
      .flat();
  }

  drive(position: number, word: Word): void {
    this.emitter.drive(this.output(position, word.length), word);
  }

  nets(word: Word): Net[] {
    return word.map((bit) => this.emitter.net(bit));
  }

  primitive(kind: GateKind, inputs: Word, output: Net): void {
    this.primitives.push(this.builder.gate(kind, this.nets(inputs), output));
  }

  /** The gate's label, for bit `bit` of a gate that is `width` bits wide. */
  nameOfBit(bit: number, width: number): string | undefined {
    const { name, labelled } = this.gate;
    if (!labelled) return undefined;
    return width > 1 ? `${name}[${bit}]` : name;
  }

  private bitsOf(pin: Pin, width: number, direction: 'input' | 'output'): Word {
    const own = ownWidth(pin) ?? width;
    if (own !== width) throw this.mismatch(pin, own, width);
    if (pin.kind === 'net')
      return direction === 'output' && isDummy(pin.net) ? filled(width, NO_NET) : this.wiring.netsOf(pin);
    if (pin.kind === 'list')
      return pin.parts.toReversed().flatMap((part) => this.bitsOf(part, ownWidth(part) ?? 1, direction));
    if (pin.kind === 'open') {
      if (direction === 'output') return filled(width, NO_NET);
      throw mistake(pin.span, `this input of '${this.gate.type}' cannot be left open`, 'tie it to 0 or 1');
    }
    if (fits(pin.value, width)) return wordOf(pin.value, width);
    const hint = 'a number is a constant, unless it is declared or driven as a net';
    throw mistake(pin.span, `${pin.value} does not fit in ${counted(width, 'bit')}`, hint);
  }

  private mismatch(pin: Pin, own: number, needed: number): Mistake {
    const { source, start, end } = pin.span;
    const text = source.text.slice(start, Math.min(end, start + 60));
    const message = `width mismatch: '${text}' has ${counted(own, 'bit')}, but '${this.gate.type}' needs ${needed} here`;
    const undeclared = pin.kind === 'net' && !pin.net.range;
    return mistake(pin.span, message, undeclared ? `declare it with \`wire ${text}, width=${needed}\`` : undefined);
  }
}
