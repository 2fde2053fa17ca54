import { existsSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { Source } from '../base/source.js';
import { kindOfFile } from '../formats/files/kinds.js';
import type { ReadOptions } from '../formats/format.js';
import { type CircuitFile, circuitFile } from '../formats/read.js';
import type { Design } from '../netlist/model.js';
import { displayName, readBytes, readSource } from './files.js';

const yosys: ReadOptions['yosys'] = async (...request) => (await import('./yosys.js')).runYosys(...request);

/** Reads an included file, whose path starts from the folder of the file that names it. */
export function includeBeside(path: string, from: string): Source {
  return readSource(isAbsolute(path) ? path : join(dirname(from), path));
}

/** Opens one file. What it includes is looked for beside it, in the include folders, and in the current folder. */
export function openCircuitFile(path: string, options: ReadOptions): CircuitFile {
  const includeFolders = [...(options.includeFolders ?? []), ...(options.include ? [] : ['.'])];
  return circuitFile(displayName(path), readBytes(path), { include: includeBeside, yosys, ...options, includeFolders });
}

/** Opens the design in some files, folders and file lists, with the further ones in `extra`. */
export async function openPaths(
  paths: readonly string[],
  extra: readonly string[],
  options: ReadOptions,
): Promise<CircuitFile> {
  const [path] = paths;
  const isWhole = (name: string): boolean =>
    (existsSync(name) && statSync(name).isDirectory()) || (kindOfFile(name) === 'list' && !options.format);
  if (paths.length === 1 && extra.length === 0 && !isWhole(path)) return openCircuitFile(path, options);
  const [{ openDesign }, { DISK }] = await Promise.all([import('../formats/files/open.js'), import('./disk.js')]);
  const design = { name: paths.map(displayName).join(' '), stem: basename(resolve(path)), paths, with: extra };
  return openDesign(DISK, design, { yosys, ...options });
}

/**
 * Reads the circuit in a file, which may be gzipped; or the one design that a folder, a `.f` file list or several
 * files make.
 */
export async function loadDesign(path: string | readonly string[], options: ReadOptions = {}): Promise<Design> {
  return (await openPaths(typeof path === 'string' ? [path] : path, [], options)).design();
}
