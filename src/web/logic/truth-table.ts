// A truth table as the page shows and edits it.
import { csvField } from '../../base/text.js';

export const MAX_TABLE_INPUTS = 10;
export const MAX_TABLE_CELLS = 8192;

export interface TruthTableData {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** For each output, `0`, `1` or `-` for each row. The first input is the lowest bit of a row's number. */
  readonly values: readonly string[];
  /** Whether this is the whole circuit, and not one output over the inputs that feed it. */
  readonly whole: boolean;
}

/** The row in which the inputs, first on the left, have these digits. */
export function rowOf(digits: string): number {
  return Number.parseInt(`0${[...digits].reverse().join('')}`, 2);
}

/** The digits of the inputs in each line of the table, counting up. */
export function linesOf({ inputs }: TruthTableData): string[] {
  return Array.from({ length: 2 ** inputs.length }, (_, line) => (2 ** inputs.length + line).toString(2).slice(1));
}

export function withValue(table: TruthTableData, output: number, row: number, value: string): TruthTableData {
  const old = table.values[output];
  return { ...table, values: table.values.with(output, old.slice(0, row) + value + old.slice(row + 1)) };
}

/** The outputs do not depend on the new input. */
export function withInput(table: TruthTableData, name: string): TruthTableData {
  return { ...table, inputs: [...table.inputs, name], values: table.values.map((values) => values + values) };
}

export function withOutput(table: TruthTableData, name: string): TruthTableData {
  return {
    ...table,
    outputs: [...table.outputs, name],
    values: [...table.values, '0'.repeat(2 ** table.inputs.length)],
  };
}

/** An empty column parts the inputs from the outputs. */
export function tableText(table: TruthTableData): string {
  const lines = linesOf(table).map((digits) => [
    ...digits,
    '',
    ...table.values.map((values) => values[rowOf(digits)].replace('-', 'X')),
  ]);
  return `${[[...table.inputs.map(csvField), '', ...table.outputs.map(csvField)], ...lines].join('\n')}\n`;
}
