import { GatefoldError } from '../../base/errors.js';
import { load, save } from './storage.js';
import {
  type Example,
  fromStored,
  type Settings,
  type SourceFile,
  sameFiles,
  toStored,
  type Workspace,
} from './workspace.js';

/** `text` is typing, `files` a file added or closed, and `all` another workspace. */
export type Change = 'text' | 'settings' | 'files' | 'all';

const EARLIER_KEPT = 8;
/** A workspace with more characters than this is saved in pauses, and not at every key. */
const SAVED_AT_ONCE = 200_000;
const PAUSE_MS = 400;

/** The workspace of one view, which is saved as it changes. */
export class Project {
  workspace: Workspace;
  /** The user's own workspaces that others have replaced, the latest first. */
  earlier: Workspace[] = [];
  private readonly listeners: ((change: Change) => void)[] = [];
  private timer: number | undefined;
  private unsaved = false;

  constructor(
    readonly view: string,
    readonly examples: readonly Example[],
    private readonly onTrouble: (error: unknown) => void,
  ) {
    this.workspace = examples[0];
    addEventListener('pagehide', () => this.timer !== undefined && this.saveNow());
  }

  get files(): readonly SourceFile[] {
    return this.workspace.files;
  }

  /** Takes up what was saved. What cannot be read is put aside, where no later edit overwrites it. */
  async restore(): Promise<void> {
    const keys = [this.view, `${this.view}.earlier`];
    const [stored, earlier] = await Promise.all(keys.map((key) => load(key).catch(() => undefined)));
    const read = (item: unknown): Workspace[] => {
      try {
        return [fromStored(item, 'the saved work')];
      } catch (error) {
        this.write(`${this.view}.unreadable`, item);
        this.onTrouble(error);
        return [];
      }
    };
    if (stored !== undefined) this.workspace = read(stored)[0] ?? this.workspace;
    if (Array.isArray(earlier)) this.earlier = earlier.flatMap(read);
  }

  subscribe(listener: (change: Change) => void): void {
    this.listeners.push(listener);
  }

  text(name: string, fallback: string = ''): string {
    return this.workspace.settings[name] ?? fallback;
  }

  /** A setting that is a whole number, or undefined if it is anything else. */
  count(name: string): number | undefined {
    return /^\d{1,15}$/.test(this.text(name)) ? Number(this.text(name)) : undefined;
  }

  /** Records settings that only describe what is already shown, so that nothing need be worked out again. */
  note(settings: Settings): void {
    this.workspace = { files: this.files, settings: { ...this.workspace.settings, ...settings } };
    this.saveSoon();
  }

  set(settings: Settings): void {
    this.note(settings);
    this.announce('settings');
  }

  setFiles(files: readonly SourceFile[], change: 'text' | 'files'): void {
    if (files.length < this.files.length) this.keepEarlier(files);
    this.workspace = { files, settings: this.workspace.settings };
    this.saveSoon();
    this.announce(change);
  }

  replace(workspace: Workspace): void {
    this.keepEarlier(workspace.files);
    this.workspace = workspace;
    this.saveNow();
    this.announce('all');
  }

  private keepEarlier(next: readonly SourceFile[]): void {
    const others = this.earlier.filter(({ files }) => !sameFiles(files, next) && !sameFiles(files, this.files));
    const elsewhere = [next, ...this.examples.map(({ files }) => files)].some((files) => sameFiles(files, this.files));
    this.earlier = elsewhere ? others : [this.workspace, ...others].slice(0, EARLIER_KEPT);
    this.write(`${this.view}.earlier`, this.earlier.map(toStored));
  }

  private announce(change: Change): void {
    for (const listener of this.listeners) listener(change);
  }

  private saveSoon(): void {
    if (this.files.reduce((size, { text }) => size + text.length, 0) <= SAVED_AT_ONCE) this.saveNow();
    else this.timer ??= window.setTimeout(() => this.saveNow(), PAUSE_MS);
  }

  private saveNow(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.write(this.view, toStored(this.workspace));
  }

  private write(key: string, value: unknown): void {
    save(key, value).catch(() => {
      const hint = 'download your files, or copy a link, before you leave';
      if (!this.unsaved) this.onTrouble(new GatefoldError('this browser is not saving your work', { hint }));
      this.unsaved = true;
    });
  }
}
