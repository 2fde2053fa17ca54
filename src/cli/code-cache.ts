// Keeps the command's compiled code on the user's machine, since on a small circuit compiling takes about as long as
// the analysis. V8 trusts such code: it crashes on a damaged file, and on one from a Node release with the same V8
// version but other patches. So the key names the exact release, and every file carries a checksum.
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { checksum } from './checksum.js';

const CHECKSUM_BYTES = 8;
/** V8 starts cached code with its own version and a hash of its flags. */
const V8_HEADER_BYTES = 16;
const ENTRY_NAME = /^[\da-f]{1,16}\.v8(?:\.\d+)?$/;
const KEPT_MILLISECONDS: number = 30 * 24 * 3600 * 1000;

function cacheFolder(): string | undefined {
  const { GATEFOLD_CACHE: chosen, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (chosen) return chosen === 'off' ? undefined : chosen;
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'gatefold');
}

/** Whatever goes wrong with the cache, the command runs without it. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The flags are asked for each time, because a command may change them as it runs. */
function keyOf(source: Uint8Array): bigint {
  const { version, versions, platform, arch, execPath } = process;
  const flags = new Script('').createCachedData().toString('hex', 0, V8_HEADER_BYTES);
  return checksum(source, checksum(Buffer.from(`${version} ${versions.v8} ${platform} ${arch} ${execPath} ${flags}`)));
}

/** The code in a file, if it is whole, belongs to this key, and was written by this user. */
function readEntry(path: string, key: bigint): Buffer | undefined {
  const descriptor = openSync(path, 'r');
  try {
    if (process.getuid && fstatSync(descriptor).uid !== process.getuid()) return undefined;
    const entry = readFileSync(descriptor);
    const code = entry.subarray(CHECKSUM_BYTES);
    return entry.readBigUInt64LE() === checksum(code, key) ? code : undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** Compiles every function now, so that the cached code also serves runs that take other paths. */
function compileEagerly(text: string, filename: string): Script {
  const { setFlagsFromString }: typeof import('node:v8') = require('node:v8');
  setFlagsFromString('--no-lazy');
  try {
    return new Script(text, { filename });
  } finally {
    setFlagsFromString('--lazy');
  }
}

/** The file is made first, so that a folder which cannot be written costs no compiling. */
function writeEntry(path: string, key: bigint, text: string, filename: string): Script {
  const temporary = `${path}.${process.pid}`;
  writeFileSync(temporary, '', { flag: 'wx', mode: 0o600 });
  try {
    const script = compileEagerly(text, filename);
    const entry = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), script.createCachedData()]);
    entry.writeBigUInt64LE(checksum(entry.subarray(CHECKSUM_BYTES), key));
    writeFileSync(temporary, entry);
    renameSync(temporary, path);
    return script;
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Makes the folder, and clears it of old entries. Those that are still wanted are soon made again. */
function prepare(folder: string): true {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const name of readdirSync(folder).filter((entry) => ENTRY_NAME.test(entry))) {
    const path = join(folder, name);
    attempt(() => Date.now() - statSync(path).mtimeMs > KEPT_MILLISECONDS && rmSync(path));
  }
  return true;
}

const folder: string | undefined = attempt(cacheFolder);
let writable: boolean | undefined;

/** Compiles `text`, which wraps the bytes `source` of the file `filename`, with the help of the cache if it can. */
export function compileCached(text: string, source: Uint8Array, filename: string): Script {
  const key = folder === undefined ? undefined : attempt(() => keyOf(source));
  if (folder === undefined || key === undefined) return new Script(text, { filename });
  const path = `${folder}/${key.toString(16)}.v8`;
  const cachedData = attempt(() => readEntry(path, key));
  if (cachedData) return new Script(text, { filename, cachedData });
  writable ??= attempt(() => prepare(folder)) ?? false;
  const script = writable ? attempt(() => writeEntry(path, key, text, filename)) : undefined;
  writable = script !== undefined;
  return script ?? new Script(text, { filename });
}
