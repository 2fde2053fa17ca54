import { GatefoldError } from '../../base/errors.js';
import type { CubeTable } from '../../netlist/model.js';
import { addressBits } from '../bits.js';
import { bytesPerWord, imageBytes } from '../images/binary.js';
import type { RomImage } from '../model.js';
import { checkCrossings, layOutArray } from './array.js';
import type { Layout } from './geometry.js';

function busNames(name: string, width: number): string[] {
  return Array.from({ length: width }, (_, position) => `${name}[${width - 1 - position}]`);
}

function digits(value: number, width: number): string {
  return width === 0 ? '' : value.toString(2).padStart(width, '0');
}

/**
 * Lays out a NOR ROM. Its high address bits choose a word line and its low bits a column, with as many columns as
 * make the array nearest to a square.
 */
export function layOutRom(image: RomImage, name: string = 'rom'): Layout {
  const { width, words } = image;
  if (words.length === 0) throw new GatefoldError('a ROM with no words cannot be laid out');
  checkCrossings(words.length * width);
  const inputs = addressBits(words.length);
  const low = Math.max(1, Math.round(Math.log2(words.length / width) / 2));
  const high = inputs - low;
  const bytes = imageBytes(image, 'little');
  const size = bytesPerWord(width);
  return layOutArray({
    name,
    inputs: busNames('address', inputs),
    outputs: busNames('data', width),
    rows: Array.from({ length: Math.ceil(words.length / 2 ** low) }, (_, row) => digits(row, high) + '-'.repeat(low)),
    columns: Array.from({ length: 2 ** low }, (_, column) => '-'.repeat(high) + digits(column, low)),
    captions: { andPlane: 'decoder', orPlane: 'memory array' },
    isSet(row, output, column): boolean {
      const bit = width - 1 - output;
      return (((bytes[((row << low) + column) * size + (bit >> 3)] ?? 0) >> (bit & 7)) & 1) === 1;
    },
  });
}

/** Lays out a PLA with one row for each cube that sets some output to 1. Every other value is 0. */
export function layOutPla(table: Pick<CubeTable, 'inputs' | 'outputs' | 'rows'>, name: string = 'pla'): Layout {
  const { inputs, outputs } = table;
  const rows = table.rows.filter((row) => row.outputs.includes('1'));
  if (rows.length === 0 || inputs.length === 0) {
    throw new GatefoldError('a PLA needs an input, and a cube that sets an output to 1, to be laid out');
  }
  return layOutArray({
    name,
    inputs,
    outputs,
    rows: rows.map((row) => row.inputs),
    columns: [],
    captions: { andPlane: 'AND plane', orPlane: 'OR plane' },
    isSet: (row, output) => rows[row].outputs[output] === '1',
  });
}
