// The ROMs, RAMs and PLAs of a design, with the source that each word came from.
import type { Span } from '../../base/source.js';
import type { MemoryNetwork, Network } from '../../formats/fhdl/model.js';
import { parseFhdl } from '../../formats/fhdl/read.js';
import { splitFileName } from '../../formats/registry.js';
import type { Memory } from '../../netlist/model.js';
import { assemble } from '../../rom/assemble.js';
import type { Layout } from '../../rom/layout/geometry.js';
import { layOutPla, layOutRom } from '../../rom/layout/lay-out.js';
import type { Rom } from '../../rom/model.js';
import type { SourceFile } from '../state/workspace.js';
import type { Outline } from '../work/outline.js';
import { fileNamed, includeFrom } from '../work/read-circuit.js';

/** Something that can be laid out. */
export interface Store {
  readonly name: string;
  readonly kind: 'rom' | 'ram' | 'pla';
  readonly rom?: Rom;
  layOut(): Layout;
  /** Whether a memory of the flat netlist is a use of this. */
  usedAs(memory: Memory): boolean;
}

function sameStart(a: Span | undefined, b: Span): boolean {
  return a?.start === b.start && a.source.name === b.source.name;
}

function romStore(name: string, kind: Store['kind'], rom: Rom, usedAs: Store['usedAs']): Store {
  return { name, kind, rom, layOut: () => layOutRom(rom, name), usedAs };
}

/** A memory carries the span of its block if it is a ROM, and that of its gate if it is a RAM. */
function memoryStore({ name, kind, contents, span }: MemoryNetwork, networks: readonly Network[]): Store {
  const gates = networks.flatMap((network) => (network.kind === 'circuit' ? network.gates : []));
  const spans = [span, ...gates.filter(({ type }) => type === name).map((gate) => gate.span)];
  return romStore(name, kind, contents, (memory) => spans.some((place) => sameStart(memory.span, place)));
}

export function storesOf(files: readonly SourceFile[], outline: Outline): Store[] {
  if (outline.format !== 'rom' && outline.format !== 'fhdl') return [];
  const options = { include: includeFrom(files) };
  const main = fileNamed(files, outline.main);
  if (outline.format === 'rom')
    return [romStore(splitFileName(main.name).stem, 'rom', assemble(main, options), () => true)];
  const { networks } = parseFhdl([main, ...outline.with.map((name) => fileNamed(files, name))], options);
  return networks.flatMap((network): Store[] => {
    const { name } = network;
    if (network.kind === 'pla')
      return [{ name, kind: 'pla', layOut: () => layOutPla(network.table, name), usedAs: () => false }];
    return 'contents' in network && network.contents.words.length > 0 ? [memoryStore(network, networks)] : [];
  });
}
