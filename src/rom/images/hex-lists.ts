// Images that are lists of hexadecimal words: Verilog's $readmemh, and the "v2.0 raw" of Logisim and Digital.
import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { toHex } from '../bits.js';
import type { RomImage } from '../model.js';
import { WordList } from './word-list.js';

const RAW_HEADER = 'v2.0 raw';
const SHORTEST_RUN = 4;
const ITEMS_PER_LINE = 8;
const MAX_RAW_WIDTH = 64;

/** A run of equal words. */
export interface Run {
  readonly address: number;
  readonly count: number;
  readonly word: bigint;
}

/** The words in order, with `SHORTEST_RUN` or more equal ones together. */
export function runsOf(words: readonly bigint[]): Run[] {
  const runs: Run[] = [];
  for (let address = 0; address < words.length; ) {
    let end = address + 1;
    while (words[end] === words[address]) end++;
    const count = end - address >= SHORTEST_RUN ? end - address : 1;
    runs.push({ address, count, word: words[address] });
    address += count;
  }
  return runs;
}

export function writeReadmemh({ words, width }: RomImage): string {
  return words.map((word) => `${toHex(word, width)}\n`).join('');
}

function checkRawWidth({ width }: RomImage): void {
  if (width <= MAX_RAW_WIDTH) return;
  throw new GatefoldError(`Logisim and Digital hold words of at most ${MAX_RAW_WIDTH} bits, not ${width}`, {
    hint: 'write one image for each byte with --slices',
  });
}

export function writeLogisim(image: RomImage): string {
  checkRawWidth(image);
  const items = runsOf(image.words).map(({ count, word }, index, { length }) => {
    const gap = index % ITEMS_PER_LINE === ITEMS_PER_LINE - 1 || index === length - 1 ? '\n' : ' ';
    return (count > 1 ? `${count}*` : '') + word.toString(16) + gap;
  });
  // SRecord needs the blank line.
  return `${RAW_HEADER}\n\n${items.join('')}`;
}

/** Digital takes one word on each line. */
export function writeDigital(image: RomImage): string {
  checkRawWidth(image);
  return `${RAW_HEADER}\n${writeReadmemh(image)}`;
}

const TOKEN = /v2\.0 raw|#.*|\/\/.*|\/\*[\s\S]*?\*\/|([^\s#/]+|\/)/gi;
const ITEM = /^(?:(@)|(\d+)\*)?(?:0x)?([\da-f][\da-f_]*)$/i;

/** Reads any of the three: words, `@address`, `count*word` and comments. */
export function readHexList(source: Source, width: number): bigint[] {
  const list = new WordList(width);
  let address = 0;
  for (const { 1: text, index } of source.text.matchAll(TOKEN)) {
    if (text === undefined) continue;
    const span = spanAt(source, index, index + text.length);
    const [, isAddress, count = '1', digits] = ITEM.exec(text) ?? [];
    if (digits === undefined) {
      throw new GatefoldError('this is not a hexadecimal word', {
        span,
        hint: 'name the format of the image with --from',
      });
    }
    const value = BigInt(`0x${digits.replaceAll('_', '')}`);
    if (!isAddress) list.set(address, value, span, Number(count));
    address = isAddress ? Number(value) : address + Number(count);
  }
  return list.words;
}
