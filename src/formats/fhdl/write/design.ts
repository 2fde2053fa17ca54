import { flatten } from '../../../netlist/flatten.js';
import { checkHierarchy, isSelfContained } from '../../../netlist/hierarchy.js';
import { type Design, type Instance, type Module, NO_NET, type Port, type Register } from '../../../netlist/model.js';
import { quote } from '../../../rom/syntax/scanner.js';
import type { WriteOptions } from '../../format.js';
import { BlockWriter } from './blocks.js';
import { CircuitText } from './circuit-text.js';
import { writeGates } from './gates.js';
import { writeMemories } from './memories.js';
import { attributeOperands, NetNames } from './names.js';
import { FhdlText, NetworkNames } from './text.js';

/** A module as its users see it. Below the top, an inout port is an output, whose net the inside may also read. */
interface Outline {
  readonly module: Module;
  readonly name: string;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

function outlineOf(module: Module, name: string): Outline {
  const outputs = new Map(module.ports.filter((port) => port.direction !== 'input').map((port) => [port.name, port]));
  return {
    module,
    name,
    inputs: module.ports.filter((port) => port.direction === 'input'),
    outputs: [...outputs.values()],
  };
}

function writeRegister(register: Register, text: CircuitText): void {
  const { name, kind, d, q, clock, invertedClock, set, reset, initial, attributes } = register;
  const isLatch = kind === 'latch';
  const pins = [
    text.names.of(d),
    text.clock(clock, isLatch && invertedClock),
    text.names.of(set),
    text.names.of(reset),
  ];
  while (pins.at(-1) === '_') pins.pop();
  const opcode = isLatch ? 'dlatch' : `dff${1 + Number(invertedClock) + (pins.length > 2 ? 2 : 0)}`;
  const settings = [...(initial === undefined ? [] : [`init=${initial}`]), ...attributeOperands(attributes, ['init'])];
  text.gate(opcode, pins, [text.names.of(q)], settings, name);
}

function writeInstance({ name, connections, attributes }: Instance, outline: Outline, text: CircuitText): void {
  const nets = new Map(connections.map((connection) => [connection.port, connection.nets]));
  const pins = (ports: readonly Port[], direction: 'input' | 'output'): string[] =>
    ports.map((port) => text.names.pin(nets.get(port.name) ?? [], direction));
  text.gate(
    quote(outline.name),
    pins(outline.inputs, 'input'),
    pins(outline.outputs, 'output'),
    attributeOperands(attributes),
    name,
  );
}

function writeNetNotes({ netNotes }: Module, { out, names }: CircuitText): void {
  const written = new Set<string>();
  for (const [net, { activeLow, noConnect, attributes }] of netNotes) {
    const types = [...(activeLow ? ['active_low'] : []), ...(noConnect ? ['no_connect'] : [])];
    const operands = attributeOperands(attributes, ['width', 'range', 'type', 'value']);
    if (types.length > 0) operands.unshift(`type=(${types.join(', ')})`);
    // FHDL keeps notes for a whole bus, not for its bits.
    const name = names.of(net).replace(/\[-?\d+\]$/, '');
    if (operands.length > 0 && !written.has(name)) out.statement('wire', [name, ...operands]);
    written.add(name);
  }
}

class DesignWriter {
  private readonly out: FhdlText = new FhdlText();
  private readonly blocks: BlockWriter;
  private readonly outlines: Map<string, Outline> = new Map();

  constructor(
    top: Module,
    parts: readonly Module[],
    private readonly options: WriteOptions,
  ) {
    const names = new NetworkNames(top.name);
    this.outlines.set(top.name, outlineOf(top, top.name));
    for (const module of parts) this.outlines.set(module.name, outlineOf(module, names.claim(module.name)));
    this.blocks = new BlockWriter(names);
  }

  text(): string {
    for (const [index, outline] of [...this.outlines.values()].entries()) {
      if (index > 0) this.out.blank();
      this.circuit(outline);
    }
    return this.out.text() + this.blocks.out.text();
  }

  private circuit({ module, name, inputs, outputs }: Outline): void {
    const { out, blocks } = this;
    const names = new NetNames(module, inputs, outputs);
    const text = new CircuitText(out, names);
    for (const port of names.renamed) this.warn(`the port '${port}' is renamed, since another net has its name`);
    if (outputs.some(({ dontCares }) => dontCares?.some((net) => net !== NO_NET))) {
      this.warn("the don't-cares are dropped, since FHDL gives each output a value");
    }
    out.statement('circuit', attributeOperands(module.attributes), name);
    text.declare('inputs', names.inputs);
    text.declare('outputs', names.outputs);
    text.declare('wire', names.buses);
    writeNetNotes(module, text);
    for (const register of module.registers) writeRegister(register, text);
    for (const instance of module.instances)
      writeInstance(instance, this.outlines.get(instance.module) as Outline, text);
    writeGates(module, text, blocks);
    writeMemories(module, text, (memory) => blocks.memory(memory));
    for (const alias of names.aliases) text.gate('buff', [names.of(alias.net)], [alias.text]);
    out.statement('endcircuit');
  }

  private warn(message: string): void {
    this.options.onWarning?.({ message });
  }
}

/** Writes a design as FHDL, with its hierarchy. FHDL has no inout ports, so a design with one on top is flattened. */
export function writeFhdl(design: Design, options: WriteOptions): string {
  const { top } = design;
  if (top.ports.some(({ direction }) => direction === 'inout') || !isSelfContained(design))
    return new DesignWriter(flatten(design), [], options).text();
  const parts = [...checkHierarchy(design).values()].map(({ module }) => module).filter((module) => module !== top);
  return new DesignWriter(top, parts.reverse(), options).text();
}
