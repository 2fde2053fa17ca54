import { GatefoldError } from '../../base/errors.js';

export const MAX_FILE_BYTES: number = 64 * 2 ** 20;
/** Well under the most arguments that a call can take. */
const PIECE = 8192;

export function tooLarge(name: string): GatefoldError {
  return new GatefoldError(`${name} holds more than the page's limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`, {
    hint: 'the gatefold command reads larger files',
  });
}

/** One character for each byte. */
export function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += PIECE) text += String.fromCharCode(...bytes.subarray(at, at + PIECE));
  return text;
}

export function fromByteString(text: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

async function bytesOf(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function gzip(text: string): Promise<Uint8Array> {
  return bytesOf(new Blob([text]).stream().pipeThrough(new CompressionStream('gzip')));
}

/** Stops as soon as the limit is passed. */
export async function gunzip(packed: Blob, name: string): Promise<Uint8Array> {
  let size = 0;
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > MAX_FILE_BYTES) controller.error();
      else controller.enqueue(chunk);
    },
  });
  try {
    return await bytesOf(packed.stream().pipeThrough(new DecompressionStream('gzip')).pipeThrough(meter));
  } catch {
    throw size > MAX_FILE_BYTES ? tooLarge(name) : new GatefoldError(`${name} is damaged or cut short`);
  }
}
