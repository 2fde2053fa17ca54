// Projects in the browser's storage. No tab ever writes over another's text: each writes versions of its own, and
// the latest version is the project. Each setting has its own key, so a step of the clock touches nothing else.
import { GatefoldError } from '../../base/errors.js';
import { surplus, type VersionEntry } from './history.js';
import { type Batch, commit, load, loadAll } from './storage.js';
import { fromStored, isRecord, type Settings, sizeOf, toStored, type Workspace } from './workspace.js';

export interface ProjectEntry {
  readonly id: string;
  readonly name: string;
  /** When its files last changed. */
  readonly time: number;
  /** An example that the user has not changed. It is in no list, and is cleared away in time. */
  readonly untouched?: boolean;
}

export interface SavedProject {
  readonly entry: ProjectEntry;
  readonly head: VersionEntry;
  readonly workspace: Workspace;
  /** Why later versions than `head` were passed over. They stay as they are. */
  readonly trouble?: unknown;
}

export type Records = NonNullable<Batch['put']>;

const UNTOUCHED_KEPT_MS: number = 7 * 24 * 3600 * 1000;

export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (word) => word.toString(36).padStart(7, '0')).join('');
}

export function projectRecords(entry: ProjectEntry): Records {
  return [[`project/${entry.id}/`, entry]];
}

export function versionOf(
  { files }: Workspace,
  details: Pick<VersionEntry, 'id' | 'time' | 'after' | 'reason'>,
): VersionEntry {
  return { ...details, files: files.length, size: sizeOf(files) };
}

export function versionRecords(project: string, version: VersionEntry, workspace: Workspace): Records {
  return [
    [`version/${project}/${version.id}/`, version],
    [`files/${project}/${version.id}/`, toStored(workspace)],
  ];
}

export function settingsPrefix(project: string): string {
  return `setting/${project}/`;
}

export function settingRecords(project: string, settings: Settings): Records {
  return Object.entries(settings).map(([name, value]) => [settingsPrefix(project) + name, value]);
}

function isDated(value: unknown): value is Record<string, unknown> & { readonly time: number } {
  return isRecord(value) && typeof value.id === 'string' && typeof value.time === 'number';
}

async function latestFirst<Entry extends { readonly id: string; readonly time: number }>(
  prefix: string,
): Promise<Entry[]> {
  const entries = [...(await loadAll(prefix)).values()].filter(isDated) as unknown as Entry[];
  return entries.sort((a, b) => b.time - a.time || (a.id < b.id ? 1 : -1));
}

export async function listProjects(): Promise<ProjectEntry[]> {
  return (await latestFirst<ProjectEntry>('project/')).filter(({ untouched }) => !untouched);
}

export function listVersions(project: string): Promise<VersionEntry[]> {
  return latestFirst(`version/${project}/`);
}

export async function loadVersion(project: string, { id }: VersionEntry): Promise<Workspace> {
  return fromStored(await load(`files/${project}/${id}/`), 'the saved work');
}

/** Undefined if there is no such project. */
export async function loadProject(id: string): Promise<SavedProject | undefined> {
  const [[entry], versions, stored] = await Promise.all([
    latestFirst<ProjectEntry>(`project/${id}/`),
    listVersions(id),
    loadAll(settingsPrefix(id)),
  ]);
  if (!entry) return undefined;
  const settings = Object.fromEntries(
    [...stored].filter((pair): pair is [string, string] => typeof pair[1] === 'string'),
  );
  let trouble: unknown;
  for (const version of versions) {
    try {
      const { files } = await loadVersion(id, version);
      const head = { ...version, time: versions[0].time };
      return { entry, head, workspace: { name: String(entry.name), files, settings }, trouble };
    } catch (error) {
      trouble ??= error;
    }
  }
  throw trouble ?? new GatefoldError('the saved work is damaged');
}

export function deleteProject(id: string): Promise<void> {
  return commit({ drop: ['project', 'version', 'files', 'setting'].map((kind) => `${kind}/${id}/`) });
}

export async function thinHistory(project: string): Promise<void> {
  const ids = surplus(await listVersions(project)).map(({ id }) => id);
  if (ids.length > 0)
    await commit({ drop: ids.flatMap((id) => [`version/${project}/${id}/`, `files/${project}/${id}/`]) });
}

export async function clearOldExamples(open: string): Promise<void> {
  for (const { id, time, untouched } of await latestFirst<ProjectEntry>('project/')) {
    if (untouched && id !== open && time < Date.now() - UNTOUCHED_KEPT_MS) await deleteProject(id);
  }
}

/** `name`, or failing that `name 2`, `name 3`, … */
export function freeName(name: string, projects: readonly { readonly name: string }[]): string {
  const taken = new Set(projects.map((project) => project.name));
  let candidate = name;
  for (let number = 2; taken.has(candidate); number++) candidate = `${name} ${number}`;
  return candidate;
}
