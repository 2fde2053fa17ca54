import { dirname, isAbsolute, join } from 'node:path';
import type { Source } from '../base/source.js';
import type { ReadOptions } from '../formats/format.js';
import { type CircuitFile, circuitFile } from '../formats/read.js';
import type { Design } from '../netlist/model.js';
import { displayName, readBytes, readSource } from './files.js';

/** Reads an included file, whose path starts from the folder of the file that names it. */
export function includeBeside(path: string, from: string): Source {
  return readSource(isAbsolute(path) ? path : join(dirname(from), path));
}

export function openCircuitFile(path: string, options: ReadOptions): CircuitFile {
  return circuitFile(displayName(path), readBytes(path), {
    include: includeBeside,
    yosys: async (...request) => (await import('./yosys.js')).runYosys(...request),
    ...options,
  });
}

/** Reads the circuit in a file, which may be gzipped. The files that it includes are found beside it. */
export async function loadDesign(path: string, options: ReadOptions = {}): Promise<Design> {
  return openCircuitFile(path, options).design();
}
