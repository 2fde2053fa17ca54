// Products of single-bit matrices, after Maurer, "Using GF(2) Matrices in Simulation and Logic Synthesis".
import { popcount } from '../../base/bits.js';
import { GatefoldError } from '../../base/errors.js';
import { eliminate, identity, inverse, type Matrix, transpose } from './matrix.js';

/** The identity with one more 1. It adds coordinate `row` of a vector to coordinate `column`: one XOR gate. */
export interface SingleBit {
  readonly row: number;
  readonly column: number;
}

/** The product of single-bit matrices of one size, taken from left to right. */
export function singleBitProduct(factors: readonly SingleBit[], size: number): Matrix {
  const rows = [...identity(size).rows];
  for (const { row, column } of factors.toReversed()) {
    if (row === column || rows[row] === undefined || rows[column] === undefined) {
      throw new GatefoldError(`a ${size}×${size} matrix has no single bit at row ${row}, column ${column}`, {
        hint: 'the row and the column differ, and count from 0',
      });
    }
    rows[row] = (rows[row] ^ rows[column]) >>> 0;
  }
  return { rows, columns: size };
}

function commute(a: SingleBit, b: SingleBit): boolean {
  return a.column !== b.row && a.row !== b.column;
}

/** Each factor is its own inverse, so two equal ones cancel if all between them commute with them. */
function cancelPairs(factors: readonly SingleBit[]): SingleBit[] {
  const kept: SingleBit[] = [];
  for (const factor of factors) {
    const equal = (other: SingleBit): boolean => other.row === factor.row && other.column === factor.column;
    const stop = kept.findLastIndex((other) => equal(other) || !commute(other, factor));
    if (stop >= 0 && equal(kept[stop])) kept.splice(stop, 1);
    else kept.push(factor);
  }
  return kept;
}

/** The row addition that brings a matrix nearest to the identity, if any brings it nearer. */
function bestRowAddition(rows: readonly number[]): SingleBit | undefined {
  let best: SingleBit | undefined;
  let most = 0;
  for (let row = 0; row < rows.length; row++) {
    const wrong = rows[row] ^ (1 << row);
    for (let column = 0; column < rows.length; column++) {
      const gain = column === row ? 0 : popcount(wrong) - popcount(wrong ^ rows[column]);
      if (gain <= most) continue;
      most = gain;
      best = { row, column };
    }
  }
  return best;
}

function byElimination(matrix: Matrix): SingleBit[] {
  const factors: SingleBit[] = [];
  eliminate(matrix, (row, column) => factors.push({ row, column }));
  return factors;
}

/** Takes the most useful row additions while there are any, and leaves the rest to elimination. */
function byDescent(matrix: Matrix): SingleBit[] {
  const rows = [...matrix.rows];
  const factors: SingleBit[] = [];
  for (let step = bestRowAddition(rows); step; step = bestRowAddition(rows)) {
    rows[step.row] = (rows[step.row] ^ rows[step.column]) >>> 0;
    factors.push(step);
  }
  return [...factors, ...byElimination({ rows, columns: matrix.columns })];
}

function shortest(products: readonly (readonly SingleBit[])[]): SingleBit[] {
  return products.map(cancelPairs).reduce((best, next) => (next.length < best.length ? next : best));
}

/** Single-bit matrices whose product is this invertible matrix. The product is short, but not always the shortest. */
export function factorSingleBits(matrix: Matrix): SingleBit[] {
  const inverted = inverse(matrix);
  const mirrored = ({ row, column }: SingleBit): SingleBit => ({ row: column, column: row });
  // The factors of the inverse and of the transpose give those of the matrix, and are often fewer.
  return shortest(
    [byElimination, byDescent].flatMap((factor) => [
      factor(matrix),
      factor(inverted).reverse(),
      factor(transpose(matrix)).map(mirrored).reverse(),
    ]),
  );
}

/** An equal product that is no longer: what is left once equal factors cancel, or a new factoring if that is shorter. */
export function shortenProduct(factors: readonly SingleBit[], size: number): SingleBit[] {
  return shortest([factors, factorSingleBits(singleBitProduct(factors, size))]);
}
