import { GatefoldError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { joinPath } from './paths.js';

/** Where the files of a design come from: a disk, or a map in memory. */
export interface FileSystem {
  kindOf(path: string): 'file' | 'folder' | undefined;
  /** Throws a `GatefoldError` if the file cannot be read. */
  read(path: string): string | Uint8Array;
  /** The paths of the files in a folder and in all below it, sorted. */
  list(folder: string): string[];
  /** The value of an environment variable, for file lists. */
  variable(name: string): string | undefined;
}

/** Files by their paths, such as `rtl/top.v`. */
export type NamedFiles = ReadonlyMap<string, string | Uint8Array> | Readonly<Record<string, string | Uint8Array>>;

export function memoryFileSystem(named: NamedFiles): FileSystem {
  const entries: [string, string | Uint8Array][] = named instanceof Map ? [...named] : Object.entries(named);
  const files = new Map(entries.map(([path, content]) => [joinPath('', path), content]));
  const list = (folder: string): string[] => {
    const prefix = `${joinPath('', folder)}/`;
    return [...files.keys()].filter((path) => prefix === './' || path.startsWith(prefix)).sort();
  };
  return {
    kindOf: (path) => (files.has(joinPath('', path)) ? 'file' : list(path).length > 0 ? 'folder' : undefined),
    read(path: string): string | Uint8Array {
      const content = files.get(joinPath('', path));
      if (content !== undefined) return content;
      throw new GatefoldError(`there is no file named '${path}'`, { hint: didYouMean(path, files.keys()) });
    },
    list,
    variable: () => undefined,
  };
}
