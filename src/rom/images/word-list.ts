import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { fits, toHex } from '../bits.js';
import { ROM_LIMITS } from '../model.js';

/** Gathers the words that an image file gives, in any order. Those that it leaves out are zero. */
export class WordList {
  readonly words: bigint[] = [];

  constructor(private readonly width: number) {}

  /** Sets `count` words from `address` on. */
  set(address: number, value: bigint, span: Span, count: number = 1): void {
    const { words, width } = this;
    checkWordCount(address + count, width, span);
    if (!fits(value, width)) {
      throw new GatefoldError(`the word ${toHex(value, 0)} does not fit in the ROM's ${counted(width, 'bit')}`, {
        span,
      });
    }
    while (words.length < address + count) words.push(0n);
    words.fill(BigInt.asUintN(width, value), address, address + count);
  }
}

export function checkWordCount(count: number, width: number, span?: Span): void {
  if (count <= ROM_LIMITS.words && count * width <= ROM_LIMITS.bits) return;
  throw new GatefoldError('the image passes the limit of 2^24 words or 2^30 bits', { span });
}
