import { GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import { toHex } from '../bits.js';
import type { RomImage } from '../model.js';
import { type ByteOrder, bytesPerWord, hexOfBytes, imageBytes, wordsOfBytes } from './binary.js';
import { checkWordCount } from './word-list.js';

/** What an address counts: bytes, as programmers expect, or words, as Quartus does. */
export type Addressing = 'byte' | 'word';

const RecordType = { data: 0, end: 1, segment: 2, linear: 4, last: 5 } as const;
const BYTES_PER_RECORD = 16;

function checksum(bytes: readonly number[]): number {
  return -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

function record(type: number, address: number, data: ArrayLike<number> & Iterable<number>): string {
  const bytes = [data.length, (address >> 8) & 0xff, address & 0xff, type, ...data];
  return `:${hexOfBytes([...bytes, checksum(bytes)])}\n`;
}

/** With word addresses, each record holds one word. */
export function writeIntelHex(image: RomImage, order: ByteOrder, addressing: Addressing): string {
  const bytes = imageBytes(image, order);
  const unit = addressing === 'word' ? bytesPerWord(image.width) : 1;
  const size = addressing === 'word' ? unit : BYTES_PER_RECORD;
  if (size > 255)
    throw new GatefoldError('a record cannot hold a word of over 2,040 bits', { hint: 'use byte addresses' });
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += size) {
    const address = at / unit;
    if (address > 0 && address % 0x10000 === 0)
      lines.push(record(RecordType.linear, 0, [address >>> 24, (address >> 16) & 0xff]));
    lines.push(record(RecordType.data, address, bytes.subarray(at, at + size)));
  }
  return lines.join('') + record(RecordType.end, 0, []);
}

function parseRecord(text: string, span: Span): { type: number; offset: number; data: number[] } {
  if (!/^:(?:[\da-f]{2}){5,260}$/i.test(text)) throw new GatefoldError('this is not an Intel HEX record', { span });
  const bytes = (text.match(/\w\w/g) as string[]).map((pair) => Number.parseInt(pair, 16));
  const [length, high, low, type] = bytes;
  if (length !== bytes.length - 5) throw new GatefoldError(`this record should hold ${length} bytes of data`, { span });
  if (checksum(bytes) !== 0) {
    throw new GatefoldError(`this record's checksum should be ${toHex(checksum(bytes.slice(0, -1)), 8)}`, { span });
  }
  if (type > RecordType.last) throw new GatefoldError(`unknown record type ${type}`, { span });
  return { type, offset: (high << 8) | low, data: bytes.slice(4, -1) };
}

function joinRecords(records: { start: number; data: number[]; span: Span }[]): Uint8Array {
  records.sort((a, b) => a.start - b.start);
  const last = records.at(-1);
  const bytes = new Uint8Array(last ? last.start + last.data.length : 0);
  let end = 0;
  for (const { start, data, span } of records) {
    if (start < end) {
      throw new GatefoldError('this record overlaps another', {
        span,
        hint: 'if addresses count words, give --addressing word',
      });
    }
    end = start + data.length;
    bytes.set(data.slice(0, bytes.length - start), start);
  }
  return bytes;
}

export function readIntelHex(source: Source, width: number, order: ByteOrder, addressing: Addressing): bigint[] {
  const size = bytesPerWord(width);
  const records: Parameters<typeof joinRecords>[0] = [];
  let base = 0;
  for (const { 0: text, index } of source.text.matchAll(/\S+/g)) {
    const span = spanAt(source, index, index + text.length);
    const { type, offset, data } = parseRecord(text, span);
    if (type === RecordType.end) return wordsOfBytes(joinRecords(records), width, order);
    if (type === RecordType.segment || type === RecordType.linear)
      base = (data[0] * 256 + data[1]) * (type === RecordType.linear ? 0x10000 : 16);
    if (type !== RecordType.data || data.length === 0) continue;
    const start = (base + offset) * (addressing === 'word' ? size : 1);
    checkWordCount((start + data.length) / size, width, span);
    records.push({ start, data, span });
  }
  const span = spanAt(source, source.text.trimEnd().length);
  throw new GatefoldError('there is no end record', { span, hint: 'the file may be cut short' });
}
