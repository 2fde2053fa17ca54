// When an edit starts a new version of a project, and which versions are kept.
import type { SourceFile } from './workspace.js';

/** What the list of a project's versions says of one. */
export interface VersionEntry {
  readonly id: string;
  /** When it was last written. The latest version is the project's present state. */
  readonly time: number;
  /** The time of the latest version that its writer had seen before it. */
  readonly after: number;
  readonly reason: string;
  readonly files: number;
  readonly size: number;
}

export const VERSIONS_KEPT = 100;
/** Characters in all the versions of one project. */
const SIZE_KEPT: number = 256 * 2 ** 20;
/** The latest versions are never thinned out. */
const RECENT = 5;
/** Typing goes into one version for this long. */
export const VERSION_MS = 60_000;
const LARGE_REMOVAL = 8;

/** The lengths of the start and of the end that two texts share, which do not overlap. */
export function commonEnds(before: string, after: string): { start: number; end: number } {
  const most = Math.min(before.length, after.length);
  let start = 0;
  while (start < most && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < most && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
  return { start, end };
}

/** Whether one edit removes so much that the text before it deserves to stay in the history. */
export function removesMuch(before: readonly SourceFile[], after: readonly SourceFile[]): boolean {
  return before.some(({ text }, i) => {
    if (text === after[i].text) return false;
    const { start, end } = commonEnds(text, after[i].text);
    const removed = text.length - start - end;
    return removed >= LARGE_REMOVAL || 2 * removed > text.length;
  });
}

/**
 * The versions to drop from a list that has the latest first. Each is the one that leaves the smallest gap for its
 * age, so the history thins out with age, and the first version stays.
 */
export function surplus(versions: readonly VersionEntry[]): VersionEntry[] {
  const kept = [...versions];
  const dropped: VersionEntry[] = [];
  const tooMany = (): boolean =>
    kept.length > VERSIONS_KEPT || kept.reduce((total, { size }) => total + size, 0) > SIZE_KEPT;
  const gap = (i: number): number => (kept[i - 1].time - kept[i + 1].time) / (kept[0].time - kept[i].time + 1);
  while (kept.length > RECENT + 1 && tooMany()) {
    let least = RECENT;
    for (let i = RECENT + 1; i < kept.length - 1; i++) if (gap(i) < gap(least)) least = i;
    dropped.push(...kept.splice(least, 1));
  }
  return dropped;
}
