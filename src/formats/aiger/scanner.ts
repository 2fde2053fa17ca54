import { decodeSource } from '../../base/decode.js';
import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';

const NEWLINE = 10;
const CUT_SHORT = 'the file is cut short, or its header promises too much';

/** Reads the numbers of an AIGER file. Messages cite lines in the ASCII form, and bytes in the binary one. */
export class AigerScanner {
  at = 0;

  /** `source` is the same file as text, when it is ASCII. */
  constructor(
    private readonly name: string,
    readonly bytes: Uint8Array,
    readonly source?: Source,
  ) {}

  error(message: string, hint?: string, at: number = this.at): GatefoldError {
    if (!this.source) return new GatefoldError(message, { place: `${this.name}: byte ${at}`, hint });
    const offset = new TextDecoder().decode(this.bytes.subarray(0, at)).length;
    return new GatefoldError(message, { span: spanAt(this.source, offset), hint });
  }

  /** Skips blanks, and says whether more follows on this line. */
  more(): boolean {
    const { bytes } = this;
    while (bytes[this.at] === 32 || bytes[this.at] === 9 || bytes[this.at] === 13) this.at++;
    return this.at < bytes.length && bytes[this.at] !== NEWLINE;
  }

  skipBlankLines(): void {
    while (!this.more() && this.at < this.bytes.length) this.at++;
  }

  endLine(): void {
    if (this.more()) throw this.error('expected the end of the line', 'the counts in the header may be wrong');
    this.at++;
    if (this.source) this.skipBlankLines();
  }

  /** A decimal number of at most `most`. */
  number(what: string, most: number): number {
    const { bytes } = this;
    this.more();
    const start = this.at;
    let value = 0;
    for (let code = bytes[start]; code >= 48 && code <= 57; code = bytes[++this.at]) value = 10 * value + code - 48;
    if (this.at === start) throw this.error(`expected ${what}`, CUT_SHORT);
    if (value > most) throw this.error(`${what} is at most ${most} here, not ${value}`, 'check the header', start);
    return value;
  }

  /** A number in groups of seven bits, lowest first. */
  delta(): number {
    const { bytes } = this;
    let value = 0;
    for (let scale = 1; this.at < bytes.length; scale *= 128) {
      const byte = bytes[this.at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
      if (scale > 2 ** 28) throw this.error('this number is too large', 'the file is damaged');
    }
    throw this.error('the file ends among its AND gates', CUT_SHORT);
  }

  /** The rest of the file, as text. */
  rest(): string {
    return decodeSource(this.name, this.bytes.subarray(this.at)).text;
  }
}
