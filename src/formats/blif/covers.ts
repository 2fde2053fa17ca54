import { counted } from '../../base/text.js';
import type { Cover } from '../../netlist/model.js';
import type { Lines } from '../lines.js';

/** Rows as programs write them, up to the next directive. */
const TIDY_ROWS = /(?:[01-]+ [01]\n){1,100000}(?=\.)/y;
/** Covers up to this many characters are shared between the gates that have the same one. */
const SHARED_SIZE = 128;

/** A row in any spacing, as its cube and then its value. */
function checkedRow(lines: Lines, width: number): string {
  const row = lines.line.replace(/\s/g, '');
  const stray = /[^01-]/.exec(row);
  if (stray) throw lines.error(`'${stray[0]}' cannot stand in a cover`, 'a row holds 0, 1 and -', stray[0]);
  if (row.length !== width + 1 || (width > 0 && lines.words().at(-1)?.length !== 1)) {
    const message = `this row should have ${counted(width, 'input value')}, a blank and an output value`;
    throw lines.error(message, 'give one value for each name on the .names line');
  }
  if (row.endsWith('-')) throw lines.error('the output value must be 0 or 1', "don't-cares belong after .exdc");
  return row;
}

function readRowByRow(lines: Lines, width: number): Cover {
  const cubes: string[] = [];
  let value = '';
  while (lines.advance() && !lines.isDirective) {
    const row = checkedRow(lines, width);
    if (value !== '' && row[width] !== value) {
      throw lines.error('this cover mixes rows for 1 with rows for 0', 'list either the ON-set or the OFF-set');
    }
    value = row[width];
    cubes.push(row.slice(0, width));
  }
  return { cubes, value: value === '0' ? 0 : 1 };
}

/** The cover of some tidy rows, unless they differ in width or in value. */
function tidyCover(rows: string, width: number): Cover | undefined {
  const cubes = rows.split(rows.slice(-3));
  cubes.pop();
  for (let i = 0; i < cubes.length; i++) if (cubes[i].length !== width) return undefined;
  if (rows.includes(rows.endsWith('1\n') ? ' 0' : ' 1')) return undefined;
  return { cubes, value: rows.endsWith('1\n') ? 1 : 0 };
}

/** Reads the rows of `.names` statements. */
export class CoverReader {
  private readonly shared: Map<string, Cover> = new Map();

  /** Reads the rows under the current line, and stops on the line after them. */
  read(lines: Lines, width: number): Cover {
    const rows = lines.peek(TIDY_ROWS);
    if (rows === undefined) return readRowByRow(lines, width);
    const small = rows.length <= SHARED_SIZE;
    const known = small ? this.shared.get(rows) : undefined;
    const cover = known?.cubes[0].length === width ? known : tidyCover(rows, width);
    if (!cover) return readRowByRow(lines, width);
    if (small && !known) this.shared.set(rows, cover);
    lines.skip(rows);
    return cover;
  }
}
