// A link is `#VIEW=PAYLOAD`: the stored workspace as JSON, gzipped, in base64url. No server ever sees a fragment.
import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import { fromByteString, gunzip, gzip, toByteString } from './bytes.js';
import { fromStored, toStored, type Workspace } from './workspace.js';

/** Firefox opens no longer address. */
const MAX_PAYLOAD = 1_000_000;

export function parseAddress(hash: string): { view: string; payload?: string } {
  const [view, payload] = hash.replace(/^#/, '').split('=');
  // The manual's pages are `#help/PAGE/HEADING`.
  return { view: view.split('/')[0], payload };
}

export async function linkPayload(workspace: Workspace): Promise<string> {
  const packed = btoa(toByteString(await gzip(JSON.stringify(toStored(workspace)))));
  if (packed.length > MAX_PAYLOAD) {
    throw new GatefoldError(`these files pass the limit of ${withCommas(MAX_PAYLOAD)} characters in a link`, {
      hint: 'export the project, and send that file',
    });
  }
  return packed.replaceAll('+', '-').replaceAll('/', '_').replace(/=+$/, '');
}

export async function readPayload(payload: string, view?: string): Promise<Workspace> {
  try {
    const packed = fromByteString(atob(payload.replaceAll('-', '+').replaceAll('_', '/')));
    const json = new TextDecoder().decode(await gunzip(new Blob([packed]), 'the link'));
    return fromStored(JSON.parse(json), 'the link', view);
  } catch (error) {
    throw error instanceof GatefoldError ? error : new GatefoldError('the link is damaged or cut short');
  }
}
