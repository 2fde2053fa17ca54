// Settles, for every format alike, the instances whose logic a design does not hold.
import type { Diagnostic } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { counted } from '../base/text.js';
import { ModuleBuilder } from '../netlist/builder.js';
import { type Design, type Instance, type Module, NO_NET } from '../netlist/model.js';
import { isSupplyPin } from '../netlist/supplies.js';
import type { ReadOptions } from './format.js';

/** A module's name without the parameter values that a reader has added to it. */
const plainName = (name: string): string =>
  /^\$paramod(?:\$\w+)?\\([^\\]+)/.exec(name)?.[1] ?? name.replace(/#\(.*/s, '');

const connectedPins = ({ connections }: Instance): string[] =>
  connections.filter(({ nets }) => nets.some((net) => net !== NO_NET)).map(({ port }) => port);

/**
 * Whether a reader may leave an instance of an undefined module in the design, for `resolveBoxes` to settle: it is
 * named as a black box, or `pins` has no signal, as with taps, fillers and decoupling cells.
 */
export function mayBeUndefined(type: string, pins: readonly string[], { blackBoxes }: ReadOptions): boolean {
  return blackBoxes?.includes(type) === true || pins.every(isSupplyPin);
}

/** A module of ports alone, of which some output is in use: the stub of a macro. */
function isStub({ gates, registers, instances, ports }: Module, uses: readonly Instance[]): boolean {
  if (gates.count + registers.length + instances.length > 0) return false;
  const inputs = new Set(ports.flatMap(({ direction, nets }) => (direction === 'output' ? [] : nets)));
  const outputs = ports.filter(({ nets }) => !nets.some((net) => inputs.has(net))).map(({ name }) => name);
  return uses.some((use) => connectedPins(use).some((pin) => outputs.includes(pin)));
}

/** A box with the pins that its instances connect. Flattening tells their directions from the nets around them. */
function inferredBox(name: string, uses: readonly Instance[]): Module {
  const widths = new Map<string, number>();
  for (const { port, nets } of uses.flatMap(({ connections }) => connections)) {
    if (!isSupplyPin(port)) widths.set(port, Math.max(widths.get(port) ?? 0, nets.length));
  }
  const builder = new ModuleBuilder(name);
  for (const [pin, width] of widths) builder.port('inout', pin, width > 1 ? { left: width - 1, right: 0 } : undefined);
  return { ...builder.finish(), blackBox: true };
}

function fitted(instance: Instance, { ports }: Module): Instance {
  const connections = instance.connections.flatMap(({ port, nets }) => {
    const width = ports.find(({ name }) => name === port)?.nets.length;
    return width === undefined ? [] : { port, nets: new Array<number>(width - nets.length).fill(NO_NET).concat(nets) };
  });
  return { ...instance, connections };
}

class BoxResolver {
  readonly notes: Diagnostic[] = [];
  private readonly modules: Map<string, Module>;
  /** The instances of each module, in the order in which a walk from the top meets them. */
  private readonly uses: Map<string, Instance[]> = new Map();
  private readonly dropped: Set<Instance> = new Set();
  private readonly inferred: Map<string, Module> = new Map();

  constructor(
    private readonly design: Design,
    private readonly options: ReadOptions,
  ) {
    this.modules = new Map(design.modules.map((module) => [module.name, module]));
  }

  private isNamed(name: string): boolean {
    return this.options.blackBoxes?.includes(plainName(name)) === true;
  }

  run(): Pick<Design, 'top' | 'modules'> {
    const { design, modules, uses } = this;
    const reached = new Set([design.top]);
    for (const instance of this.walk(reached))
      if (!uses.get(instance.module)?.push(instance)) uses.set(instance.module, [instance]);
    for (const [name, instances] of uses) {
      const module = modules.get(name);
      if (!module) this.settleUndefined(name, instances);
      else if (module !== design.top) modules.set(name, this.settled(module, instances));
    }
    const used = [...uses.keys()].map(plainName);
    for (const name of this.options.blackBoxes ?? []) {
      const message = `'${design.top.name}' holds no instance of '${name}' to cut out`;
      if (!used.includes(name)) this.notes.push({ severity: 'warning', message, hint: didYouMean(name, used) });
    }
    const top = this.mended(design.top);
    const all = [...modules.values()].map((module) => (module.name === top.name ? top : this.mended(module)));
    return { top, modules: [...all, ...this.inferred.values()] };
  }

  private *walk(reached: Set<Module>): Iterable<Instance> {
    for (const { instances } of reached) {
      for (const instance of instances) {
        const module = this.modules.get(instance.module);
        if (module && !module.blackBox && !this.isNamed(module.name)) reached.add(module);
        yield instance;
      }
    }
  }

  private note(instances: readonly Instance[], what: (these: string) => string): void {
    const [{ name, module, span }] = instances;
    const these = instances.length === 1 ? `'${name}'` : counted(instances.length, 'instance');
    this.notes.push({ severity: 'info', message: what(`${these} of '${plainName(module)}'`), span });
  }

  private settleUndefined(name: string, instances: readonly Instance[]): void {
    const idle = instances.filter((instance) => connectedPins(instance).every(isSupplyPin));
    if (idle.length < instances.length && this.isNamed(name)) this.inferred.set(name, inferredBox(name, instances));
    else if (idle.length > 0) {
      for (const instance of idle) this.dropped.add(instance);
      this.note(idle, (these) => `passed over ${these}, which is not defined and has no signal connected`);
    }
  }

  private settled(module: Module, instances: readonly Instance[]): Module {
    if (this.isNamed(module.name)) return { ...module, blackBox: true };
    // A library cell has no place of its own; one that the design marks as a black box needs no comment.
    const cell = module.blackBox && !module.span ? this.options.liberty?.cell(module.name) : undefined;
    const open = cell?.undescribed;
    if (open) {
      const needed = open.pins.find((pin) => instances.some((use) => connectedPins(use).includes(pin)));
      if (needed === undefined) return open.rest;
      this.note(instances, (these) => `cut ${these} into ports, since the library gives no function for pin ${needed}`);
    }
    if (module.blackBox || !isStub(module, instances)) return module;
    this.note(instances, (these) => `cut ${these} into ports, since that module is empty`);
    return { ...module, blackBox: true };
  }

  private mended(module: Module): Module {
    const { dropped, inferred } = this;
    if (dropped.size + inferred.size === 0) return module;
    const instances = module.instances.flatMap((instance) => {
      const box = inferred.get(instance.module);
      return dropped.has(instance) ? [] : box ? fitted(instance, box) : instance;
    });
    return { ...module, instances };
  }
}

/** Marks the black boxes of a design, and drops the cells that have neither a definition nor a signal. */
export function resolveBoxes(design: Design, options: ReadOptions): Design {
  const resolver = new BoxResolver(design, options);
  return { ...design, ...resolver.run(), warnings: [...(design.warnings ?? []), ...resolver.notes] };
}
