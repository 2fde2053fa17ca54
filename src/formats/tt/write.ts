import { TRUE } from '../../logic/aig.js';
import { tabulate } from '../../logic/tabulate.js';
import { type TruthTable, tableToHex } from '../../logic/truth-table.js';
import type { Design } from '../../netlist/model.js';
import type { WriteOptions } from '../format.js';
import { combinationalCircuit, Target } from '../simplify.js';
import { checkTabulable } from '../table/whole.js';
import { checkTextLength } from '../text-builder.js';
import { MAX_TT_INPUTS } from './tables.js';

/** The table of each output, for a format without names that takes 2^`inputsPerDigit` rows in each digit. */
export function bareTables(design: Design, target: Target, inputsPerDigit: 0 | 2): TruthTable[] {
  const circuit = combinationalCircuit(design, target);
  const { aig, inputs, outputs } = circuit;
  checkTabulable(circuit, MAX_TT_INPUTS, target);
  checkTextLength(outputs.length * 2 ** (inputs.length - inputsPerDigit));
  if (outputs.some(({ care }) => care !== TRUE)) target.dropsDontCares();
  if (inputs.some((name, i) => name !== `x${i}`) || outputs.some(({ name }, i) => name !== `f${i}`)) {
    target.lacks('names', 'the inputs become x0, x1, … and the outputs f0, f1, …');
  }
  if (inputs.length < inputsPerDigit) target.lacks('table of fewer than two inputs', 'unused ones are added');
  while (aig.inputs.length < inputsPerDigit) aig.addInput();
  const literals = outputs.map(({ literal }) => literal);
  return tabulate(aig, literals);
}

/** Writes one hexadecimal table for each output, with the first input as the lowest bit of the row number. */
export function writeTruthTables(design: Design, options: WriteOptions): string {
  return bareTables(design, new Target('a .tt file', options), 2)
    .map((table) => `${tableToHex(table)}\n`)
    .join('');
}
