import { decodeSource } from '../../base/decode.js';
import { GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { fits, toHex } from '../bits.js';
import type { RomImage } from '../model.js';
import { type ByteOrder, bytesPerWord, imageBytes, wordsOfBytes } from './binary.js';
import { readHexList, writeDigital, writeLogisim, writeReadmemh } from './hex-lists.js';
import { type Addressing, readIntelHex, writeIntelHex } from './intel-hex.js';
import { readMif, writeMif } from './mif.js';
import { checkWordCount } from './word-list.js';

export const IMAGE_FORMATS = ['bin', 'ihex', 'readmemh', 'logisim', 'digital', 'mif'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** How `bin` and `ihex` turn words into bytes. */
export interface ImageOptions {
  /** Default `big`: a word's highest byte comes first. */
  readonly byteOrder?: ByteOrder;
  /** What an Intel HEX address counts. Default `byte`. */
  readonly addressing?: Addressing;
}

export interface ReadImageOptions extends ImageOptions {
  /** By default a name that ends in `.bin` is binary, and any other file shows its format by its content. */
  readonly format?: ImageFormat;
}

/** Writes a ROM's words as a file. Only `bin` comes back as bytes. */
export function writeImage(image: RomImage, format: ImageFormat, options: ImageOptions = {}): string | Uint8Array {
  const { byteOrder = 'big', addressing = 'byte' } = options;
  if (!IMAGE_FORMATS.includes(format)) {
    throw new GatefoldError(`unknown image format '${format}'`, {
      hint: `the formats are ${IMAGE_FORMATS.join(', ')}`,
    });
  }
  if (image.words.length === 0) throw new GatefoldError('the ROM has no words to write');
  if (format === 'bin') return imageBytes(image, byteOrder);
  if (format === 'ihex') return writeIntelHex(image, byteOrder, addressing);
  return { readmemh: writeReadmemh, logisim: writeLogisim, digital: writeDigital, mif: writeMif }[format](image);
}

function textFormatOf({ text }: Source): ImageFormat {
  if (/^\s*:/.test(text)) return 'ihex';
  return /^[ \t]*(?:width|depth)\s*=/im.test(text.slice(0, 65_536)) ? 'mif' : 'readmemh';
}

function readBinary(name: string, bytes: Uint8Array, width: number, order: ByteOrder): bigint[] {
  const size = bytesPerWord(width);
  if (bytes.length % size !== 0) {
    throw new GatefoldError(`${counted(bytes.length, 'byte')} do not make whole words of ${size} bytes`, {
      place: name,
    });
  }
  checkWordCount(bytes.length / size, width);
  return wordsOfBytes(bytes, width, order);
}

function readWords(name: string, bytes: Uint8Array, width: number, options: ReadImageOptions): bigint[] {
  const { byteOrder = 'big', addressing = 'byte', format } = options;
  if (format ? format === 'bin' : /\.bin(\.gz)?$/i.test(name)) return readBinary(name, bytes, width, byteOrder);
  const source = decodeSource(name, bytes);
  const textFormat = format ?? textFormatOf(source);
  if (textFormat === 'ihex') return readIntelHex(source, width, byteOrder, addressing);
  return textFormat === 'mif' ? readMif(source, width) : readHexList(source, width);
}

/** Reads an image whose words have `width` bits. `name` is cited in messages. */
export function readImage(
  name: string,
  content: string | Uint8Array,
  width: number,
  options: ReadImageOptions = {},
): RomImage {
  const words = readWords(
    name,
    typeof content === 'string' ? new TextEncoder().encode(content) : content,
    width,
    options,
  );
  if (words.length === 0) throw new GatefoldError('the image holds no words', { place: name });
  const address = words.findIndex((word) => !fits(word, width));
  if (address < 0) return { width, words };
  const word = toHex(words[address], 0);
  throw new GatefoldError(`the word ${word} at address ${address} does not fit in the ROM's ${counted(width, 'bit')}`, {
    place: name,
    hint: 'the bytes may be in the other order: see --endian',
  });
}
