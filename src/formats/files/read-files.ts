import type { Design } from '../../netlist/model.js';
import type { ReadOptions } from '../format.js';
import { memoryFileSystem, type NamedFiles } from './file-system.js';

export interface ReadFilesOptions extends ReadOptions {
  /**
   * The file, `.f` list or folder that the design starts from; the other files supply what it lacks. By default all
   * the files are read as one folder.
   */
  readonly main?: string;
}

/** Reads one design from files in memory, as the command reads a folder. Cell libraries may be among the files. */
export async function readDesignFiles(files: NamedFiles, options: ReadFilesOptions = {}): Promise<Design> {
  const { openDesign } = await import('./open.js');
  const { main } = options;
  const paths = main === undefined ? { name: '<files>', paths: ['.'] } : { name: main, paths: [main], with: ['.'] };
  return (await openDesign(memoryFileSystem(files), paths, options)).design();
}
