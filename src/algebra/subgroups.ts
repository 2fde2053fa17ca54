// Every subgroup of a small symmetric group, by classes of conjugates.
import { Random } from '../base/random.js';
import { PermutationGroup } from './permutation-group.js';
import { type Element, type Subgroup, SymmetricGroup, TRIVIAL } from './symmetric-group.js';

export interface SubgroupClass extends Subgroup {
  /** One element from each right coset of the normaliser. Conjugating by them gives each member of the class once. */
  readonly conjugators: readonly Element[];
}

export interface SubgroupLattice {
  readonly symmetric: SymmetricGroup;
  /** Largest first. */
  readonly classes: readonly SubgroupClass[];
}

class ClassFinder {
  readonly classes: (SubgroupClass & { readonly normaliser: Subgroup })[] = [];
  /** A random number for each element, small enough that any sum of them is exact. A subgroup is known by its sum. */
  private readonly weights: Float64Array;
  private readonly known: Set<number> = new Set();

  constructor(private readonly symmetric: SymmetricGroup) {
    const random = new Random();
    this.weights = new Float64Array(symmetric.order).map(() => 32 * (random.word() >>> 0) + random.below(32));
    this.admit(TRIVIAL);
    for (const found of this.classes) this.extendEveryWay(found, found.normaliser);
  }

  private sum(elements: Uint16Array, by: Element): number {
    let sum = 0;
    for (let i = 0; i < elements.length; i++) {
      sum += this.weights[by === 0 ? elements[i] : this.symmetric.conjugate(elements[i], by)];
    }
    return sum;
  }

  private admit(subgroup: Subgroup): void {
    if (this.known.has(this.sum(subgroup.elements, 0))) return;
    const { symmetric } = this;
    const normaliser = this.normaliserOf(subgroup);
    const { elements } = normaliser;
    const covered = new Uint8Array(symmetric.order);
    const conjugators: Element[] = [];
    for (let by = 0; by < symmetric.order; by++) {
      if (covered[by]) continue;
      for (let i = 0; i < elements.length; i++) covered[symmetric.multiply(elements[i], by)] = 1;
      conjugators.push(by);
      this.known.add(this.sum(subgroup.elements, by));
    }
    this.classes.push({ ...subgroup, conjugators, normaliser });
  }

  private normaliserOf(subgroup: Subgroup): Subgroup {
    const { symmetric } = this;
    const members = symmetric.flags(subgroup.elements);
    let normaliser = subgroup;
    let found = members;
    for (let by = 0; by < symmetric.order; by++) {
      if (found[by] || !subgroup.generators.every((g) => members[symmetric.conjugate(g, by)])) continue;
      normaliser = symmetric.extend(normaliser, by);
      found = symmetric.flags(normaliser.elements);
    }
    return normaliser;
  }

  /** Elements that differ by the subgroup, or by conjugation within its normaliser, lead to conjugate extensions. */
  private extendEveryWay(subgroup: Subgroup, normaliser: Subgroup): void {
    const { symmetric } = this;
    const members = symmetric.flags(subgroup.elements);
    const tried = members.slice();
    const outer = normaliser.generators.slice(subgroup.generators.length);
    for (let element = 0; element < symmetric.order; element++) {
      if (tried[element] || !symmetric.borders(members, element)) continue;
      this.admit(symmetric.extend(subgroup, element));
      const alike: Element[] = [];
      const reach = (other: Element): void => {
        if (!tried[other]) alike.push(other);
        tried[other] = 1;
      };
      reach(element);
      for (const other of alike) {
        reach(symmetric.inverses[other]);
        for (const generator of subgroup.generators) reach(symmetric.multiply(other, generator));
        for (const by of outer) reach(symmetric.conjugate(other, by));
      }
    }
  }
}

const lattices: Map<number, SubgroupLattice> = new Map();

/** Finds each class by adding one element to a subgroup of an earlier class. The result is kept. */
export function subgroupLattice(degree: number): SubgroupLattice {
  let lattice = lattices.get(degree);
  if (!lattice) {
    const symmetric = new SymmetricGroup(degree);
    const { classes } = new ClassFinder(symmetric);
    lattice = { symmetric, classes: classes.sort((a, b) => b.elements.length - a.elements.length) };
    lattices.set(degree, lattice);
  }
  return lattice;
}

/** A subgroup, or its conjugate by an element, as a group of permutations. */
export function asPermutationGroup(
  symmetric: SymmetricGroup,
  { generators }: Subgroup,
  by: Element = 0,
): PermutationGroup {
  const permutations = generators.map((generator) => symmetric.permutations[symmetric.conjugate(generator, by)]);
  return new PermutationGroup(symmetric.degree, permutations);
}

/** For each class, the number of members of the class `outer` that contain its subgroup. */
export function containments({ symmetric, classes }: SubgroupLattice, outer: SubgroupClass): number[] {
  const members = symmetric.flags(outer.elements);
  const types = new Set(Array.from(outer.elements, (element) => symmetric.cycleTypes[element].join()));
  return classes.map(({ generators, elements }) => {
    const plausible = generators.every((generator) => types.has(symmetric.cycleTypes[generator].join()));
    if (!plausible || outer.elements.length % elements.length !== 0) return 0;
    const holds = (by: Element): boolean =>
      generators.every((g) => members[symmetric.conjugate(g, symmetric.inverses[by])]);
    return outer.conjugators.filter(holds).length;
  });
}
