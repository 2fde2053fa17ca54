import { GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import type { ReadOptions } from '../format.js';
import type { Gathering } from './gather.js';
import { distance, folderOf, joinPath, segmentsOf } from './paths.js';

/** The files of the design's folders whose paths end as `path` does, or failing that have its name in any case. */
function lookalikes({ found, named }: Gathering, path: string): string[] {
  const all = [...named, ...found];
  const parts = segmentsOf(path).filter((part) => part !== '..');
  const exact = all.filter((file) => `/${file}`.endsWith(`/${parts.join('/')}`));
  const name = `/${parts.at(-1)}`.toLowerCase();
  return exact.length > 0 ? exact : all.filter((file) => `/${file}`.toLowerCase().endsWith(name));
}

/**
 * Finds a file that another names: beside that one, in the include folders, and then anywhere among the design's
 * files, where the nearest counts. The current folder comes last.
 */
export function includeAmong(gathering: Gathering, folders: readonly string[]): NonNullable<ReadOptions['include']> {
  const isFile = (path: string): boolean => gathering.files.kindOf(path) === 'file';
  return (path: string, from: string): Source => {
    const stated = [folderOf(from), ...folders].map((folder) => joinPath(folder, path)).find(isFile);
    if (stated !== undefined) return gathering.source(stated);
    const [nearest = joinPath('', path), ...others] = lookalikes(gathering, path).sort(
      (a, b) => distance(from, a) - distance(from, b),
    );
    if (!isFile(nearest)) {
      throw new GatefoldError(`cannot find the file ${path}`, { hint: 'name the folder that holds it with -I DIR' });
    }
    const source = gathering.source(nearest);
    const rival = others.find(
      (other) => distance(from, other) === distance(from, nearest) && gathering.source(other).text !== source.text,
    );
    if (rival === undefined) return source;
    throw new GatefoldError(`${path} could be ${nearest} or ${rival}`, { hint: 'choose its folder with -I DIR' });
  };
}
