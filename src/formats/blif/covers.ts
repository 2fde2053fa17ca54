import { counted } from '../../base/text.js';
import type { Cover } from '../../netlist/model.js';
import type { Lines } from '../lines.js';

const TIDY_ROW = /^[01-]+ [01]$/;
/** Covers up to this many characters are shared between the gates that have the same one. */
const SHARED_SIZE = 64;

/** A row in any spacing, as its cube, a blank and its value. */
function tidyRow(lines: Lines, width: number): string {
  const row = lines.line.replace(/\s/g, '');
  const stray = /[^01-]/.exec(row);
  if (stray) throw lines.error(`'${stray[0]}' cannot stand in a cover`, 'a row holds 0, 1 and -', stray[0]);
  if (row.length !== width + 1 || (width > 0 && lines.words().at(-1)?.length !== 1)) {
    const message = `this row should have ${counted(width, 'input value')}, a blank and an output value`;
    throw lines.error(message, 'give one value for each name on the .names line');
  }
  if (row.endsWith('-')) throw lines.error('the output value must be 0 or 1', "don't-cares belong after .exdc");
  return `${row.slice(0, width)} ${row[width]}`;
}

/** Reads the rows of `.names` statements. */
export class CoverReader {
  private readonly shared: Map<string, Cover> = new Map();

  /** Reads the rows under the current line, and stops on the line after them. */
  read(lines: Lines, width: number): Cover {
    const cubes: string[] = [];
    let value = -1;
    while (lines.advance() && !lines.isDirective) {
      const row = lines.line.length === width + 2 && TIDY_ROW.test(lines.line) ? lines.line : tidyRow(lines, width);
      const rowValue = row.charCodeAt(width + 1) & 1;
      if (value >= 0 && rowValue !== value) {
        throw lines.error('this cover mixes rows for 1 with rows for 0', 'list either the ON-set or the OFF-set');
      }
      value = rowValue;
      cubes.push(row.slice(0, width));
    }
    const cover: Cover = { cubes, value: value === 0 ? 0 : 1 };
    if (cubes.length * (width + 1) > SHARED_SIZE) return cover;
    const key = `${value}${cubes.join()}`;
    const known = this.shared.get(key);
    if (!known) this.shared.set(key, cover);
    return known ?? cover;
  }
}
