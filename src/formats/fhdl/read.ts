import { GatefoldError } from '../../base/errors.js';
import { type Source, sourceFromText, spanAt } from '../../base/source.js';
import { flatten } from '../../netlist/flatten.js';
import type { Design } from '../../netlist/model.js';
import { assemble } from '../../rom/assemble.js';
import { Log, Mistake } from '../../rom/syntax/log.js';
import type { Input, ReadOptions } from '../format.js';
import { elaborate } from './elaborate.js';
import { Catalogue } from './gates/catalogue.js';
import type { Fhdl, Network } from './model.js';
import { type Networks, readNetworks } from './networks/read.js';
import { wrapInCircuit } from './networks/wrap.js';

/** Adds the audit's errors to those that are already found, so that one run reports both. */
function addAudit(design: Design, log: Log): void {
  try {
    flatten(design);
  } catch (error) {
    if (!(error instanceof GatefoldError)) throw error;
    for (const diagnostic of error.diagnostics) log.add(new Mistake(() => diagnostic));
  }
}

function designOf(files: Networks, log: Log, topName?: string): Design {
  const { networks } = files;
  const catalogue = new Catalogue(files, log);
  const main = topName === undefined ? networks[0] : networks.find(({ name }) => name === topName);
  if (!main) {
    log.throwAny();
    const names = networks.map(({ name }) => name);
    throw new GatefoldError(`no network is named '${topName}'`, { hint: `there are ${names.slice(0, 20).join(', ')}` });
  }
  const modules = networks.flatMap((network) => {
    const circuit =
      network.kind === 'circuit' ? network : network === main && log.attempt(() => wrapInCircuit(network));
    return circuit ? [elaborate(circuit, network === main, catalogue, log)] : [];
  });
  const top = modules.find(({ name }) => name === main.name);
  if (log.failed && top && files.complete) addAudit({ top, modules }, log);
  log.throwAny();
  return { top: top as Design['top'], modules, warnings: log.warnings };
}

function networksOf(sources: readonly Source[], log: Log, { include }: Pick<ReadOptions, 'include'>): Networks {
  const files = readNetworks(sources, log, include);
  if (files.networks.length > 0) return files;
  log.throwAny();
  throw new GatefoldError('the file holds no circuit', {
    place: sources[0]?.name,
    hint: 'start one with `NAME: circuit`',
  });
}

/**
 * Reads FHDL files together, and gives their networks as they are written: with buses, blocks and attributes whole.
 * `readDesign` goes on to check the gates' types and widths, and to turn them into logic.
 */
export function parseFhdl(sources: readonly Source[], options: Pick<ReadOptions, 'include'> = {}): Fhdl {
  const log = new Log();
  const { networks } = networksOf(
    sources.map(({ name, text }) => sourceFromText(name, text)),
    log,
    options,
  );
  log.throwAny();
  return { networks, warnings: log.warnings };
}

export function readFhdl(input: Input, options: ReadOptions): Design {
  const log = new Log();
  return designOf(networksOf([input.source(), ...(options.with ?? [])], log, options), log, options.top);
}

/** Reads a file in the ROM language as a circuit with the ports `address` and `data`. */
export function readRomCircuit(input: Input, options: ReadOptions): Design {
  const contents = assemble(input.source(), options);
  const base = { name: input.stem, attributes: {}, inputs: [], outputs: [], nets: new Map() };
  const network: Network = { ...base, kind: 'rom', contents, span: spanAt(input.source(), 0) };
  return {
    ...designOf({ networks: [network], faulty: new Set(), complete: true }, new Log()),
    warnings: contents.warnings,
  };
}
