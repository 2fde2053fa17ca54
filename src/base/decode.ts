import { GatefoldError } from './errors.js';
import { type Source, sourceFromText } from './source.js';

/** The longest string that V8 can hold. */
const MAX_TEXT_BYTES: number = 2 ** 29 - 24;

/** UTF-16 announces itself by its mark, or by a zero in every other byte of mostly ASCII text. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 256);
  const zeros = [0, 0];
  for (let i = 0; i < 2 * pairs; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] < pairs / 8) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] < pairs / 8) return 'utf-16be';
  return undefined;
}

function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Bytes that are not UTF-8 are Latin-1, in the superset that Windows writes.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The one place where bytes become text: UTF-8, UTF-16 or Latin-1, with any line ends. */
export function decodeSource(name: string, bytes: Uint8Array): Source {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new GatefoldError(`${name} holds more than 512 MiB of text`, {
      hint: 'store large circuits as binary AIGER',
    });
  }
  return sourceFromText(name, decodeText(bytes));
}
