import type { Download } from '../work/protocol.js';
import { h } from './dom.js';
import { notify } from './notices.js';

/** The browser reads the content some time after the click. */
const KEPT_MS = 60_000;

export function download({ name, content, warnings = [] }: Download): void {
  const url = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  h('a', { href: url, download: name }).click();
  if (warnings.length > 0) notify(`In ${name}: ${warnings.slice(0, 3).join('; ')}.`);
  setTimeout(() => URL.revokeObjectURL(url), KEPT_MS);
}
