// Symmetries among some of a function's inputs, while the others stay in place.
import { identity, inverse, movedPoints } from '../../algebra/permutation.js';
import type { PermutationGroup } from '../../algebra/permutation-group.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { permuteInputs, type TruthTable, tableFromWords } from '../../logic/truth-table.js';
import { tableGroup } from '../automorphism/table-group.js';
import { MAX_ORBIT_INPUTS, orbitCount } from './boolean-orbits.js';
import type { Detection, SymmetryLibrary } from './library.js';

/** A group whose point i is the function's input `inputs[i]`. */
export interface SubSymmetry {
  readonly inputs: readonly number[];
  readonly group: PermutationGroup;
}

function checkSize(inputs: number, size: number): void {
  if (inputs > MAX_ORBIT_INPUTS) {
    throw new GatefoldError(`sub-symmetries are sought among at most ${MAX_ORBIT_INPUTS} inputs, not ${inputs}`);
  }
  if (!Number.isInteger(size) || size < 1 || size > inputs) {
    throw new GatefoldError(`a function of ${counted(inputs, 'input')} has no subset of ${size}`);
  }
}

function subsetsOf(points: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  const firsts = points.slice(0, Math.max(0, points.length - size + 1));
  return firsts.flatMap((first, i) => subsetsOf(points.slice(i + 1), size - 1).map((rest) => [first, ...rest]));
}

/** The distinct functions of `subset` that fixing the other inputs leaves. A sub-symmetry is one that all share. */
function cofactorsOver(subset: readonly number[], tables: readonly TruthTable[]): TruthTable[] {
  const size = subset.length;
  const cofactors = new Map<string | number, TruthTable>();
  for (const table of tables) {
    const others = identity(table.inputs).filter((input) => !subset.includes(input));
    const { words } = permuteInputs(table, inverse([...subset, ...others]));
    for (let row = 0; row < 1 << table.inputs; row += 1 << size) {
      const key =
        size > 5
          ? words.subarray(row >> 5, (row + (1 << size)) >> 5).join()
          : (words[row >> 5] >>> row) << (32 - (1 << size));
      if (!cofactors.has(key))
        cofactors.set(
          key,
          tableFromWords(size, (index) => words[(row >> 5) + index] >>> row),
        );
    }
  }
  return [...cofactors.values()];
}

function movedBy({ generators }: PermutationGroup): number[] {
  return [...new Set(generators.flatMap(movedPoints))].sort((a, b) => a - b);
}

/** Each set of `size` inputs that has a symmetry of its own in which every member takes part, with its exact group. */
export function subSymmetries(inputs: number, tables: readonly TruthTable[], size: number): SubSymmetry[] {
  checkSize(inputs, size);
  return subsetsOf(movedBy(tableGroup(inputs, tables)), size)
    .map((subset) => ({ inputs: subset, group: tableGroup(size, cofactorsOver(subset, tables)) }))
    .filter(({ group }) => movedBy(group).length === size);
}

/** For each subset of the library's size, the first entry that it fits, unless that is the lack of any symmetry. */
export function detectOnSubsets(inputs: number, tables: readonly TruthTable[], library: SymmetryLibrary): Detection[] {
  checkSize(inputs, library.inputs);
  return subsetsOf(identity(inputs), library.inputs).flatMap((subset) => {
    const found = library.detect(cofactorsOver(subset, tables));
    if (!found || orbitCount(found.entry.leaders) === found.entry.leaders.length) return [];
    return [{ entry: found.entry, placement: found.placement.map((place) => subset[place]) }];
  });
}
