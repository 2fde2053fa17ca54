// What a project holds, and the form in which it is saved, exported and put in links.
import { GatefoldError } from '../../base/errors.js';

export interface SourceFile {
  /** May hold folders, as in `rtl/top.v`. */
  readonly name: string;
  /** For a binary file, one character for each byte. */
  readonly text: string;
  readonly binary?: boolean;
}

export type Settings = Readonly<Record<string, string>>;

export interface Workspace {
  readonly name: string;
  readonly files: readonly SourceFile[];
  /** A view ignores the names that it does not know, and falls back on a default for a value that it cannot use. */
  readonly settings: Settings;
}

export type ViewName = 'logic' | 'schematic' | 'simulate' | 'dataflow' | 'help';

/** The settings that change how a design is read. */
export const READING_SETTINGS: readonly string[] = ['defines', 'parameters', 'blackBoxes', 'undriven', 'semantics'];

export const VERSION = 2;

export function toStored({ name, files, settings }: Workspace): object {
  return { version: VERSION, name, files, settings };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isSourceFile(value: unknown): value is SourceFile {
  return isRecord(value) && typeof value.name === 'string' && typeof value.text === 'string';
}

export function checkVersion(version: unknown, what: string): void {
  if (typeof version === 'number' && version > VERSION) {
    throw new GatefoldError(`${what} comes from a later release of Gatefold`);
  }
  if (version !== 1 && version !== VERSION) throw new GatefoldError(`${what} is damaged`);
}

/** In version 1 each view had a workspace of its own, so two views could give a setting the same name. */
function upgraded({ page, ...settings }: Settings, view: string): Settings {
  if (view === 'logic') return { ...settings, 'logic.page': 'symmetry' };
  const paged = page === undefined ? {} : { [`${view}.page`]: page };
  if (view === 'simulate') return { ...settings, ...paged, vectors: 'hand' };
  const { cycle, ...rest } = settings;
  return { ...rest, ...paged, ...(cycle !== undefined && { 'dataflow.cycle': cycle }) };
}

/** `what` names the thing read, for messages. `view` is the view to which a workspace of version 1 belonged. */
export function fromStored(stored: unknown, what: string, view: string = 'logic'): Workspace {
  const { version, name, files, settings } = isRecord(stored) ? stored : ({} as Record<string, unknown>);
  checkVersion(version, what);
  if (!Array.isArray(files) || files.length === 0 || !files.every(isSourceFile)) {
    throw new GatefoldError(`${what} is damaged`);
  }
  const entries = Object.entries(isRecord(settings) ? settings : {});
  const texts = Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
  const main = version === 1 && view !== 'dataflow' && files.length > 1 ? { main: files[0].name } : undefined;
  return {
    name: typeof name === 'string' && name.trim() !== '' ? name : files[0].name,
    files: files.map(({ name, text, binary }) => (binary === true ? { name, text, binary } : { name, text })),
    settings: version === 1 ? { ...upgraded(texts, view), ...main } : texts,
  };
}

export function sizeOf(files: readonly SourceFile[]): number {
  return files.reduce((size, { text }) => size + text.length, 0);
}

/** The items of a setting that is a JSON array; none if it is anything else. */
export function parseList(text: string): unknown[] {
  try {
    const list: unknown = JSON.parse(text);
    return Array.isArray(list) ? list : [];
  } catch {
    return [];
  }
}

export function sameFiles(a: readonly SourceFile[], b: readonly SourceFile[]): boolean {
  return a.length === b.length && a.every(({ name, text }, i) => name === b[i].name && text === b[i].text);
}
