// One instance within a design, and where its nets are once the design is flat.
import { inlineInstances } from '../../netlist/inline.js';
import { type Design, type Module, NO_NET } from '../../netlist/model.js';

export interface Scope {
  /** The names of the instances, from the top down. */
  readonly path: readonly string[];
  /** The module at each level, the top one first. */
  readonly modules: readonly Module[];
}

/** As much of a path as the design has. */
export function scopeOf(design: Design, wanted: readonly unknown[]): Scope {
  const [path, modules] = [[] as string[], [design.top]];
  for (const name of wanted) {
    const instance = modules[path.length].instances.find((candidate) => candidate.name === name);
    const module = design.modules.find((candidate) => candidate.name === instance?.module);
    if (!instance || !module) break;
    path.push(instance.name);
    modules.push(module);
  }
  return { path, modules };
}

/** A copy in which each net is named by its number and each instance by its position, so that no two names clash. */
function numbered(design: Design): Design {
  const copies = design.modules.map(
    (module): Module => ({
      ...module,
      instances: module.instances.map((instance, position) => ({ ...instance, name: String(position) })),
      netName: String,
    }),
  );
  return { ...design, modules: copies, top: copies.find(({ name }) => name === design.top.name) ?? design.top };
}

/** For each net of the innermost module of a scope, its number in the flat netlist. */
export function flatNets(design: Design, { path, modules }: Scope): Int32Array {
  let nets = Int32Array.from({ length: design.top.netCount }, (_, net) => net);
  if (path.length === 0) return nets;
  const flat = inlineInstances(numbered(design));
  const byName = new Map(Array.from({ length: flat.netCount }, (_, net) => [flat.netName(net), net]));
  let prefix = '';
  for (const [level, name] of path.entries()) {
    const position = modules[level].instances.findIndex((instance) => instance.name === name);
    const [outer, { netCount, ports }] = [nets, modules[level + 1]];
    prefix += `${position}.`;
    nets = Int32Array.from({ length: netCount }, (_, net) => byName.get(prefix + net) ?? NO_NET);
    // A net on a connected port has no name of its own, and is the outer net.
    for (const connection of modules[level].instances[position].connections) {
      for (const [bit, inner] of (ports.find((port) => port.name === connection.port)?.nets ?? []).entries()) {
        if (nets[inner] === NO_NET && connection.nets[bit] !== NO_NET) nets[inner] = outer[connection.nets[bit]];
      }
    }
  }
  return nets;
}
