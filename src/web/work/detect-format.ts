import { FORMATS, formatOfPath } from '../../formats/registry.js';
import { OPENING_LENGTH } from '../state/roles.js';
import type { SourceFile } from '../state/workspace.js';

/** Two or more cells of a truth table, and nothing else. */
const TABLE_ROW = /^[ \t|│"]*(?:[01][01x-]*(?:[ \t,;|│"]+[01x-]+)+|[tf](?:[ \t,|]+[tf]){2,})[ \t,;|│"]*$/gim;
/** A line with an equals sign, which no table has. */
const FORMULA = /^[^#\n]*=/m;

/** A lone `0 | 1` is an expression. */
function isTable(opening: string): boolean {
  const rows = opening.match(TABLE_ROW) ?? [];
  return (rows.length > 1 || rows.some((row) => !/^\s*[01]\s*(\|\s*[01]\s*)+$/.test(row))) && !FORMULA.test(opening);
}

/**
 * Text that is typed or pasted is read as what it plainly is, whatever the file's name. Where it could be several
 * things the extension decides, and a file without one holds expressions.
 */
export function formatOf({ name, text }: SourceFile): string {
  const opening = text.slice(0, OPENING_LENGTH);
  const named = formatOfPath(name);
  if (named && !named.loose && named.signature?.test(opening)) return named.name;
  const plain = FORMATS.find(({ loose, signature }) => !loose && signature?.test(opening));
  if (plain) return plain.name;
  if (named && named.name !== 'expr' && !(named.name === 'csv' && FORMULA.test(opening) && !opening.match(TABLE_ROW))) {
    return named.name;
  }
  if (isTable(opening)) return 'csv';
  // `ab` is also a hexadecimal number, so a bare table must start with a digit.
  return !named && /^(\s|#.*\n)*(0x[\da-f]+|\d[\da-f]+)[ \t]*(#|\n|$)/i.test(opening) ? 'tt' : 'expr';
}
