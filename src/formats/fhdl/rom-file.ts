import { decodeSource } from '../../base/decode.js';
import type { Diagnostic } from '../../base/errors.js';
import { flatten } from '../../netlist/flatten.js';
import { toCircuit } from '../../netlist/lower.js';
import type { CubeTable } from '../../netlist/model.js';
import { assemble } from '../../rom/assemble.js';
import { romOfCircuit } from '../../rom/from-circuit.js';
import type { Rom } from '../../rom/model.js';
import type { ReadOptions } from '../format.js';
import { readDesign } from '../read.js';
import { formatNamed, formatOfPath, splitFileName } from '../registry.js';

/** What a file gives to be burnt or laid out. */
export interface RomFile {
  readonly name: string;
  readonly warnings: readonly Diagnostic[];
  rom(): Rom;
  /** Present for a PLA: cubes whose OR is each output. */
  readonly cubes?: () => Promise<CubeTable>;
}

const FHDL_END = /^[ \t]*(?:\w+:[ \t]*)?end(?:rom|ram|pla|circuit|network)\b/im;

async function fromCircuit(name: string, bytes: Uint8Array, options: ReadOptions, cubes?: CubeTable): Promise<RomFile> {
  const design = await readDesign(name, bytes, options);
  const netlist = flatten(design);
  const table = cubes ?? design.table;
  const onSet = async (given: CubeTable): Promise<CubeTable> =>
    given.unlisted === '1' ? (await import('../table/collapse.js')).collapse(toCircuit(netlist)) : given;
  return {
    name: netlist.name,
    warnings: [...(design.warnings ?? []), ...netlist.warnings],
    rom: () => romOfCircuit(toCircuit(netlist)),
    cubes: table && (() => onSet(table)),
  };
}

/** Without `top`, the first ROM; failing that, the first PLA or RAM; and failing that, the main circuit. */
async function fromFhdl(name: string, bytes: Uint8Array, options: ReadOptions): Promise<RomFile> {
  const { parseFhdl } = await import('./read.js');
  const { networks, warnings } = parseFhdl([decodeSource(name, bytes), ...(options.with ?? [])], options);
  const blocks = ['rom', 'pla', 'ram'].flatMap((kind) => networks.filter((network) => network.kind === kind));
  const chosen = options.top === undefined ? blocks.at(0) : blocks.find((block) => block.name === options.top);
  const rivals =
    options.top === undefined ? blocks.filter(({ kind }) => kind === chosen?.kind).map((block) => block.name) : [];
  const choice =
    rivals.length > 1 ? [{ message: `taking the first of ${rivals.join(', ')}`, hint: 'choose with --top' }] : [];
  if (chosen && 'contents' in chosen)
    return { name: chosen.name, warnings: [...warnings, ...choice], rom: () => chosen.contents };
  const table = chosen?.kind === 'pla' ? chosen.table : undefined;
  const file = await fromCircuit(name, bytes, { ...options, format: 'fhdl', top: chosen?.name ?? options.top }, table);
  return { ...file, warnings: [...file.warnings, ...choice] };
}

/** Reads the ROM language, a block of an FHDL file, or any other circuit as the table of its outputs. */
export async function readRomFile(name: string, bytes: Uint8Array, options: ReadOptions): Promise<RomFile> {
  const format = (options.format === undefined ? formatOfPath(name) : formatNamed(options.format))?.name ?? 'rom';
  if (format === 'fhdl') return fromFhdl(name, bytes, options);
  if (format !== 'rom') return fromCircuit(name, bytes, options);
  const source = decodeSource(name, bytes);
  if (FHDL_END.test(source.text)) return fromFhdl(name, bytes, options);
  const rom = assemble(source, options);
  return { name: splitFileName(name).stem.replace(/[<>]/g, ''), warnings: rom.warnings, rom: () => rom };
}
