import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { GatefoldError } from '../base/errors.js';
import type { FileSystem } from '../formats/files/file-system.js';
import { joinPath } from '../formats/files/paths.js';
import { fileError, readBytes } from './files.js';

const MAX_ENTRIES = 100_000;

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  const stats = statOf(path);
  return stats && (stats.isDirectory() ? 'folder' : 'file');
}

/** Hidden entries, `node_modules` and whatever is not a plain file are passed over. Links are followed, each once. */
function list(root: string): string[] {
  const files: string[] = [];
  const visited = new Set<string>();
  const folders = [root];
  for (const folder of folders) {
    try {
      const real = realpathSync(folder);
      if (visited.has(real)) continue;
      visited.add(real);
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
        const path = joinPath(folder, entry.name);
        const target = entry.isSymbolicLink() ? statOf(path) : entry;
        if (target?.isDirectory()) folders.push(path);
        else if (target?.isFile()) files.push(path);
      }
    } catch (error) {
      throw fileError('read', folder, error);
    }
    if (files.length + folders.length > MAX_ENTRIES) {
      throw new GatefoldError(`${root} holds more than the limit of 100,000 files`, {
        hint: "name the design's own folder, or list its files in a .f file",
      });
    }
  }
  return files.sort();
}

export const DISK: FileSystem = { kindOf, list, read: readBytes, variable: (name) => process.env[name] };
