import { formatMatrix } from '../../algebra/gf2/matrix.js';
import type { Circuit } from '../../logic/circuit.js';
import { tableToHex } from '../../logic/truth-table.js';
import { collapseTables } from './collapse.js';
import { eachNarrowOutput, type OutputOptions, type PerOutput } from './narrow-outputs.js';
import { planesOf } from './transvection.js';

/** An output as g(v·`matrix`), where v is the row vector of `inputs`. Vectors and rows are strings of 0 and 1. */
export interface CollapsedOutput {
  readonly name: string;
  readonly inputs: readonly string[];
  /** A basis of the translations that leave the output unchanged. Each saves one input. */
  readonly translations: readonly string[];
  /** A row for each input, and a column for each input of g. */
  readonly matrix: readonly string[];
  /** g, in hexadecimal as in a `.tt` file. */
  readonly table: string;
  /** The rows on which g is specified, if it has don't-cares. */
  readonly care?: string;
}

/** Writes each output as a function of as few XORs of its inputs as possible. */
export function collapseOutputs(circuit: Circuit, options: OutputOptions = {}): PerOutput<CollapsedOutput> {
  return eachNarrowOutput(circuit, options, ({ name, inputs, table }) => {
    const { translations, matrix, tables } = collapseTables(planesOf(table));
    const [value, care] = tables.map(tableToHex);
    return { name, inputs, translations: formatMatrix(translations), matrix: formatMatrix(matrix), table: value, care };
  });
}
