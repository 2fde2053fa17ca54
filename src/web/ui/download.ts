import type { Download } from '../work/protocol.js';
import { h } from './dom.js';

/** The browser reads the content some time after the click. */
const KEPT_MS = 60_000;

export function download({ name, content }: Download): void {
  const url = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  h('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEPT_MS);
}
