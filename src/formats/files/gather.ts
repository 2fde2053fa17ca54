import { decodeSource } from '../../base/decode.js';
import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, sourceFromText } from '../../base/source.js';
import { type ListEntry, readFileList } from './file-list.js';
import type { FileSystem } from './file-system.js';
import { kindOfFile } from './kinds.js';
import { joinPath } from './paths.js';
import { splitSetting } from './settings.js';

/** The name under which messages cite a path. */
export const citedAs = (path: string): string => (path === '-' ? '<stdin>' : path);

/** What folders and lists come to: the paths of a design's files, and the settings that the lists hold. */
export class Gathering {
  /** The files that were named one by one, in order. All of them are read. */
  readonly named: Set<string> = new Set();
  /** The files in folders, which are read only as the design needs them. */
  readonly found: Set<string> = new Set();
  readonly libraries: Set<string> = new Set();
  readonly includeFolders: string[] = [];
  readonly defines: Map<string, string> = new Map();
  readonly parameters: Map<string, string> = new Map();
  readonly warnings: Diagnostic[] = [];
  top: string | undefined;
  private readonly lists: Set<string> = new Set();
  private readonly sources: Map<string, Source> = new Map();

  constructor(readonly files: FileSystem) {}

  /** A file's text. It is the same object each time, so that a file which is included often is decoded once. */
  source(path: string): Source {
    let source = this.sources.get(path);
    if (!source) {
      const content = this.files.read(path);
      const name = citedAs(path);
      source = typeof content === 'string' ? sourceFromText(name, content) : decodeSource(name, content);
      this.sources.set(path, source);
    }
    return source;
  }

  add(written: string): void {
    const path = joinPath('', written);
    const kind = kindOfFile(path);
    if (this.files.kindOf(path) === 'folder') this.offer(path);
    else if (kind === 'list') this.addList(path);
    else if (kind === 'liberty') this.libraries.add(path);
    else this.named.add(path);
  }

  /** Makes a file, or all in a folder, available to the design. */
  offer(path: string): void {
    for (const file of this.files.kindOf(path) === 'folder' ? this.files.list(path) : [path]) this.found.add(file);
  }

  private addList(path: string): void {
    if (this.lists.has(path)) return;
    this.lists.add(path);
    for (const entry of readFileList(this.source(path), this.files, this.warnings)) this.addEntry(entry);
  }

  private addEntry(entry: ListEntry): void {
    const { span } = entry;
    if ('text' in entry) {
      if (entry.kind === 'top') this.top = entry.text;
      else {
        const settings = entry.kind === 'define' ? this.defines : this.parameters;
        settings.set(...splitSetting(entry.kind, entry.text, span));
      }
      return;
    }
    const { kind, path } = entry;
    if (kind === 'file' && /\.(?:c|cc|cpp|vlt|sdc|tcl)$/i.test(path)) {
      this.warnings.push({ message: 'this file holds no circuit, and is passed over', span });
    } else if (!this.files.kindOf(path)) {
      const problem = { message: `there is no ${kind === 'include' ? 'folder' : 'file'} ${path}`, span };
      if (kind !== 'include') throw new GatefoldError([problem]);
      this.warnings.push(problem);
    } else if (kind === 'include') this.includeFolders.push(path);
    else if (kind === 'library') this.offer(path);
    else if (kind === 'list') this.addList(path);
    else this.add(path);
  }
}
