import type { Source } from '../../../base/source.js';
import { UniqueNames } from '../../../netlist/unique-names.js';
import type { Program } from '../../../rom/language/program.js';
import { definedTwice, type Log, mistake } from '../../../rom/syntax/log.js';
import type { Token } from '../../../rom/syntax/scanner.js';
import type { Include } from '../../../rom/syntax/statements.js';
import { splitFileName } from '../../registry.js';
import type { Network, NetworkBase } from '../model.js';
import { type Block, readBlocks } from '../syntax/blocks.js';
import { namesIn } from '../syntax/operands.js';
import { readAsm } from './asm.js';
import { attributesOf } from './attributes.js';
import { readCircuit } from './circuit.js';
import { readMemory } from './memory.js';
import { NetTable } from './nets.js';
import { readPla } from './pla.js';

export interface Networks {
  /** The main one is first. */
  readonly networks: readonly Network[];
  /** The names of those that could not be read. */
  readonly faulty: ReadonlySet<string>;
  /** False if a statement was dropped, so that nets may lack drivers which the user did write. */
  readonly complete: boolean;
}

/** `adder: circuit` and `circuit adder` both name one. */
function nameOf({ header }: Block): Token | undefined {
  const [name, extra] = [...(header.label ? [header.label] : []), ...header.operands.flatMap(namesIn)];
  if (extra) throw mistake(extra, `'${header.keyword}' takes only attributes`, 'declare ports with inputs and outputs');
  return name;
}

function readNetwork(block: Block, name: string, log: Log): Network {
  const { kind, header, statements } = block;
  const table = new NetTable(statements, log);
  const { inputs, outputs, nets } = table;
  const attributes = attributesOf(header.attributes);
  const base: NetworkBase = { name, attributes, inputs, outputs, nets, span: header.label ?? header.opcode };
  if (kind === 'circuit') return { ...base, kind, ...readCircuit(statements, table, log) };
  if (kind === 'pla') return readPla(base, statements, log);
  if (kind === 'asm') return readAsm(base, statements, table, log);
  return readMemory(kind, base, block.program as Program, log);
}

/** The first circuit of the first file itself, before any that it includes; failing that, the first of any kind. */
function mainFirst(blocks: readonly Block[], main: Source): Block[] {
  const circuits = blocks.filter(({ kind }) => kind === 'circuit');
  const first = circuits.find(({ header }) => header.opcode.source === main) ?? circuits[0];
  return first ? [first, ...blocks.filter((block) => block !== first)] : [...blocks];
}

/** Reads the networks of some files, and leaves their mistakes in `log`. */
export function readNetworks(sources: readonly Source[], log: Log, include: Include | undefined): Networks {
  const blocks = mainFirst(readBlocks(sources, log, include), sources[0]);
  let complete = !log.failed;
  const labels = blocks.map((block) => log.attempt(() => nameOf(block)));
  const names = new UniqueNames(labels.flatMap((label) => label?.text ?? []));
  const places = new Map<string, Token>();
  const faulty = new Set<string>();
  const networks = blocks.flatMap((block, index) => {
    const label = labels[index];
    const name = label?.text ?? names.claim(splitFileName(block.header.opcode.source.name).stem.replace(/[<>]/g, ''));
    const first = places.get(name);
    if (label && first) log.add(definedTwice(`'${name}'`, label, first));
    if (label) places.set(name, label);
    const errors = log.errorCount;
    const network = first ? undefined : log.attempt(() => readNetwork(block, name, log));
    if (!network) faulty.add(name);
    if (block.kind === 'circuit' && log.errorCount > errors) complete = false;
    return network ?? [];
  });
  return { networks, faulty, complete };
}
