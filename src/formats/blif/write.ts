import { coneOf } from '../../netlist/cones.js';
import {
  type Cover,
  type Design,
  faninsOf,
  GateKind,
  type Instance,
  type Module,
  type Net,
  type Netlist,
  NO_NET,
} from '../../netlist/model.js';
import { UniqueNames } from '../../netlist/unique-names.js';
import type { WriteOptions } from '../format.js';
import { gateCover, netsToWrite, pairOff } from '../gate-covers.js';
import { NetNames, signalsOf } from '../legal-names.js';
import { synchronousNetlist, Target } from '../simplify.js';
import { TextBuilder } from '../text-builder.js';
import { hierarchyToKeep } from './hierarchy.js';

const NAMES_PER_LINE = 12;
const BUFFER: Cover = { cubes: ['1'], value: 1 };
const XOR: Cover = { cubes: ['01', '10'], value: 1 };

/** `NIL` stands for no clock. */
function legalise(name: string): string {
  return name.replace(/[\s\p{Cc}#=\\]|^$/gu, '_').replace(/^nil$/i, '$&_');
}

/** Writes one `.model`. */
class ModelWriter {
  readonly names: NetNames;

  constructor(
    private readonly out: TextBuilder,
    readonly module: Module,
    readonly name: string,
    target: Target,
  ) {
    this.names = new NetNames(module, signalsOf(module, 'input'), signalsOf(module, 'output'), legalise, target);
  }

  /** Writes all but the instances and the end. `needed` picks the gates, by their nets. */
  open(needed?: Uint8Array): void {
    const { out, module, names } = this;
    out.line(`.model ${this.name}`);
    this.list('.inputs', names.inputs);
    this.list('.outputs', names.outputs);
    for (const { kind, d, q, clock, invertedClock, initial = 2 } of module.registers) {
      const type = (kind === 'latch' ? ['ah', 'al'] : ['re', 'fe'])[Number(invertedClock)];
      out.line(
        `.latch ${names.of(d)} ${names.of(q)}${clock === NO_NET ? '' : ` ${type} ${names.of(clock)}`} ${initial}`,
      );
    }
    this.gates(needed, (net) => names.of(net));
    for (const { name, net } of names.aliases) this.cover([names.of(net)], name, BUFFER);
  }

  instance({ connections }: Instance, child: ModelWriter): void {
    const outer = new Map(connections.map(({ port, nets }) => [port, nets]));
    const pairs = (direction: 'input' | 'output', formals: readonly string[]): string[] =>
      child.module.ports
        .filter((port) => port.direction === direction)
        .flatMap((port) => port.nets.map((_, bit) => outer.get(port.name)?.[bit] ?? NO_NET))
        .map((net, index) => `${formals[index]}=${net === NO_NET ? this.names.fresh('open') : this.names.of(net)}`);
    this.list('.subckt', [child.name, ...pairs('input', child.names.inputs), ...pairs('output', child.names.outputs)]);
  }

  /** The don't-care network is a circuit of its own, so it gets a copy of any logic that it shares. */
  dontCares(netlist: Netlist): void {
    const { names } = this;
    const inputs = new Set(names.inputs);
    const outputs = netlist.outputs
      .map(({ dontCare }, index) => ({ dontCare, name: names.outputs[index] }))
      .filter(({ name }) => !inputs.has(name));
    const roots = outputs.map(({ dontCare }) => dontCare).filter((net) => net !== NO_NET);
    if (roots.length === 0) return;
    this.out.line('.exdc');
    this.list('.inputs', names.inputs);
    this.list(
      '.outputs',
      outputs.map(({ name }) => name),
    );
    const copies = new Map<Net, string>();
    const nameOf = (net: Net): string => {
      if (netlist.driver[net] < 0) return names.of(net);
      if (!copies.has(net)) copies.set(net, names.fresh(`dc${copies.size}`));
      return copies.get(net) as string;
    };
    this.gates(coneOf(netlist, netlist.driver, roots), nameOf);
    for (const { name, dontCare } of outputs) {
      if (dontCare === NO_NET) this.list('.names', [name]);
      else this.cover([nameOf(dontCare)], name, BUFFER);
    }
  }

  private gates(needed: Uint8Array | undefined, nameOf: (net: Net) => string): void {
    const { module } = this;
    const { count, kind, output } = module.gates;
    for (let gate = 0; gate < count; gate++) {
      if (needed && !needed[output[gate]]) continue;
      const name = nameOf(output[gate]);
      const inputs = Array.from(faninsOf(module.gates, gate), nameOf);
      if ((kind[gate] === GateKind.Xor || kind[gate] === GateKind.Xnor) && inputs.length > 2) {
        const pair = pairOff(inputs, (a, b) => this.cover([a, b], this.names.fresh(`${name}_x`), XOR));
        this.cover(pair, name, { ...XOR, value: kind[gate] === GateKind.Xor ? 1 : 0 });
      } else this.cover(inputs, name, gateCover(module, gate));
    }
  }

  private cover(inputs: readonly string[], output: string, { cubes, value }: Cover): string {
    // ABC aborts on a cover with a cube that is always true, so that is written as a constant.
    if (cubes.length === 0 || cubes.includes('-'.repeat(inputs.length))) {
      this.list('.names', [output]);
      if (cubes.length > 0 === (value === 1)) this.out.line('1');
    } else {
      this.list('.names', [...inputs, output]);
      for (const cube of cubes) this.out.line(`${cube} ${value}`);
    }
    return output;
  }

  private list(directive: string, words: readonly string[]): void {
    for (let at = 0; at < words.length; at += NAMES_PER_LINE) {
      const end = at + NAMES_PER_LINE;
      this.out.line(`${at > 0 ? '' : directive} ${words.slice(at, end).join(' ')}${end < words.length ? ' \\' : ''}`);
    }
  }
}

function writeHierarchy(modules: readonly Module[], out: TextBuilder, target: Target): void {
  const modelNames = new UniqueNames();
  const writers = new Map(
    modules.map((module) => [
      module.name,
      new ModelWriter(out, module, modelNames.claim(legalise(module.name)), target),
    ]),
  );
  for (const writer of writers.values()) {
    writer.open();
    for (const instance of writer.module.instances)
      writer.instance(instance, writers.get(instance.module) as ModelWriter);
    out.line('.end');
  }
}

/** Writes BLIF, with the design's hierarchy where every module fits the format, and flat otherwise. */
export function writeBlif(design: Design, options: WriteOptions): string {
  const target = new Target('BLIF', options);
  const netlist = synchronousNetlist(design, target);
  const out = new TextBuilder();
  const modules = netlist.warnings.length === 0 ? hierarchyToKeep(design) : [];
  if (modules.length > 0) {
    writeHierarchy(modules, out, target);
  } else {
    const writer = new ModelWriter(out, netlist, legalise(netlist.name), target);
    writer.open(netsToWrite(netlist));
    writer.dontCares(netlist);
    out.line('.end');
  }
  return out.text();
}
