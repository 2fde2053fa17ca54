import { type Bit, FLOATING, not, UNKNOWN, ZERO } from '../rtl/bits.js';
import { equal, type Word } from '../rtl/words.js';
import type { Cell } from './cell.js';

/** The attribute that marks the comparisons of a `casez` or a `casex`, and says which it is. */
export const WILDCARDS = 'gatefold_wildcards';

const isUndefined = (bit: Bit): boolean => bit === UNKNOWN || bit === FLOATING;

/**
 * A test of equality in which `x` or `z` is written; undefined for any other cell. No net is ever `x` or `z`, so
 * such a bit equals only itself, unless it is a wildcard.
 */
export function comparison(cell: Cell, a: Word, b: Word): Bit | undefined {
  if (!/^\$(?:eq|ne)x?$/.test(cell.type) || !(a.some(isUndefined) || b.some(isUndefined))) return undefined;
  const statement = String(cell.json.object('attributes').get(WILDCARDS)).trim();
  const isWild = (bit: Bit): boolean =>
    statement === 'casex' ? isUndefined(bit) : statement === 'casez' && bit === FLOATING;
  const compared = [...a.keys()].filter((i) => !isWild(a[i]) && !isWild(b[i]) && a[i] !== b[i]);
  const differs = compared.some((i) => isUndefined(a[i]) || isUndefined(b[i]));
  const defined = compared.filter((i) => !isUndefined(a[i]) && !isUndefined(b[i]));
  const same = equal(
    defined.map((i) => a[i]),
    defined.map((i) => b[i]),
  );
  // Where the known bits agree, `!=` gives x, which reads as 0.
  if (cell.type === '$ne') return not(same);
  const identical = differs ? ZERO : same;
  return cell.type === '$nex' ? not(identical) : identical;
}
