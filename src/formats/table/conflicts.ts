import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { CubeTable } from '../../netlist/model.js';

/** Rows that give an output 1 and rows that give it 0, which agree on every column before `column`. */
interface Candidates {
  readonly on: readonly number[];
  readonly off: readonly number[];
  readonly column: number;
}

/** Splits the rows column by column, so that pairs which part early are never compared one by one. */
function findOverlap({ rows, inputs }: CubeTable, start: Candidates): Candidates | undefined {
  const pending = [start];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { on, off, column } = next;
    if (on.length === 0 || off.length === 0) continue;
    if (column === inputs.length) return next;
    for (const value of '01-') {
      const some = on.filter((row) => rows[row].inputs[column] === value);
      if (some.length === 0) continue;
      const opposite = value === '0' ? '1' : '0';
      const meeting = value === '-' ? off : off.filter((row) => rows[row].inputs[column] !== opposite);
      pending.push({ on: some, off: meeting, column: column + 1 });
    }
  }
  return undefined;
}

/** Refuses a table in which two rows give one output both values on the same inputs. */
export function checkConflicts(table: CubeTable, spanOfRow: (row: number) => Span): void {
  const { rows, outputs } = table;
  for (const [output, name] of outputs.entries()) {
    const on: number[] = [];
    const off: number[] = [];
    for (let row = 0; row < rows.length; row++) {
      const value = rows[row].outputs[output];
      if (value === '1') on.push(row);
      else if (value === '0') off.push(row);
    }
    const overlap = findOverlap(table, { on, off, column: 0 });
    if (!overlap) continue;
    const [first, second] = [overlap.on[0], overlap.off[0]].sort((a, b) => a - b);
    const shared = Array.from(rows[first].inputs, (value, i) => (value === '-' ? rows[second].inputs[i] : value));
    throw new GatefoldError(`'${name}' is both 0 and 1 on the inputs ${shared.join('').replaceAll('-', '0')}`, {
      span: spanOfRow(second),
      notes: [{ message: 'this row gives the other value', span: spanOfRow(first) }],
      hint: 'rows may overlap only where they agree',
    });
  }
}
