import { GatefoldError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { ReadOptions } from '../../formats/format.js';
import { readDesign } from '../../formats/read.js';
import { FORMATS, formatOfPath } from '../../formats/registry.js';
import { flatten } from '../../netlist/flatten.js';
import type { Design, Netlist } from '../../netlist/model.js';
import { fromByteString } from '../state/bytes.js';
import { isIncluded, isLiberty } from '../state/open-files.js';
import type { SourceFile } from '../state/workspace.js';
import { type Problem, problemsOf } from './protocol.js';

export interface Audited {
  readonly netlist: Netlist;
  readonly warnings: readonly Problem[];
}

/** The page has no folders, so an included file is found by its name alone. */
function includeFrom(files: readonly SourceFile[]): ReadOptions['include'] {
  return (path) => {
    const name = path.replace(/^.*[/\\]/, '');
    const file = files.find((candidate) => candidate.name === name);
    if (file) return file;
    const names = files.map((candidate) => candidate.name);
    throw new GatefoldError(`no file named '${name}' is open: ${didYouMean(name, names) ?? 'use Add files'}`);
  };
}

/** A netlist that is pasted over an example is read as what it plainly is, whatever the example's name. */
export function formatOf({ name, text }: SourceFile): string | undefined {
  const opening = text.slice(0, 65_536);
  const named = formatOfPath(name);
  if (named && !named.loose && named.signature?.test(opening)) return named.name;
  return (FORMATS.find(({ loose, signature }) => !loose && signature?.test(opening)) ?? named)?.name;
}

/** How the first file may draw on the others. */
export async function readOptions(files: readonly SourceFile[]): Promise<ReadOptions> {
  const [main, ...others] = files;
  const libraries = others.filter(isLiberty);
  const { readLiberty } = libraries.length > 0 ? await import('../../formats/liberty/read.js') : {};
  return {
    format: formatOf(main),
    include: includeFrom(files),
    with: others.filter((file) => formatOfPath(file.name)?.name === 'fhdl' && !isIncluded(file, files)),
    liberty: readLiberty?.(...libraries),
  };
}

export function audit(design: Design): Audited {
  const netlist = flatten(design);
  return { netlist, warnings: problemsOf([...(design.warnings ?? []), ...netlist.warnings], 'warning') };
}

export async function readCircuit(files: readonly SourceFile[]): Promise<Audited> {
  const { name, text, binary } = files[0];
  return audit(await readDesign(name, binary ? fromByteString(text) : text, await readOptions(files)));
}
