import { VERSION_MS, type VersionEntry } from './history.js';
import { commit } from './storage.js';
import {
  newId,
  projectRecords,
  settingRecords,
  settingsPrefix,
  thinHistory,
  versionOf,
  versionRecords,
} from './store.js';
import { sizeOf, type Workspace } from './workspace.js';

export type SaveState = 'saved' | 'saving' | 'failed';

/** A project with more characters than this is saved in pauses, and not at every key. */
const SAVED_AT_ONCE = 200_000;
const PAUSE_MS = 400;

/** Writes one project as it changes. What could not be written is tried again with the next change. */
export class Saver {
  state: SaveState = 'saved';
  /** Whether this tab wrote the latest version that it knows of. */
  wroteHead = false;
  /** The version that typing goes into. */
  private draft: (Pick<VersionEntry, 'id' | 'after' | 'reason'> & { readonly begun: number }) | undefined;
  private due = { entry: false, files: false, allSettings: false, settings: new Set<string>() };
  private writing = 0;
  private timer: number | undefined;

  constructor(
    readonly id: string,
    private workspace: Workspace,
    /** The id and time of the latest version known; a time of 0 before there is one. */
    public head: Pick<VersionEntry, 'id' | 'time'>,
    public untouched: boolean,
    /** Hears of every change of `state`, and whether other tabs have something new to read. */
    private readonly listener: (written: boolean) => void,
  ) {}

  /** Takes a version that another tab wrote as the state from which this one goes on. */
  adopt(workspace: Workspace, head: VersionEntry): void {
    if (head.id !== this.head.id || head.time !== this.head.time) [this.draft, this.wroteHead] = [undefined, false];
    this.workspace = workspace;
    this.head = head;
  }

  /** With a `reason` the files start a new version; without, they are typing, and may join the last. */
  saveFiles(workspace: Workspace, reason?: string): void {
    if (reason !== undefined || !this.draft || Date.now() - this.draft.begun > VERSION_MS) {
      this.flush();
      // Files that were opened, added or restored stay in the history as they came.
      const begun = (reason ?? 'Edited') === 'Edited' ? Date.now() : Number.NEGATIVE_INFINITY;
      this.draft = { id: newId(), after: this.head.time, reason: reason ?? 'Edited', begun };
      thinHistory(this.id).catch(() => {});
    }
    this.workspace = workspace;
    // The project may have been deleted in another tab, or cleared by the browser, so each version can stand alone.
    this.due.entry = this.due.files = true;
    if (sizeOf(workspace.files) <= SAVED_AT_ONCE || reason !== undefined) this.flush();
    else this.timer ??= window.setTimeout(() => this.flush(), PAUSE_MS);
    if (this.timer !== undefined) this.enter('saving', false);
  }

  /** Without `names`, the stored settings are replaced as a whole. */
  saveSettings(workspace: Workspace, names?: readonly string[]): void {
    this.workspace = workspace;
    if (!names) this.due.allSettings = true;
    for (const name of names ?? []) this.due.settings.add(name);
    if (this.timer === undefined) this.flush();
  }

  saveEntry(workspace: Workspace): void {
    this.workspace = workspace;
    this.due.entry = true;
    this.flush();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { id, due, draft, workspace } = this;
    if (!due.entry && !due.files && !due.allSettings && due.settings.size === 0) return;
    this.due = { entry: false, files: false, allSettings: false, settings: new Set() };
    const settings = Object.entries(workspace.settings).filter(([name]) => due.allSettings || due.settings.has(name));
    const put = [...settingRecords(id, Object.fromEntries(settings))];
    if (due.files && draft) {
      // A clock that is set back must not make a new version look old.
      this.head = { id: draft.id, time: Math.max(Date.now(), this.head.time + 1) };
      this.wroteHead = true;
      const version = versionOf(workspace, { ...this.head, after: draft.after, reason: draft.reason });
      put.push(...versionRecords(id, version, workspace));
    }
    if (due.entry)
      put.push(...projectRecords({ id, name: workspace.name, time: this.head.time, untouched: this.untouched }));
    this.writing++;
    this.enter('saving', false);
    commit({ drop: due.allSettings ? [settingsPrefix(id)] : [], put }).then(
      () => this.written(true),
      () => this.written(false),
    );
  }

  private written(succeeded: boolean): void {
    this.writing--;
    if (!succeeded) {
      this.draft ??= { id: newId(), after: this.head.time, reason: 'Edited', begun: Date.now() };
      this.due = { entry: true, files: true, allSettings: true, settings: new Set() };
      this.enter('failed', false);
    } else if (this.writing === 0 && !this.due.files) this.enter('saved', true);
  }

  /** A failure stays on show until a write has succeeded. */
  private enter(state: SaveState, written: boolean): void {
    if (state !== 'saving' || this.state !== 'failed') this.state = state;
    this.listener(written);
  }
}
