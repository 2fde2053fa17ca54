import { type SourceFile, sameFiles } from '../state/workspace.js';

/** What has been worked out from one set of files. */
export class Cache {
  files: readonly SourceFile[] = [];
  /** Changes with the files, and differs between workers, so the page can tell when its own copies are stale. */
  revision = 0;
  private readonly slots: Map<string, { readonly key: string; readonly value: unknown }> = new Map();

  /** Forgets everything if the files have changed. */
  use(files: readonly SourceFile[]): void {
    if (sameFiles(files, this.files)) return;
    this.files = files;
    this.revision = performance.timeOrigin + performance.now();
    this.slots.clear();
  }

  /** Each slot keeps its latest value, which is computed again when anything in `inputs` differs. */
  get<T>(slot: string, inputs: readonly unknown[], compute: () => T): T {
    const key = JSON.stringify(inputs);
    const kept = this.slots.get(slot);
    if (kept?.key === key) return kept.value as T;
    const value = compute();
    this.slots.set(slot, { key, value });
    return value;
  }
}
