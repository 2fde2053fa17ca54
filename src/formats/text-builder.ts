import { GatefoldError } from '../base/errors.js';

const LINES_PER_PIECE = 4096;
const MAX_LENGTH: number = 500 * 2 ** 20;

/** Refuses text longer than a string can be. */
export function checkTextLength(length: number): void {
  if (length <= MAX_LENGTH) return;
  throw new GatefoldError('the file would hold more than the limit of 500 MiB of text', { hint: 'write binary AIGER' });
}

/** Gathers the lines of a file. They are joined as they come, so millions of them take little more than their text. */
export class TextBuilder {
  private readonly pieces: string[] = [];
  private lines: string[] = [];
  private length = 0;

  line(text: string): void {
    this.length += text.length + 1;
    checkTextLength(this.length);
    if (this.lines.push(text) === LINES_PER_PIECE) this.flush();
  }

  text(): string {
    this.flush();
    return this.pieces.join('');
  }

  private flush(): void {
    this.lines.push('');
    this.pieces.push(this.lines.join('\n'));
    this.lines = [];
  }
}
