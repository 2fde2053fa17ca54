import { dirname, isAbsolute, join } from 'node:path';
import type { ReadOptions } from '../formats/format.js';
import { type CircuitFile, circuitFile } from '../formats/read.js';
import type { Design } from '../netlist/model.js';
import { displayName, readBytes, readSource } from './files.js';

export function openCircuitFile(path: string, options: ReadOptions): CircuitFile {
  return circuitFile(displayName(path), readBytes(path), {
    include: (other, from) => readSource(isAbsolute(other) ? other : join(dirname(from), other)),
    yosys: async (...request) => (await import('./yosys.js')).runYosys(...request),
    ...options,
  });
}

/** Reads the circuit in a file, which may be gzipped. The files that it includes are found beside it. */
export async function loadDesign(path: string, options: ReadOptions = {}): Promise<Design> {
  return openCircuitFile(path, options).design();
}
