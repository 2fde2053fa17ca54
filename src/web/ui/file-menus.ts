import { counted } from '../../base/text.js';
import { fromByteString } from '../state/bytes.js';
import { mainFirst, readFile } from '../state/open-files.js';
import type { Project } from '../state/project.js';
import type { SourceFile, Workspace } from '../state/workspace.js';
import { button, h } from './dom.js';
import { download } from './download.js';
import { type MenuItem, menu } from './menu.js';
import { notify, notifyFailure } from './notices.js';

/** What the menus need of the editor's pane. */
export interface FileHost {
  readonly project: Project;
  readonly shown: SourceFile;
  showFile(name: string): void;
}

function withFiles(files: readonly File[], use: (read: SourceFile[]) => void): void {
  if (files.length === 0) return;
  const distinct = (read: SourceFile[]): SourceFile[] => [...new Map(read.map((file) => [file.name, file])).values()];
  Promise.all(files.map(readFile)).then((read) => use(distinct(read)), notifyFailure);
}

/** Replaces the workspace with files from the user's disk. */
export function openFiles(project: Project, files: readonly File[]): void {
  withFiles(files, (read) => project.replace({ files: mainFirst(read), settings: {} }));
}

function addFiles({ project }: FileHost, files: readonly File[]): void {
  withFiles(files, (read) => {
    const kept = project.files.map((file) => read.find(({ name }) => name === file.name) ?? file);
    project.replace({ ...project.workspace, files: [...new Set([...kept, ...read])] });
  });
}

function pick(use: (files: File[]) => void): void {
  const input: HTMLInputElement = h('input', {
    type: 'file',
    multiple: true,
    onchange: () => use([...(input.files ?? [])]),
  });
  input.click();
}

/** Asks for a name that no open file has, and shows the file of that name once `filesWith` has made it. */
function withName(host: FileHost, suggestion: string, filesWith: (name: string) => SourceFile[]): void {
  const name = prompt('Name of the file; its extension gives its format', suggestion)?.trim();
  if (!name) return;
  if (host.project.files.some((file) => file.name === name)) notify(`A file named ${name} is already open.`);
  else host.project.setFiles(filesWith(name), 'files');
  host.showFile(name);
}

function fileItems(host: FileHost): (MenuItem | string)[] {
  const { project, shown } = host;
  const { files } = project;
  const others = files.filter((file) => file !== shown);
  const renamed = (name: string): SourceFile[] => files.map((file) => (file === shown ? { ...file, name } : file));
  const save = (): void =>
    download({ name: shown.name, content: shown.binary ? fromByteString(shown.text) : shown.text });
  return [
    { label: 'Add files…', action: () => pick((picked) => addFiles(host, picked)) },
    { label: 'New file…', action: () => withName(host, '', (name) => [...files, { name, text: '' }]) },
    shown.name,
    { label: 'Download', action: save },
    { label: 'Rename…', action: () => withName(host, shown.name, renamed) },
    ...(shown === files[0]
      ? []
      : [{ label: 'Make it the main file', action: () => project.setFiles([shown, ...others], 'files') }]),
    ...(others.length === 0 ? [] : [{ label: 'Close', action: () => project.setFiles(others, 'files') }]),
  ];
}

function exampleItems(project: Project): (MenuItem | string)[] {
  const item = (label: string, workspace: Workspace): MenuItem => ({ label, action: () => project.replace(workspace) });
  const title = ({ files: [{ name, text }] }: Workspace): string => `${name}, ${counted(text.length, 'character')}`;
  return [
    ...project.examples.map((example) => item(example.title, example)),
    ...(project.earlier.length > 0 ? ['Your earlier work'] : []),
    ...project.earlier.map((workspace) => item(title(workspace), workspace)),
  ];
}

export function fileMenus(host: FileHost): HTMLElement[] {
  return [
    menu('Examples', () => exampleItems(host.project)),
    button('Open…', () => pick((files) => openFiles(host.project, files))),
    menu('File', () => fileItems(host)),
    h('span', { class: 'caption' }, 'or drop files'),
  ];
}
