import { GatefoldError } from '../../base/errors.js';
import { type Cell, type Grid, LAYERS, type Label, type Layout, type Shape } from './geometry.js';

/** Each record's type in the high byte, and the type of its data in the low one. */
const Tag = {
  header: 0x0002,
  beginLibrary: 0x0102,
  libraryName: 0x0206,
  units: 0x0305,
  endLibrary: 0x0400,
  beginStructure: 0x0502,
  structureName: 0x0606,
  endStructure: 0x0700,
  boundary: 0x0800,
  reference: 0x0a00,
  arrayReference: 0x0b00,
  text: 0x0c00,
  layer: 0x0d02,
  dataType: 0x0e02,
  points: 0x1003,
  endElement: 0x1100,
  referenceName: 0x1206,
  columnsAndRows: 0x1302,
  textType: 0x1602,
  string: 0x1906,
} as const;

const VERSION = 600;
/** A fixed date, so that one ROM always gives the same bytes. */
const DATES: readonly number[] = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];
const MAX_ARRAY_SIDE = 32_767;
const MAX_STRING = 512;

/** GDSII's real number: a power of 16 in excess 64, and then 56 bits of fraction. `value` is below 1. */
function realBits(value: number): bigint {
  const exponent = Math.floor(Math.log2(value) / 4) + 1;
  return (BigInt(exponent + 64) << 56n) | BigInt(Math.round((value / 16 ** exponent) * 2 ** 56));
}

class RecordStream {
  private view: DataView = new DataView(new ArrayBuffer(1 << 16));
  private length = 0;

  /** `scale` is the number of database units in one lambda. */
  constructor(private readonly scale: number) {}

  get bytes(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.length);
  }

  shorts(tag: number, ...values: number[]): void {
    const at = this.start(tag, 2 * values.length);
    for (let i = 0; i < values.length; i++) this.view.setInt16(at + 2 * i, values[i]);
  }

  points(...coordinates: number[]): void {
    const at = this.start(Tag.points, 4 * coordinates.length);
    for (let i = 0; i < coordinates.length; i++) this.view.setInt32(at + 4 * i, coordinates[i] * this.scale);
  }

  /** `text` is ASCII. */
  string(tag: number, text: string): void {
    const at = this.start(tag, text.length + (text.length % 2));
    for (let i = 0; i < text.length; i++) this.view.setUint8(at + i, text.charCodeAt(i));
  }

  reals(tag: number, ...values: number[]): void {
    const at = this.start(tag, 8 * values.length);
    for (const [i, value] of values.entries()) this.view.setBigUint64(at + 8 * i, realBits(value));
  }

  /** Adds a record of `size` zero bytes, and returns where they start. */
  private start(tag: number, size: number): number {
    const at = this.length;
    if (at + 4 + size > this.view.byteLength) {
      const larger = new Uint8Array(2 * this.view.byteLength);
      larger.set(this.bytes);
      this.view = new DataView(larger.buffer);
    }
    this.length += 4 + size;
    this.view.setUint16(at, 4 + size);
    this.view.setUint16(at + 2, tag);
    return at + 4;
  }
}

function element(out: RecordStream, tag: number, body: () => void): void {
  out.shorts(tag);
  body();
  out.shorts(Tag.endElement);
}

function writeShape(out: RecordStream, { layer, left, bottom, right, top }: Shape): void {
  element(out, Tag.boundary, () => {
    out.shorts(Tag.layer, LAYERS[layer]);
    out.shorts(Tag.dataType, 0);
    out.points(left, bottom, right, bottom, right, top, left, top, left, bottom);
  });
}

function writeLabel(out: RecordStream, { text, x, y }: Label): void {
  element(out, Tag.text, () => {
    out.shorts(Tag.layer, LAYERS.metal1);
    out.shorts(Tag.textType, 0);
    out.points(x, y);
    out.string(Tag.string, text.replace(/[^ -~]/g, '_').slice(0, MAX_STRING));
  });
}

function writeGrid(out: RecordStream, name: string, grid: Grid): void {
  const { step } = grid;
  for (let row = 0; row < grid.rows; row += MAX_ARRAY_SIDE) {
    for (let column = 0; column < grid.columns; column += MAX_ARRAY_SIDE) {
      const [x, y] = [grid.x + column * step.x, grid.y + row * step.y];
      const [columns, rows] = [grid.columns - column, grid.rows - row].map((left) => Math.min(left, MAX_ARRAY_SIDE));
      element(out, Tag.arrayReference, () => {
        out.string(Tag.referenceName, name);
        out.shorts(Tag.columnsAndRows, columns, rows);
        out.points(x, y, x + columns * step.x, y, x, y + rows * step.y);
      });
    }
  }
}

function writeCopies(out: RecordStream, { name, grids, places }: Cell): void {
  for (const grid of grids) writeGrid(out, name, grid);
  for (let i = 0; i < places.length; i += 2) {
    element(out, Tag.reference, () => {
      out.string(Tag.referenceName, name);
      out.points(places.data[i], places.data[i + 1]);
    });
  }
}

function structure(out: RecordStream, name: string, shapes: readonly Shape[], rest?: () => void): void {
  out.shorts(Tag.beginStructure, ...DATES);
  out.string(Tag.structureName, name);
  for (const shape of shapes) writeShape(out, shape);
  rest?.();
  out.shorts(Tag.endStructure);
}

/** A GDSII stream in nanometres. `lambda` is in micrometres. */
export function writeGdsii(layout: Layout, lambda: number = 0.3): Uint8Array {
  const { cells, bounds } = layout;
  const scale = Math.round(lambda * 1000);
  const most = Math.floor((2 ** 31 - 1) / (Math.max(bounds.right, bounds.top) + 256));
  if (!(scale >= 1 && scale <= most && Math.abs(scale - lambda * 1000) < 1e-6)) {
    throw new GatefoldError(
      `lambda must be a whole number of nanometres, from 0.001 to ${most / 1000} µm for this layout`,
    );
  }
  const legal = layout.name.replace(/[^\w$]|^$/g, '_').slice(0, 31);
  const name = cells.some((cell) => cell.name === legal) ? `${legal}_` : legal;
  const out = new RecordStream(scale);
  out.shorts(Tag.header, VERSION);
  out.shorts(Tag.beginLibrary, ...DATES);
  out.string(Tag.libraryName, name);
  out.reals(Tag.units, 1e-3, 1e-9);
  for (const cell of cells) structure(out, cell.name, cell.shapes);
  structure(out, name, layout.shapes, () => {
    for (const cell of cells) writeCopies(out, cell);
    for (const label of layout.labels) writeLabel(out, label);
  });
  out.shorts(Tag.endLibrary);
  return out.bytes;
}
