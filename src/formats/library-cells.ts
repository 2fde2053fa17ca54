import type { Module } from '../netlist/model.js';
import type { CellLibrary, Input, ReadOptions } from './format.js';

/** The cells that a netlist may use without defining them. Yosys's own are loaded only for a file that may name one. */
export async function cellsFor(input: Input, { liberty }: ReadOptions): Promise<CellLibrary | undefined> {
  if (!input.source().text.includes('$_')) return liberty;
  return (await import('./yosys/gate-library.js')).withYosysGates(liberty);
}

/** Adds the cells that some modules use and do not define, and drops the connections to their supply pins. */
export function withCells(modules: readonly Module[], library: CellLibrary): Module[] {
  const used = new Set(modules.flatMap(({ instances }) => instances.map(({ module }) => module)));
  for (const { name } of modules) used.delete(name);
  const cells = new Map(Array.from(used, (name) => [name, library.cell(name)]));
  const unpowered = modules.map((module) => ({
    ...module,
    instances: module.instances.map((instance) => ({
      ...instance,
      connections: instance.connections.filter(({ port }) => !cells.get(instance.module)?.powerPins.includes(port)),
    })),
  }));
  return [...unpowered, ...[...cells.values()].flatMap((cell) => cell?.module ?? [])];
}
