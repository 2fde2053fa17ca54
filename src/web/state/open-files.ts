import { decodeSource } from '../../base/decode.js';
import { gunzip, MAX_FILE_BYTES, toByteString, tooLarge } from './bytes.js';
import type { SourceFile } from './workspace.js';

/** A file from the user's disk, in any encoding, gzipped or not. */
export async function readFile(file: File): Promise<SourceFile> {
  if (file.size > MAX_FILE_BYTES) throw tooLarge(file.name);
  const raw = new Uint8Array(await file.arrayBuffer());
  const bytes = raw[0] === 0x1f && raw[1] === 0x8b ? await gunzip(file, file.name) : raw;
  const name = file.name.replace(/\.gz$/i, '');
  const binaryAiger = toByteString(bytes.subarray(0, 4)) === 'aig ';
  return binaryAiger ? { name, text: toByteString(bytes), binary: true } : decodeSource(name, bytes);
}

export function isLiberty({ name, text }: SourceFile): boolean {
  return /\.lib(erty)?$/i.test(name) || /^[ \t]*library[ \t]*\([^)\n]*\)\s*\{/m.test(text.slice(0, 65_536));
}

export function isMicrocode({ name }: SourceFile): boolean {
  return /\.rom$/i.test(name);
}

export function isIncluded(file: SourceFile, files: readonly SourceFile[]): boolean {
  const includes = (text: string): boolean =>
    Array.from(text.matchAll(/\binclude\s+"(?:[^"\n]*[/\\])?([^"\n]*)"/gi)).some(([, name]) => name === file.name);
  return files.some((other) => other !== file && includes(other.text));
}

/** Files that arrive together, with the main one first: circuits and programs come before what they draw on. */
export function mainFirst(files: readonly SourceFile[]): SourceFile[] {
  const rank = (file: SourceFile): number =>
    isIncluded(file, files) ? 2 : Number(isLiberty(file) || isMicrocode(file));
  return files.toSorted((a, b) => rank(a) - rank(b));
}
