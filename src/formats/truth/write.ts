import { valueAt } from '../../logic/truth-table.js';
import type { Design } from '../../netlist/model.js';
import type { WriteOptions } from '../format.js';
import { Target } from '../simplify.js';
import { bareTables } from '../tt/write.js';

/** Writes one binary table for each output, highest row first, with the first input as the lowest bit of the row. */
export function writeBinaryTables(design: Design, options: WriteOptions): string {
  const lines = bareTables(design, new Target('a .truth file', options), 0).map((table) => {
    const digits = new Uint8Array(2 ** table.inputs);
    for (let row = 0; row < digits.length; row++) digits[digits.length - 1 - row] = 48 + valueAt(table, row);
    return `${new TextDecoder().decode(digits)}\n`;
  });
  return lines.join('');
}
