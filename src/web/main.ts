// The shell of the page: it shows the view that the address names, and loads each on first use.
import { linkPayload, parseAddress, readPayload } from './state/link.js';
import { h } from './ui/dom.js';
import type { Frame } from './ui/frame.js';
import { notify, notifyFailure } from './ui/notices.js';
import { recall, remember, setUpTheme } from './ui/preferences.js';

const VIEWS: Readonly<Record<string, () => Promise<{ open(): Promise<Frame> }>>> = {
  logic: () => import('./logic/view.js'),
  simulate: () => import('./simulate/view.js'),
  dataflow: () => import('./dataflow/view.js'),
};

const main = document.querySelector('main') as HTMLElement;
const frames: Map<string, Promise<Frame>> = new Map();
let wanted = '';
let shown: Frame | undefined;

function frameOf(view: string): Promise<Frame> {
  const frame = frames.get(view) ?? VIEWS[view]().then(({ open }) => open());
  frames.set(view, frame);
  frame.catch(() => frames.delete(view));
  return frame;
}

function markTab(view: string): void {
  for (const tab of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    tab.ariaCurrent = tab.hash === `#${view}` ? 'page' : null;
    if (tab.ariaCurrent) document.title = `${tab.textContent} · Gatefold`;
  }
}

async function followAddress(): Promise<void> {
  const address = parseAddress(location.hash);
  const view = [address.view, recall('view')].find((name) => Object.hasOwn(VIEWS, name)) ?? 'logic';
  wanted = view;
  markTab(view);
  remember('view', view);
  const frame = await frameOf(view);
  if (address.payload !== undefined) {
    await readPayload(address.payload).then((workspace) => frame.project.replace(workspace), notifyFailure);
  }
  if (wanted !== view) return;
  // A reload must show later edits, and not the link again.
  history.replaceState(null, '', `#${view}`);
  if (frame === shown) return;
  shown?.leave();
  shown = frame;
  main.replaceChildren(frame.element);
  frame.refresh();
}

async function share(): Promise<void> {
  const view = wanted;
  const { project } = await frameOf(view);
  const link = new URL(`#${view}=${await linkPayload(project.workspace)}`, location.href).href;
  const field: HTMLInputElement = h('input', {
    readonly: true,
    value: link,
    'aria-label': 'Link',
    onfocus: () => field.select(),
  });
  try {
    await navigator.clipboard.writeText(link);
    notify('The link is copied. It holds your files and settings.', field);
  } catch {
    notify('Copy this link. It holds your files and settings.', field);
    field.focus();
  }
}

setUpTheme(document.querySelector('#theme') as HTMLSelectElement);
document.querySelector('#share')?.addEventListener('click', () => share().catch(notifyFailure));
addEventListener('hashchange', () => followAddress().catch(notifyFailure));
addEventListener('keydown', (event) => shown?.handleKey(event), { capture: true });
addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  main.classList.add('dropping');
});
addEventListener('dragleave', () => main.classList.remove('dropping'));
addEventListener(
  'drop',
  (event) => {
    main.classList.remove('dropping');
    if (!event.dataTransfer?.files.length) return;
    // The editor would otherwise paste the file's text.
    event.preventDefault();
    event.stopPropagation();
    shown?.openFiles([...event.dataTransfer.files]);
  },
  { capture: true },
);
followAddress().catch(notifyFailure);
