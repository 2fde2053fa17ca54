import { type Source, sourceFromText } from '../../base/source.js';
import type { CellLibrary } from '../format.js';
import { cellModule } from './cell-module.js';
import { Library } from './library.js';

/** Reads Liberty files, for `ReadOptions.liberty`. Where two define one cell, the first counts. */
export function readLiberty(...files: readonly Source[]): CellLibrary {
  const libraries = files.map(({ name, text }) => new Library(sourceFromText(name, text)));
  const built = new Map<string, ReturnType<CellLibrary['cell']>>();
  return {
    cellNames: () => libraries.flatMap((library) => library.cellNames()),
    cell(name: string): ReturnType<CellLibrary['cell']> {
      const library = libraries.find((candidate) => candidate.has(name));
      if (library && !built.has(name)) {
        const logic = library.logic(name);
        built.set(name, { module: cellModule(library.source, logic), powerPins: logic.powerPins });
      }
      return built.get(name);
    },
  };
}
