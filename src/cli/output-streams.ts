import { createRequire } from 'node:module';
import { AtomicFile } from '../node/files.js';
import { WriteBuffer } from '../node/streams.js';
import { write } from './terminal.js';

/** The files that one run writes as it goes. None of them replaces an older one unless the whole run succeeds. */
export class OutputStreams {
  private readonly buffers: WriteBuffer[] = [];
  private readonly files: AtomicFile[] = [];
  private readonly terminal: WriteBuffer = new WriteBuffer(write);

  /** `-` is standard output. A name that ends in `.gz` is gzipped. */
  open(path: string): (data: string | Uint8Array) => void {
    if (path === '-') return (data) => this.terminal.write(data);
    const file = new AtomicFile(path);
    const zlib: typeof import('node:zlib') | false = /\.gz$/i.test(path) && createRequire(import.meta.url)('node:zlib');
    // Gzip members may follow one another in a file.
    const buffer = new WriteBuffer((data) => file.write(zlib ? zlib.gzipSync(data) : data));
    this.files.push(file);
    this.buffers.push(buffer);
    return (data) => buffer.write(data);
  }

  /** Sends on what is waiting for standard output. */
  show(): void {
    this.terminal.flush();
  }

  /** `succeeded` judges a run that returns; one that throws has failed. */
  async during<T>(run: () => Promise<T>, succeeded: (result: T) => boolean = () => true): Promise<T> {
    try {
      const result = await run();
      for (const buffer of this.buffers) buffer.flush();
      if (succeeded(result)) for (const file of this.files) file.commit();
      return result;
    } finally {
      for (const file of this.files) file.discard();
      this.show();
    }
  }
}
