import { GatefoldError } from '../../base/errors.js';
import { csvField } from '../../base/text.js';
import { circuitTables } from '../../logic/tabulate.js';
import { valueAt } from '../../logic/truth-table.js';
import type { Design } from '../../netlist/model.js';
import type { WriteOptions } from '../format.js';
import { legalPortNames } from '../legal-names.js';
import { combinationalCircuit, Target } from '../simplify.js';
import { checkTabulable } from '../table/whole.js';
import { checkTextLength, TextBuilder } from '../text-builder.js';

/** A spreadsheet has 2^20 rows. */
const MAX_INPUTS = 20;

/** A name must look neither like a value nor like an empty cell. */
function legalise(name: string): string {
  return name.replace(/[^\S ]|\p{Cc}| (?= |$)|^ /gu, '_').replace(/^([01]([.,]0+)?|true|false|[-–—−*?|]?)$/i, '_$&');
}

/** Writes every row, counting up with the first input as the highest bit. An empty column precedes the outputs. */
export function writeCsv(design: Design, options: WriteOptions): string {
  const target = new Target('CSV', options);
  const circuit = combinationalCircuit(design, target);
  const { inputs, outputs } = circuit;
  checkTabulable(circuit, MAX_INPUTS, target);
  if (inputs.length === 0) throw new GatefoldError('a CSV truth table needs an input', { hint: 'write PLA or BLIF' });
  checkTextLength(2 ** (inputs.length + 1) * (inputs.length + outputs.length));
  const tables = circuitTables(circuit);
  const names = legalPortNames([...inputs, ...outputs.map(({ name }) => name)], legalise, target).map(csvField);
  const out = new TextBuilder();
  out.line(names.toSpliced(inputs.length, 0, '').join());
  for (let count = 0; count < 2 ** inputs.length; count++) {
    const bits = inputs.map((_, input) => (count >> (inputs.length - 1 - input)) & 1);
    const row = bits.reduce((sum, bit, input) => sum | (bit << input), 0);
    out.line(
      `${bits.join()},,${tables.map(({ value, care }) => (valueAt(care, row) ? valueAt(value, row) : 'X')).join()}`,
    );
  }
  return out.text();
}
