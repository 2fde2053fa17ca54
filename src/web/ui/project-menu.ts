import { counted } from '../../base/text.js';
import type { VersionEntry } from '../state/history.js';
import { deleteProject, listProjects, listVersions, loadVersion } from '../state/store.js';
import type { Workspace } from '../state/workspace.js';
import { askText, confirmed, showDialog } from './dialog.js';
import { button, fill, h, note } from './dom.js';
import { pickFiles } from './file-menus.js';
import { type MenuItems, menu } from './menu.js';
import { notifyFailure } from './notices.js';
import { BLANK, type Projects } from './projects.js';

const PREVIEW_LENGTH = 20_000;

function when(time: number): string {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, today ? { timeStyle: 'medium' } : { dateStyle: 'medium', timeStyle: 'short' });
}

/** The files of a version, with those that differ from the present ones first. */
function preview({ files }: Workspace, present: Workspace): HTMLElement[] {
  const same = (name: string, text: string): boolean =>
    present.files.some((file) => file.name === name && file.text === text);
  return files
    .toSorted((a, b) => Number(same(a.name, a.text)) - Number(same(b.name, b.text)))
    .map(({ name, text, binary }, i) => {
      const shown = binary
        ? 'A binary file.'
        : text.slice(0, PREVIEW_LENGTH) + (text.length > PREVIEW_LENGTH ? '…' : '');
      const summary = h('summary', {}, name, same(name, text) && h('span', { class: 'caption' }, ' as it is now'));
      return h('details', { open: i === 0 }, summary, h('pre', {}, shown));
    });
}

async function showHistory({ project }: Projects): Promise<void> {
  const { id } = project;
  const versions = await listVersions(id);
  const pane = h('div', { class: 'preview', tabindex: 0, role: 'group', 'aria-label': 'Files of this version' });
  const actions = h('div', { class: 'row actions' });
  const choose = async (version: VersionEntry): Promise<void> => {
    const workspace = await loadVersion(id, version);
    for (const [i, entry] of entries.entries()) entry.ariaPressed = String(versions[i] === version);
    fill(pane, ...preview(workspace, project.workspace));
    const restore = (): void => {
      project.restore(workspace, `Restored from ${when(version.time)}`);
      dialog.close();
    };
    const about = note('Restoring makes a new version, and keeps the later ones.');
    fill(actions, about, button('Restore', restore, { class: 'primary', disabled: version === versions[0] }));
  };
  const entries = versions.map((version) =>
    h(
      'button',
      { type: 'button', onclick: () => choose(version).catch(notifyFailure) },
      h('b', {}, version.reason),
      h('small', {}, `${when(version.time)} · ${counted(version.size, 'character')}`),
    ),
  );
  const list = h('div', { class: 'versions', role: 'group', 'aria-label': 'Versions' }, ...entries);
  const dialog = showDialog('History', h('div', { class: 'history' }, list, pane), actions);
  if (versions.length > 0) await choose(versions[0]);
}

async function remove(projects: Projects): Promise<void> {
  const { project } = projects;
  const { id, workspace } = project;
  if (!(await confirmed('Delete the project?', `${workspace.name} and its history will be gone for good.`, 'Delete')))
    return;
  const next = (await listProjects()).find((entry) => entry.id !== id);
  if (next) await projects.open(next.id);
  if (project.id === id) project.create(BLANK, 'Created', true);
  await deleteProject(id);
  project.tellOthers(id);
}

async function items(projects: Projects): Promise<MenuItems> {
  const { project } = projects;
  const { workspace } = project;
  const saved = await listProjects().catch(() => []);
  const taken = (name: string): string =>
    saved.some((entry) => entry.name === name && entry.id !== project.id) ? 'Another project has that name.' : '';
  const rename = async (): Promise<void> => {
    const name = await askText('Rename the project', 'Name', '', workspace.name, taken);
    if (name) project.rename(name);
  };
  return [
    { label: 'New project', action: () => projects.create(BLANK, 'Created') },
    { label: 'Import…', action: async () => projects.openFiles(await pickFiles()) },
    { label: 'Export all projects', action: () => projects.exportAll() },
    workspace.name,
    { label: 'History…', action: () => showHistory(projects) },
    { label: 'Rename…', action: rename },
    { label: 'Duplicate', action: () => projects.create(project.workspace, `Copied from ${workspace.name}`) },
    { label: 'Export', action: () => projects.exportOpen() },
    { label: 'Delete…', action: () => remove(projects) },
    ...(saved.length > 0 ? ['Your projects'] : []),
    ...saved.map(({ id, name, time }) => ({
      label: String(name),
      detail: when(time),
      current: id === project.id,
      action: () => projects.open(id),
    })),
  ];
}

export function projectMenu(projects: Projects): HTMLElement {
  return menu('Project', () => items(projects));
}
