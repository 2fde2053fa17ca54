import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { decodeSource } from '../base/decode.js';
import { GatefoldError } from '../base/errors.js';
import type { Source } from '../base/source.js';

/** The most that a file may hold, after unpacking. */
const MAX_FILE_BYTES: number = 2 ** 29;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

/** Turns a failure of the operating system into a message; passes any other error through. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  return syscall ? new GatefoldError(`cannot ${action} ${path}: ${REASONS[code ?? ''] ?? message}`) : error;
}

function tooLarge(path: string): GatefoldError {
  return new GatefoldError(`${path} holds more than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`, {
    hint: 'store large circuits as binary AIGER',
  });
}

function gunzip(path: string, packed: Uint8Array): Uint8Array {
  // The trailer states the size, so an honest giant is refused unread; `maxOutputLength` stops one that lies.
  const stated = new DataView(packed.buffer, packed.byteOffset + packed.length - 4).getUint32(0, true);
  const plausible = stated <= 1100 * packed.length;
  if (stated > MAX_FILE_BYTES && plausible && stated > 100 * packed.length) throw tooLarge(path);
  const zlib: typeof import('node:zlib') = createRequire(import.meta.url)('node:zlib');
  try {
    return zlib.gunzipSync(packed, { maxOutputLength: MAX_FILE_BYTES, chunkSize: 1 << 20 });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(path);
    throw new GatefoldError(`cannot unpack ${path}: ${(error as Error).message}`, {
      hint: 'the file is damaged or cut short',
    });
  }
}

/** The name under which messages cite a path. */
export function displayName(path: string): string {
  return path === '-' ? '<stdin>' : path;
}

/** The bytes of a file, or of standard input for `-`, unpacked if they are gzipped. */
export function readBytes(path: string): Uint8Array {
  let bytes: Uint8Array;
  try {
    if (path !== '-' && statSync(path).size > MAX_FILE_BYTES) throw tooLarge(path);
    bytes = readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    throw fileError('read', displayName(path), error);
  }
  return bytes.length >= 4 && bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(displayName(path), bytes) : bytes;
}

export function readSource(path: string): Source {
  return decodeSource(displayName(path), readBytes(path));
}

/** Whether two names lead to one regular file. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => (path !== '-' && existsSync(path) ? statSync(path) : undefined));
  return first?.isFile() === true && first.ino === second?.ino && first.dev === second.dev;
}

/** A file written piece by piece that takes its name only on `commit`, so a failed run leaves the old one whole. */
export class AtomicFile {
  private readonly target: string;
  private readonly temporary: string | undefined;
  private descriptor: number | undefined;

  constructor(private readonly path: string) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      // A device or a pipe cannot be replaced, only written.
      const replaceable = existing?.isFile() ?? true;
      this.target = existing && replaceable ? realpathSync(path) : path;
      this.temporary = replaceable ? `${this.target}.${process.pid}.tmp` : undefined;
      this.descriptor = openSync(this.temporary ?? path, 'w', existing?.mode);
    } catch (error) {
      throw fileError('write', path, error);
    }
  }

  write(data: string | Uint8Array): void {
    this.attempt((descriptor) => writeFileSync(descriptor, data));
  }

  commit(): void {
    this.attempt(() => {
      this.close();
      if (this.temporary) renameSync(this.temporary, this.target);
    });
  }

  /** Drops what was written. Harmless after `commit`, so it can stand in a `finally`. */
  discard(): void {
    this.close();
    if (this.temporary) rmSync(this.temporary, { force: true });
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private attempt(action: (descriptor: number) => void): void {
    if (this.descriptor === undefined) throw new Error(`${this.path} is already closed`);
    try {
      action(this.descriptor);
    } catch (error) {
      this.discard();
      throw fileError('write', this.path, error);
    }
  }
}

/** Writes a whole file atomically, gzipped if its name ends in `.gz`. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  const zlib = (): typeof import('node:zlib') => createRequire(import.meta.url)('node:zlib');
  const content = /\.gz$/i.test(path) ? zlib().gzipSync(data) : data;
  const file = new AtomicFile(path);
  file.write(content);
  file.commit();
}
