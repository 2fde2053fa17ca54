import { decodeSource } from '../base/decode.js';
import { GatefoldError } from '../base/errors.js';
import { type Source, sourceFromText } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import type { Circuit } from '../logic/circuit.js';
import type { Design } from '../netlist/model.js';
import type { Input, ReadOptions } from './format.js';
import { formatNamed, formatNames, formatOfContent, formatOfPath, splitFileName } from './registry.js';
import type { PackedTables } from './tt/tables.js';

function inputOf(name: string, content: string | Uint8Array): Input {
  let source: Source | undefined;
  return {
    name,
    stem: splitFileName(name).stem.replace(/^<(.*)>$/, '$1'),
    get bytes(): Uint8Array {
      return typeof content === 'string' ? new TextEncoder().encode(content) : content;
    },
    source(): Source {
      source ??= typeof content === 'string' ? sourceFromText(name, content) : decodeSource(name, content);
      return source;
    },
  };
}

function withTop(design: Design, name: string, file: string): Design {
  const top = design.modules.find((module) => module.name === name);
  if (top) return { ...design, top };
  const names = design.modules.map((module) => module.name);
  throw new GatefoldError(`${file} has no module named '${name}'`, {
    hint: didYouMean(name, names) ?? `it has ${names.slice(0, 10).join(', ')}`,
  });
}

/** A file whose format is known, not yet read. */
export interface CircuitFile {
  design(): Promise<Design>;
  /** The circuit, where the format has a way to it that needs no netlist. */
  directCircuit(): Promise<Circuit | undefined>;
  /** The tables of a `.tt` file, which may be far too many to make a circuit of. */
  packedTables(): Promise<PackedTables | undefined>;
}

export function circuitFile(name: string, content: string | Uint8Array, options: ReadOptions): CircuitFile {
  const input = inputOf(name, content);
  const { top } = options;
  const format =
    options.format === undefined ? (formatOfPath(name) ?? formatOfContent(input)) : formatNamed(options.format);
  const { reader, circuitReader } = format;
  if (!reader) {
    throw new GatefoldError(`the ${format.name} format can be written but not read`, {
      place: name,
      hint: `the formats that can be read are ${formatNames('reader').join(', ')}`,
    });
  }
  return {
    async design(): Promise<Design> {
      const design = await (await reader())(input, options);
      return top === undefined ? design : withTop(design, top, name);
    },
    directCircuit: async () => (circuitReader && top === undefined ? (await circuitReader())(input) : undefined),
    packedTables: async () =>
      format.name === 'tt' ? (await import('./tt/tables.js')).parseTruthTables(input.source()) : undefined,
  };
}

/**
 * Reads a circuit from text or bytes. `name` is cited in messages, and its extension gives the format unless
 * `options.format` does; failing both, the content decides.
 */
export async function readDesign(
  name: string,
  content: string | Uint8Array,
  options: ReadOptions = {},
): Promise<Design> {
  return circuitFile(name, content, options).design();
}
