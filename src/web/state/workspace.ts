// What one view holds, and the form in which it is saved and put in links. Every release reads version 1.
import { GatefoldError } from '../../base/errors.js';

export interface SourceFile {
  readonly name: string;
  /** For a binary file, one character for each byte. */
  readonly text: string;
  readonly binary?: boolean;
}

export type Settings = Readonly<Record<string, string>>;

export interface Workspace {
  /** The first is the main one. */
  readonly files: readonly SourceFile[];
  /** A view ignores the names that it does not know, and falls back on a default for a value that it cannot use. */
  readonly settings: Settings;
}

export interface Example extends Workspace {
  readonly title: string;
}

const VERSION = 1;

export function toStored({ files, settings }: Workspace): object {
  return { version: VERSION, files, settings };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isSourceFile(value: unknown): value is SourceFile {
  return isRecord(value) && typeof value.name === 'string' && typeof value.text === 'string';
}

/** `what` names the thing read, for messages. */
export function fromStored(stored: unknown, what: string): Workspace {
  const { version, files, settings } = isRecord(stored) ? stored : ({} as Record<string, unknown>);
  if (typeof version === 'number' && version > VERSION) {
    throw new GatefoldError(`${what} comes from a later release of Gatefold`);
  }
  if (version !== VERSION || !Array.isArray(files) || files.length === 0 || !files.every(isSourceFile)) {
    throw new GatefoldError(`${what} is damaged`);
  }
  const entries = Object.entries(isRecord(settings) ? settings : {});
  return {
    files: files.map(({ name, text, binary }) => (binary === true ? { name, text, binary } : { name, text })),
    settings: Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string')),
  };
}

export function sameFiles(a: readonly SourceFile[], b: readonly SourceFile[]): boolean {
  return a.length === b.length && a.every(({ name, text }, i) => name === b[i].name && text === b[i].text);
}
