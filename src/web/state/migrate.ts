// Release 0.1.0 kept a workspace under each view's name, and a list of earlier ones beside it. Each becomes a project.
// The old records stay as they are, so that release still opens them, and whatever it saves later is taken up too.
import { recordsOf } from './archive.js';
import { commit, load, loadAll } from './storage.js';
import { freeName, listProjects } from './store.js';
import { fromStored } from './workspace.js';

const OLD_VIEWS = ['logic', 'simulate', 'dataflow'] as const;

export interface Migration {
  /** The project that holds what each view showed. */
  readonly current: ReadonlyMap<string, string>;
  readonly added: number;
  readonly troubles: readonly unknown[];
}

/** A project's id follows from its content, so two tabs that migrate at once write the same records. */
function fingerprint(value: unknown): string {
  const text = JSON.stringify(value) ?? '';
  let [low, high] = [text.length, 0];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul((high << 5) | (high >>> 27), 0x2c1b3c6d) ^ low;
  }
  return `${(high >>> 0).toString(36)}-${(low >>> 0).toString(36)}`;
}

async function oldRecords(view: string): Promise<{ view: string; stored: unknown; current: boolean }[]> {
  const [stored, earlier] = await Promise.all([load(view), load(`${view}.earlier`)]);
  const all = [stored, ...(Array.isArray(earlier) ? earlier : [])];
  return all.flatMap((item, i) => (item === undefined ? [] : { view, stored: item, current: i === 0 }));
}

export async function migrate(): Promise<Migration> {
  const found = (await Promise.all(OLD_VIEWS.map(oldRecords))).flat();
  const migration = { current: new Map<string, string>(), added: 0, troubles: [] as unknown[] };
  if (found.length === 0) return migration;
  const done = await loadAll('migrated/');
  const named: { readonly name: string }[] = await listProjects();
  const put: (readonly [string, unknown])[] = [];
  for (const { view, stored, current } of found) {
    const id = `${view}-${fingerprint(stored)}`;
    if (done.has(id)) continue;
    done.set(id, true);
    put.push([`migrated/${id}`, true]);
    try {
      const old = fromStored(stored, 'the saved work', view);
      const workspace = { ...old, name: freeName(old.name, named) };
      named.push(workspace);
      put.push(...recordsOf(id, { workspace, history: [] }, 'Saved by an earlier release'));
      if (current) migration.current.set(view, id);
      migration.added++;
    } catch (error) {
      migration.troubles.push(error);
    }
  }
  if (put.length > 0) await commit({ put });
  return migration;
}
