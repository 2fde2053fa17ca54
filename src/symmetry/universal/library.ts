import { nameGroup } from '../../algebra/group-name.js';
import { identity, type Permutation } from '../../algebra/permutation.js';
import type { PermutationGroup } from '../../algebra/permutation-group.js';
import { asPermutationGroup, subgroupLattice } from '../../algebra/subgroups.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import type { TruthTable } from '../../logic/truth-table.js';
import { firstStray, leadersOf, orbitCount } from './boolean-orbits.js';

/** One symmetry, given by its Boolean orbits. */
export interface LibraryEntry {
  readonly name: string;
  readonly inputs: number;
  /** For each row, the least row of its orbit. Input 0 is the lowest bit of a row's number. */
  readonly leaders: Uint16Array;
  /** In a reduced library, the ways to place the entry: each lists the function's input for each of the entry's. */
  readonly representatives?: readonly Permutation[];
}

/** An entry that a function fits. Input i of the entry is input `placement[i]` of the function. */
export interface Detection {
  readonly entry: LibraryEntry;
  readonly placement: Permutation;
}

/** The entry for one group, by default under a name such as `S4.S2xS2`. */
export function libraryEntry(group: PermutationGroup, name: string = entryName(group)): LibraryEntry {
  return { name, inputs: group.degree, leaders: leadersOf(group) };
}

function entryName(group: PermutationGroup): string {
  return `S${group.degree}.${nameGroup(group)
    .structure.replace(/ (x|wr|\+) /g, '$1')
    .replaceAll(' ', '_')}`;
}

/**
 * The entries for every subgroup of the symmetric group on 1 to 8 inputs, largest first. A reduced library has one
 * for each class of conjugates, with its coset representatives; a `full` one has one for each subgroup.
 */
export function completeLibrary(inputs: number, { full = false }: { readonly full?: boolean } = {}): LibraryEntry[] {
  const { symmetric, classes } = subgroupLattice(inputs);
  const uses = new Map<string, number>();
  return classes.flatMap((subgroups): LibraryEntry[] => {
    const { conjugators } = subgroups;
    const group = asPermutationGroup(symmetric, subgroups);
    const plain = entryName(group);
    const use = (uses.get(plain) ?? 0) + 1;
    uses.set(plain, use);
    const name = use > 1 ? `${plain}-${use}` : plain;
    if (!full)
      return [{ ...libraryEntry(group, name), representatives: conjugators.map((by) => symmetric.permutations[by]) }];
    return conjugators.map((by, i) =>
      libraryEntry(asPermutationGroup(symmetric, subgroups, by), conjugators.length > 1 ? `${name}/${i + 1}` : name),
    );
  });
}

/** Symmetries of one number of inputs, ready to be looked for in functions. */
export class SymmetryLibrary {
  readonly inputs: number;
  /** Fewest orbits first, which puts every group before its subgroups; otherwise in the order given. */
  readonly entries: readonly LibraryEntry[];

  constructor(entries: readonly LibraryEntry[]) {
    if (entries.length === 0 || entries.some(({ inputs }) => inputs !== entries[0].inputs)) {
      throw new GatefoldError('a symmetry library needs at least one entry, and all of one number of inputs');
    }
    this.inputs = entries[0].inputs;
    this.entries = entries
      .map((entry) => ({ entry, orbits: orbitCount(entry.leaders) }))
      .sort((a, b) => a.orbits - b.orbits)
      .map(({ entry }) => entry);
  }

  /** The first entry that all these tables fit at once. For a function with don't-cares, give `value` and `care`. */
  detect(tables: readonly TruthTable[]): Detection | undefined {
    const other = tables.find(({ inputs }) => inputs !== this.inputs);
    if (other) {
      throw new GatefoldError(
        `the library is for ${counted(this.inputs, 'input')}, but the function has ${other.inputs}`,
      );
    }
    for (const entry of this.entries) {
      const { leaders, representatives } = entry;
      if (!representatives && firstStray(leaders, tables) < 0) return { entry, placement: identity(this.inputs) };
      const placement = representatives?.find((places) => firstStray(leaders, tables, places) < 0);
      if (placement) return { entry, placement };
    }
    return undefined;
  }
}
