import { type Matrix, transpose } from '../../algebra/gf2/matrix.js';
import { orthogonalTo, Span } from '../../algebra/gf2/span.js';
import { lowestBit } from '../../base/bits.js';
import { GatefoldError } from '../../base/errors.js';
import { shrinkTo, type TruthTable } from '../../logic/truth-table.js';
import { requireNarrow } from './limits.js';
import { walshSpectrum } from './spectrum.js';

/** Functions f of n inputs, written as g(v·`matrix`) with as few inputs to g as any linear map allows. */
export interface Collapse {
  /** Its rows are a basis of the translations t with f(v ⊕ t) = f(v) for all v. There are none if nothing collapses. */
  readonly translations: Matrix;
  /** n rows, and a column for each input of g. Its kernel is the space of translations. */
  readonly matrix: Matrix;
  /** Each g is its f with all inputs but these set to 0. Input `kept[j]` appears in column j alone. */
  readonly kept: readonly number[];
  /** The g of each f. */
  readonly tables: readonly TruthTable[];
}

/** The largest collapse that these functions of the same inputs share. Give a care set as one more function. */
export function collapseTables(tables: readonly TruthTable[]): Collapse {
  const inputs = tables[0]?.inputs;
  if (inputs === undefined || tables.some((table) => table.inputs !== inputs)) {
    throw new GatefoldError('collapsing takes one or more tables with the same number of inputs');
  }
  requireNarrow(inputs);
  // f is a sum of the parities in its spectrum, so it is unchanged by exactly the translations that change none.
  const parities = new Span();
  for (const table of tables) {
    if (parities.rank === inputs) break;
    const spectrum = walshSpectrum(table);
    for (let u = 1; u < spectrum.length && parities.rank < inputs; u++) if (spectrum[u] !== 0) parities.add(u);
  }
  const columns = parities.basis.toSorted((a, b) => lowestBit(a) - lowestBit(b));
  const kept = columns.map(lowestBit);
  return {
    translations: { rows: orthogonalTo(columns, inputs), columns: inputs },
    matrix: transpose({ rows: columns, columns: inputs }),
    kept,
    tables: tables.map((table) => shrinkTo(table, kept)),
  };
}
