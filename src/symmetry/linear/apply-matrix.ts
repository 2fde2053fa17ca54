import { applyToVector, eliminate, isInvertible, type Matrix, shapeOf } from '../../algebra/gf2/matrix.js';
import type { SingleBit } from '../../algebra/gf2/single-bit.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { type TruthTable, tableFromRows, valueAt } from '../../logic/truth-table.js';
import { CONSTANT, transvected } from './transvection.js';

/** The table of f(vS) for a single-bit matrix S. */
function applySingleBit(table: TruthTable, { row, column }: SingleBit): TruthTable {
  return transvected(table, { direction: 1 << column, form: 1 << row });
}

/**
 * The table of f(vM ⊕ `invert`). M has a column for each input of f, and a row for each input of the result.
 * An invertible matrix is applied a word at a time, as its single-bit factors; any other, a row at a time.
 */
export function applyMatrix(table: TruthTable, matrix: Matrix, invert: number = 0): TruthTable {
  if (matrix.columns !== table.inputs) {
    throw new GatefoldError(
      `a ${shapeOf(matrix)} matrix does not fit a function of ${counted(table.inputs, 'input')}`,
      {
        hint: 'the matrix needs one column for each input',
      },
    );
  }
  if (!Number.isInteger(invert) || invert < 0 || invert >= 2 ** table.inputs) {
    throw new GatefoldError(`${invert} is not a vector of ${counted(table.inputs, 'bit')}`);
  }
  const inverted = transvected(table, { direction: invert, form: CONSTANT });
  if (!isInvertible(matrix)) {
    return tableFromRows(matrix.rows.length, (row) => valueAt(inverted, applyToVector(row, matrix)));
  }
  const factors: SingleBit[] = [];
  eliminate(matrix, (row, column) => factors.push({ row, column }));
  return factors.reduceRight(applySingleBit, inverted);
}
