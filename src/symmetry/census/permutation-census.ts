import { formatCycles } from '../../algebra/cycle-notation.js';
import { GROUP_KINDS, type GroupKind, type GroupName, nameGroup } from '../../algebra/group-name.js';
import { asPermutationGroup, containments, subgroupLattice } from '../../algebra/subgroups.js';
import { type LinearCensusRow, linearCensus, MAX_LINEAR_CENSUS_INPUTS } from '../linear/census.js';
import { booleanOrbits } from '../universal/boolean-orbits.js';

/** A class of conjugate groups, each of which is the whole group of some function. */
export interface CensusRow extends GroupName {
  readonly order: string;
  /** Those of one member, in cycle notation, with the inputs numbered from 1. */
  readonly generators: string[];
  readonly conjugates: number;
  /** The number of functions whose group is in the class. */
  readonly functions: string;
}

/** Counts that may be large are decimal strings. */
export interface Census {
  readonly inputs: number;
  readonly functions: string;
  /** The number of subgroups of the symmetric group, and of their classes, whether or not a function has them. */
  readonly subgroups: number;
  readonly classes: number;
  readonly kinds: Record<GroupKind, string>;
  /** Largest first. */
  readonly groups: CensusRow[];
  /** The symmetry that inversions and XORs of the inputs reveal, for up to 4 inputs. */
  readonly linear?: LinearCensusRow[];
}

/**
 * How many functions of 1 to 8 inputs have each group of symmetries. A group with k Boolean orbits leaves 2^k functions
 * unchanged; taking away those of every larger group, from the top of the lattice down, leaves its own.
 */
export function census(inputs: number): Census {
  const lattice = subgroupLattice(inputs);
  const { symmetric, classes } = lattice;
  // For each class, the functions that its subgroup leaves unchanged but that belong to a larger group.
  const taken = classes.map(() => 0n);
  const groups: CensusRow[] = [];
  for (const [position, subgroups] of classes.entries()) {
    const group = asPermutationGroup(symmetric, subgroups);
    const count = (1n << BigInt(booleanOrbits(group).length)) - taken[position];
    if (count === 0n) continue;
    for (const [inner, times] of containments(lattice, subgroups).entries()) taken[inner] += count * BigInt(times);
    const conjugates = subgroups.conjugators.length;
    groups.push({
      ...nameGroup(group),
      order: String(subgroups.elements.length),
      generators: group.generators.map((generator) => formatCycles(generator)),
      conjugates,
      functions: String(count * BigInt(conjugates)),
    });
  }
  const total = (rows: readonly CensusRow[]): string =>
    String(rows.reduce((sum, row) => sum + BigInt(row.functions), 0n));
  const kinds = GROUP_KINDS.map((kind) => [kind, total(groups.filter((row) => row.kind === kind))]);
  return {
    inputs,
    functions: total(groups),
    subgroups: classes.reduce((sum, { conjugators }) => sum + conjugators.length, 0),
    classes: classes.length,
    kinds: Object.fromEntries(kinds),
    groups,
    linear: inputs <= MAX_LINEAR_CENSUS_INPUTS ? linearCensus(inputs) : undefined,
  };
}
