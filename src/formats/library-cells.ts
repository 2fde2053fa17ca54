import type { Module } from '../netlist/model.js';
import { isSupplyPin } from '../netlist/supplies.js';
import type { CellLibrary, Input, LibraryCell, ReadOptions } from './format.js';
import { sourcesOf } from './sources.js';

/** Whether a connection to a cell means nothing for its logic: it is to a supply pin, declared or not. */
export function isPowerPin({ module, powerPins }: LibraryCell, pin: string): boolean {
  return powerPins.includes(pin) || (isSupplyPin(pin) && module.ports.every(({ name }) => name !== pin));
}

/** Several libraries as one, in which the first to have a cell counts. Each is opened when it is first needed. */
export function joinLibraries(openers: readonly (() => CellLibrary | undefined)[]): CellLibrary {
  const opened: (CellLibrary | undefined)[] = [];
  function* libraries(): Iterable<CellLibrary> {
    for (const [index, open] of openers.entries()) {
      if (index === opened.length) opened.push(open());
      if (opened[index]) yield opened[index];
    }
  }
  const first = (find: (library: CellLibrary) => LibraryCell | undefined): LibraryCell | undefined => {
    for (const library of libraries()) {
      const cell = find(library);
      if (cell) return cell;
    }
    return undefined;
  };
  return {
    cellNames: () => [...libraries()].flatMap((library) => library.cellNames()),
    cell: (name) => first((library) => library.cell(name)),
    box: (name) => first((library) => library.box?.(name)),
  };
}

/** The library with the cells that are to be black boxes reduced to their pins, so that their logic is never built. */
export function withBoxes({ liberty, blackBoxes = [] }: ReadOptions): CellLibrary | undefined {
  if (!liberty || blackBoxes.length === 0) return liberty;
  const box = (name: string): LibraryCell | undefined => {
    const cell = liberty.box?.(name) ?? liberty.cell(name);
    return cell && { powerPins: cell.powerPins, module: { ...cell.module, blackBox: true } };
  };
  return {
    cellNames: () => liberty.cellNames(),
    cell: (name) => (blackBoxes.includes(name) ? box(name) : liberty.cell(name)),
  };
}

/** The cells that a netlist may use without defining them. Yosys's own are loaded only for a file that may name one. */
export async function cellsFor(input: Input, options: ReadOptions): Promise<CellLibrary | undefined> {
  const library = withBoxes(options);
  if (!sourcesOf(input, options).some(({ text }) => text.includes('$_'))) return library;
  return (await import('./yosys/gate-library.js')).withYosysGates(library);
}

/**
 * Adds the cells that some modules use and do not define, and drops the connections to their supply pins. A cell also
 * takes the place of a black box of its name, unless that is the first module.
 */
export function withCells(modules: readonly Module[], library: CellLibrary): Module[] {
  const used = new Set(modules.flatMap(({ instances }) => instances.map(({ module }) => module)));
  for (const { name, blackBox } of modules) if (!blackBox) used.delete(name);
  const cells = new Map(Array.from(used, (name) => [name, library.cell(name)]));
  const unpowered = modules
    .filter(({ name }, index) => index === 0 || !cells.get(name))
    .map((module) => ({
      ...module,
      instances: module.instances.map((instance) => {
        const cell = cells.get(instance.module);
        return {
          ...instance,
          connections: instance.connections.filter(({ port }) => !(cell && isPowerPin(cell, port))),
        };
      }),
    }));
  return [...unpowered, ...[...cells.values()].flatMap((cell) => cell?.module ?? [])];
}
