import { copiedOrbits } from './action.js';
import { compose, cyclesOf, factorial, identity, type Permutation } from './permutation.js';
import type { PermutationGroup } from './permutation-group.js';
import { asWreath, directFactors, restrictedTo } from './products.js';

/** The kinds of symmetry. Only `total` speaks of all the points; the others describe those that move. */
export const GROUP_KINDS = ['total', 'partial', 'rotational', 'dihedral', 'hierarchical', 'other', 'none'] as const;
export type GroupKind = (typeof GROUP_KINDS)[number];

export interface GroupName {
  readonly kind: GroupKind;
  /** Such as `S3 x S2`, `C5`, `D6`, `S2 wr S3` or `S2 on blocks of 4`; `1` for the trivial group. */
  readonly structure: string;
}

/** A plain name for a group, which does not depend on its generators. */
export function nameGroup(group: PermutationGroup): GroupName {
  const factors = directFactors(group);
  if (factors.length === 0) return { kind: 'none', structure: '1' };
  if (factors.length === 1) {
    const name = nameFactor(factors[0]);
    return name.kind === 'total' && factors[0].degree < group.degree ? { ...name, kind: 'partial' } : name;
  }
  const names = factors
    .map((factor) => ({ ...nameFactor(factor), order: factor.order }))
    .sort((a, b) => Number(b.order - a.order) || (a.structure < b.structure ? -1 : 1));
  return { kind: kindOfProduct(names), structure: productText(names.map(({ structure }) => structure)) };
}

function kindOfProduct(factors: readonly GroupName[]): GroupKind {
  if (factors.every(({ kind }) => kind === 'total')) return 'partial';
  const nested = ({ kind, structure }: GroupName): boolean =>
    kind === 'total' || kind === 'hierarchical' || structure.includes(' wr ');
  return factors.every(nested) ? 'hierarchical' : 'other';
}

function bracketed(structure: string): string {
  return /[ ^]/.test(structure) ? `(${structure})` : structure;
}

/** Three or more equal factors are written as a power. */
function productText(structures: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const structure of structures.map(bracketed)) counts.set(structure, (counts.get(structure) ?? 0) + 1);
  return [...counts].flatMap(([text, count]) => (count > 2 ? `${text}^${count}` : Array(count).fill(text))).join(' x ');
}

/** Names a group that has no fixed point and is not a direct product. */
function nameFactor(group: PermutationGroup): GroupName {
  const { degree, order } = group;
  const other: GroupName = { kind: 'other', structure: `order ${order} on ${degree}` };
  if (group.orbits().length > 1) return nameInStep(group) ?? nameWreath(group) ?? other;
  if (order === factorial(degree)) return { kind: 'total', structure: `S${degree}` };
  const ring = nameRing(group);
  if (ring) return ring;
  if (2n * order === factorial(degree)) return { kind: 'other', structure: `A${degree}` };
  if (degree === 4) return { kind: 'other', structure: 'V4' };
  return nameWreath(group) ?? other;
}

/** Each element of a small transitive group. */
function elementsOf({ degree, generators }: PermutationGroup): Iterable<Permutation> {
  const start = identity(degree);
  const elements = new Map<string, Permutation>([[start.join(), start]]);
  for (const element of elements.values()) {
    for (const product of generators.map((p) => compose(element, p))) elements.set(product.join(), product);
  }
  return elements.values();
}

function nameRing(group: PermutationGroup): GroupName | undefined {
  const { degree, order } = group;
  if (order > 2 * degree) return undefined;
  for (const element of elementsOf(group)) {
    const [ring] = cyclesOf(element);
    if (ring?.length !== degree) continue;
    if (order === BigInt(degree)) return { kind: 'rotational', structure: `C${degree}` };
    const mirror = identity(degree);
    for (const [i, point] of ring.entries()) mirror[point] = ring[degree - 1 - i];
    // The square's group is also the smallest wreath product, and that name says more about a circuit.
    if (group.contains(mirror)) return { kind: 'dihedral', structure: degree === 4 ? 'S2 wr S2' : `D${degree}` };
  }
  return undefined;
}

/** Several orbits that all move as one does, like buses that are exchanged whole. */
function nameInStep(group: PermutationGroup): GroupName | undefined {
  const { kept } = copiedOrbits(group);
  if (kept.length !== group.orbits()[0].length) return undefined;
  const { kind, structure } = nameFactor(restrictedTo(group, kept));
  return {
    kind: kind === 'total' ? 'hierarchical' : kind,
    structure: `${bracketed(structure)} on blocks of ${group.degree / kept.length}`,
  };
}

function nameWreath(group: PermutationGroup): GroupName | undefined {
  const wreath = asWreath(group);
  if (!wreath) return undefined;
  const { structure } = nameGroup(wreath.inner);
  const carried = wreath.inner.orbits().filter(({ length }) => length === 1).length;
  const inner = carried > 0 ? `${structure} + ${carried}` : structure;
  return { kind: 'hierarchical', structure: `${bracketed(inner)} wr ${bracketed(nameFactor(wreath.outer).structure)}` };
}
