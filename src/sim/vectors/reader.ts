import { decodeSource } from '../../base/decode.js';
import { GatefoldError } from '../../base/errors.js';
import { spanAt } from '../../base/source.js';
import { LANES } from '../assembly.js';
import { isBlank, type LineForm, LineProblem, startsComment, VectorBlock } from './block.js';
import { csvFormOf } from './csv.js';
import { PlainForm } from './plain.js';
import type { VectorPorts } from './ports.js';
import { packLines } from './transpose.js';

const NEWLINE = 10;
const RETURN = 13;
const MAX_LINE_BYTES: number = 2 ** 24;
/** A message shows its line only this far into a file, since a span must hold every line end before it. */
const MAX_SHOWN_LINE = 10_000_000;

/** Turns a stream that opens with these bytes into UTF-8 without a byte-order mark. */
function transcoderFor(opening: Uint8Array): (bytes: Uint8Array) => Uint8Array {
  const [first, second] = opening;
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  if (!little && !big && first !== 0xef) return (bytes) => bytes;
  const decoder = new TextDecoder(little ? 'utf-16le' : big ? 'utf-16be' : 'utf-8');
  return (bytes) => new TextEncoder().encode(decoder.decode(bytes, { stream: true }));
}

/**
 * Reads vectors piece by piece, in constant memory. Every whole line of a piece is delivered before `feed` returns, so
 * another program can converse through a pipe. So are the lines before a bad one.
 */
export class VectorReader {
  /** Plain until a header says otherwise. */
  form: LineForm;
  private readonly block: VectorBlock;
  private transcode: ((bytes: Uint8Array) => Uint8Array) | undefined;
  private buffer: Uint8Array = new Uint8Array(0);
  /** The bytes at the start of the buffer, of a line that has not ended yet. */
  private waiting = 0;
  private started = false;
  private afterReturn = false;
  private line = 1;

  /** `deliver` must be done with the block when it returns. */
  constructor(
    readonly name: string,
    private readonly ports: VectorPorts,
    private readonly deliver: (block: VectorBlock) => void,
  ) {
    this.form = new PlainForm(ports);
    this.block = new VectorBlock(ports.inputs.width, ports.outputs.width);
  }

  feed(piece: Uint8Array): void {
    if (piece.length === 0) return;
    this.transcode ??= transcoderFor(piece);
    const text = this.appended(this.transcode(piece));
    const done = this.readLines(text);
    text.copyWithin(0, done);
    this.waiting = text.length - done;
    this.flush();
    if (this.waiting <= MAX_LINE_BYTES) return;
    throw new GatefoldError('the line is longer than the limit of 16 MiB', { place: `${this.name}:${this.line}` });
  }

  finish(): void {
    if (this.waiting > 0) this.readLine(this.buffer.subarray(0, this.waiting), 0, this.waiting);
    this.flush();
  }

  private appended(bytes: Uint8Array): Uint8Array {
    const { buffer, waiting } = this;
    const length = waiting + bytes.length;
    if (length > buffer.length) {
      this.buffer = new Uint8Array(length + waiting);
      this.buffer.set(buffer.subarray(0, waiting));
    }
    this.buffer.set(bytes, waiting);
    return this.buffer.subarray(0, length);
  }

  /** Returns the offset of the first line that has not ended yet. */
  private readLines(text: Uint8Array): number {
    const view = new DataView(text.buffer, text.byteOffset, text.length);
    for (let start = 0; ; ) {
      if (start === text.length) return start;
      if (this.afterReturn && text[start] === NEWLINE) start++;
      this.afterReturn = false;
      if (this.started && this.block.count === 0 && this.form.name === 'plain')
        start = this.readTidyBlocks(view, start);
      let end = start;
      while (end < text.length && text[end] !== NEWLINE && text[end] !== RETURN) end++;
      if (end === text.length) return start;
      this.readLine(text, start, end);
      this.afterReturn = text[end] === RETURN;
      start = end + 1;
    }
  }

  private readTidyBlocks(text: DataView, from: number): number {
    const { block } = this;
    for (let start = from; ; ) {
      const end = packLines(text, start, this.ports.inputs.width, block.inputs);
      if (end < 0) {
        block.clear();
        return start;
      }
      for (; block.count < LANES; block.count++) block.lines[block.count] = this.line++;
      this.flush();
      start = end;
    }
  }

  private readLine(text: Uint8Array, start: number, end: number): void {
    const { block } = this;
    try {
      if (!this.readHeader(text, start, end) && this.form.read(text, start, end, block)) {
        block.lines[block.count++] = this.line;
      }
    } catch (error) {
      if (!(error instanceof LineProblem)) throw error;
      this.flush();
      throw this.located(error, text, start, end);
    }
    this.line++;
    if (block.count === LANES) this.flush();
  }

  /** The first line that is neither empty nor a comment settles the form. */
  private readHeader(text: Uint8Array, start: number, end: number): boolean {
    if (this.started) return false;
    let first = start;
    while (first < end && isBlank(text[first])) first++;
    if (first === end || startsComment(text, first)) return false;
    // Excel may name its delimiter above the header.
    if (end - first === 5 && String.fromCharCode(...text.subarray(first, end - 1)) === 'sep=') return true;
    this.started = true;
    const csv = csvFormOf(text, start, end, this.ports);
    // Empty lines above a header are not cycles.
    if (csv) this.block.clear();
    this.form = csv ?? this.form;
    return csv !== undefined;
  }

  private flush(): void {
    if (this.block.count > 0) this.deliver(this.block);
    this.block.clear();
  }

  private located(problem: LineProblem, text: Uint8Array, start: number, end: number): GatefoldError {
    const { name, line } = this;
    const { message, hint } = problem;
    const upTo = (offset: number): string => decodeSource(name, text.subarray(start, offset)).text;
    const [from, to] = [upTo(problem.start).length, upTo(problem.end).length];
    if (line > MAX_SHOWN_LINE) return new GatefoldError(message, { place: `${name}:${line}:${from + 1}`, hint });
    const source = { name, text: '\n'.repeat(line - 1) + upTo(end) };
    return new GatefoldError(message, { span: spanAt(source, line - 1 + from, line - 1 + to), hint });
  }
}
