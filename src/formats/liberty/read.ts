import { type Source, sourceFromText } from '../../base/source.js';
import type { CellLibrary, LibraryCell } from '../format.js';
import { caveatsOf } from './caveats.js';
import { cellBox, cellModule } from './cell-module.js';
import { Library } from './library.js';

function boxOf(library: Library, name: string): LibraryCell {
  const list = library.pins(name);
  return { module: cellBox(name, list), powerPins: list.powerPins };
}

function cellOf(library: Library, name: string): LibraryCell {
  const { source } = library;
  const logic = library.logic(name);
  const module = cellModule(source, logic);
  const warnings = [...library.warningsOf(name), ...caveatsOf(source, library.group(name), logic)];
  if (logic.undescribed.length === 0) return { module, powerPins: logic.powerPins, warnings };
  const pins = logic.undescribed.map((pin) => pin.name.replace(/\[\d+\]$/, ''));
  return {
    ...boxOf(library, name),
    undescribed: { pins: [...pins, ...logic.undescribed.map((pin) => pin.name)], rest: module },
    warnings,
  };
}

/**
 * Reads Liberty files, for `ReadOptions.liberty`. Where two define one cell, the first counts. A fault within a cell
 * is reported only if a design uses that cell.
 */
export function readLiberty(...files: readonly Source[]): CellLibrary {
  const libraries = files.map(({ name, text }) => new Library(sourceFromText(name, text)));
  const remembering = (make: typeof cellOf): CellLibrary['cell'] => {
    const made = new Map<string, LibraryCell>();
    return (name) => {
      const library = libraries.find((candidate) => candidate.has(name));
      if (library && !made.has(name)) made.set(name, make(library, name));
      return made.get(name);
    };
  };
  return {
    cellNames: () => libraries.flatMap((library) => library.cellNames()),
    cell: remembering(cellOf),
    box: remembering(boxOf),
  };
}
