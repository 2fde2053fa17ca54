// Projects as a file, with their histories, to keep or to take to another browser.
import { GatefoldError } from '../../base/errors.js';
import { commit } from './storage.js';
import {
  freeName,
  listProjects,
  listVersions,
  loadVersion,
  newId,
  projectRecords,
  type Records,
  settingRecords,
  versionOf,
  versionRecords,
} from './store.js';
import {
  checkVersion,
  fromStored,
  isRecord,
  type SourceFile,
  sameFiles,
  toStored,
  VERSION,
  type Workspace,
} from './workspace.js';

export const ARCHIVE_EXTENSION = '.gatefold';

export interface PastVersion {
  readonly time: number;
  readonly reason: string;
  readonly workspace: Workspace;
}

export interface ArchivedProject {
  readonly workspace: Workspace;
  /** The latest first. */
  readonly history: readonly PastVersion[];
}

export function isArchive({ name, text }: SourceFile): boolean {
  return (
    name.toLowerCase().endsWith(ARCHIVE_EXTENSION) ||
    /^\s*\{\s*"version":\s*\d+,\s*"projects":/.test(text.slice(0, 100))
  );
}

export function archiveText(projects: readonly ArchivedProject[]): string {
  const stored = projects.map(({ workspace, history }) => ({
    ...toStored(workspace),
    history: history.map(({ time, reason, workspace: past }) => ({ ...toStored(past), time, reason })),
  }));
  return `${JSON.stringify({ version: VERSION, projects: stored })}\n`;
}

export function parseArchive({ name, text }: SourceFile): ArchivedProject[] {
  let archive: unknown;
  try {
    archive = JSON.parse(text);
  } catch {
    throw new GatefoldError(`${name} is damaged or cut short`);
  }
  const { version, projects } = isRecord(archive) ? archive : ({} as Record<string, unknown>);
  checkVersion(version, name);
  if (!Array.isArray(projects) || projects.length === 0) throw new GatefoldError(`${name} holds no project`);
  const past = (item: unknown): PastVersion => {
    const workspace = fromStored(item, name);
    const { time, reason } = item as Record<string, unknown>;
    return { workspace, time: typeof time === 'number' ? time : 0, reason: typeof reason === 'string' ? reason : '' };
  };
  return projects.map((project) => ({
    workspace: fromStored(project, name),
    history: Array.isArray(project.history) ? project.history.map(past) : [],
  }));
}

/** Whatever can be read of a project's history. Storage that fails must not stop an export of the present state. */
export async function withHistory(id: string, workspace: Workspace): Promise<ArchivedProject> {
  const history: PastVersion[] = [];
  for (const version of await listVersions(id).catch(() => [])) {
    const past = await loadVersion(id, version).catch(() => undefined);
    const present = past && history.length === 0 && sameFiles(past.files, workspace.files);
    if (past && !present) history.push({ time: version.time, reason: version.reason, workspace: past });
  }
  return { workspace, history };
}

/** The records of a new project. */
export function recordsOf(id: string, { workspace, history }: ArchivedProject, reason: string): Records {
  const now = Date.now();
  const versions = [
    { workspace, reason, time: now },
    ...history.map((past) => ({ ...past, time: Math.min(past.time, now - 1) })),
  ];
  return [
    ...projectRecords({ id, name: workspace.name, time: now }),
    ...settingRecords(id, workspace.settings),
    ...versions.flatMap(({ workspace: state, ...details }, i) =>
      versionRecords(id, versionOf(state, { ...details, id: String(i), after: 0 }), state),
    ),
  ];
}

/** Adds projects beside those that are there, and gives their ids. */
export async function addProjects(projects: readonly ArchivedProject[], reason: string): Promise<string[]> {
  const named: { readonly name: string }[] = await listProjects();
  const ids = projects.map(newId);
  const put = projects.flatMap(({ workspace, history }, i) => {
    const renamed = { ...workspace, name: freeName(workspace.name, named) };
    named.push(renamed);
    return recordsOf(ids[i], { workspace: renamed, history }, reason);
  });
  await commit({ put });
  return ids;
}
