import { parseCycles } from '../../algebra/cycle-notation.js';
import { cyclesOf, identity } from '../../algebra/permutation.js';
import { PermutationGroup } from '../../algebra/permutation-group.js';
import { dihedralGroup, rotationalGroup, totalGroup } from '../../algebra/standard-groups.js';
import { GatefoldError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';

const FAMILIES: ReadonlyMap<string, (degree: number, points: readonly number[]) => PermutationGroup> = new Map([
  ['total', totalGroup],
  ['partial', totalGroup],
  ['rotational', rotationalGroup],
  ['dihedral', dihedralGroup],
]);

/**
 * Reads a group: generators in cycle notation, or a family. `dihedral` is on all the points, `dihedral (a c b d)` is
 * on that ring, and `partial (a b) (c d e)` is on each set independently; likewise `total` and `rotational`.
 */
export function parseGroup(text: string, points: number | readonly string[]): PermutationGroup {
  const degree = typeof points === 'number' ? points : points.length;
  const [opening, word] = /^\s*([a-z]+)\s*:?/i.exec(text) ?? [];
  if (opening === undefined) return new PermutationGroup(degree, parseCycles(text, points));
  const name = word.toLowerCase();
  const family = FAMILIES.get(name);
  if (!family) {
    const hint = `write cycles such as (a b)(c d), or one of ${[...FAMILIES.keys()].join(', ')}`;
    throw new GatefoldError(`unknown family of groups '${word}'`, { hint: didYouMean(word, FAMILIES.keys()) ?? hint });
  }
  // Blanks stand in for the family's name, so that a message points at the right column.
  const rest = ' '.repeat(opening.length) + text.slice(opening.length);
  if (rest.trim() === '' && name === 'partial') {
    throw new GatefoldError('partial symmetry needs its sets of inputs', { hint: 'write partial (a b) (c d e)' });
  }
  const sets = rest.trim() === '' ? [identity(degree)] : parseCycles(rest, points).flatMap(cyclesOf);
  return new PermutationGroup(
    degree,
    sets.flatMap((set) => family(degree, set).generators),
  );
}
