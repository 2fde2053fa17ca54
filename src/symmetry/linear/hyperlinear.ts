// The hyperlinear algorithm of Maurer, "Conjugate Symmetry". The paper compares every diagonal of a lattice whose
// dimensions are the classes found so far. Since each class is already symmetric, all those diagonals agree exactly
// when one member of each class can be swapped, so that one swap is tested on the truth table instead.
import { unitVectors } from '../../algebra/gf2/span.js';
import { type Factorisation, factorisationOf } from './factorisation.js';
import { requireNarrow } from './limits.js';
import { CONSTANT, isInvariant, type Planes, planesOf, type Table } from './transvection.js';

/** How many times two dimensions were collapsed into one, by each kind of test. */
export interface SymmetryCounts {
  readonly ordinary: number;
  readonly skew: number;
  readonly conjugate: number;
  readonly skewConjugate: number;
}

export interface HyperlinearFactorisation extends Factorisation {
  readonly counts: SymmetryCounts;
}

export interface HyperlinearOptions {
  /** Whether to XOR inputs together. Without it the matrix is the identity. Default true. */
  readonly conjugate?: boolean;
  /** Whether to invert inputs. Default true. */
  readonly skew?: boolean;
}

interface Test {
  readonly kind: keyof SymmetryCounts;
  /** The second dimension is inverted. */
  readonly skew: boolean;
  /** The second dimension is inverted where the first has odd weight. */
  readonly conjugate: boolean;
}

/** Cheapest first. */
const TESTS: readonly Test[] = [
  { kind: 'ordinary', skew: false, conjugate: false },
  { kind: 'skew', skew: true, conjugate: false },
  { kind: 'conjugate', skew: false, conjugate: true },
  { kind: 'skewConjugate', skew: true, conjugate: true },
];

interface Dimension {
  readonly members: number[];
  /** For each test, the dimensions with which it has failed. Collapsing two others cannot change that. */
  readonly failed: Readonly<Record<Test['kind'], Set<Dimension>>>;
}

function dimensionOf(members: number[]): Dimension {
  return { members, failed: { ordinary: new Set(), skew: new Set(), conjugate: new Set(), skewConjugate: new Set() } };
}

function sumOver(vectors: readonly number[], { members }: Dimension): number {
  return members.reduce((sum, position) => sum ^ vectors[position], 0);
}

class Lattice {
  dimensions: Dimension[];
  /** Each position of y, as an affine form of the inputs. */
  readonly forms: number[];
  /** For each position of y, the change of the inputs that changes it alone. */
  private readonly directions: number[];

  constructor(private readonly planes: Planes) {
    this.forms = unitVectors(planes[0].inputs);
    this.directions = [...this.forms];
    this.dimensions = this.forms.map((_, position) => dimensionOf([position]));
  }

  /** Collapses the first two dimensions that pass this test, if any do. */
  collapseBy(test: Test): boolean {
    const { dimensions } = this;
    for (let later = 1; later < dimensions.length; later++) {
      for (let earlier = 0; earlier < later; earlier++) {
        if (this.tryPair(dimensions[earlier], dimensions[later], test)) return true;
        if (test.conjugate && this.tryPair(dimensions[later], dimensions[earlier], test)) return true;
      }
    }
    return false;
  }

  private tryPair(first: Dimension, second: Dimension, { kind, skew, conjugate }: Test): boolean {
    if (first.failed[kind].has(second)) return false;
    const { forms, directions } = this;
    // Adding the parity of `first` to the forms of `second` adds the directions of `second` to those of `first`.
    const formChange = (conjugate ? sumOver(forms, first) : 0) ^ (skew ? CONSTANT : 0);
    const directionChange = conjugate ? sumOver(directions, second) : 0;
    const a = first.members[0];
    const b = second.members[0];
    const swap = { direction: directions[a] ^ directions[b] ^ directionChange, form: forms[a] ^ forms[b] ^ formChange };
    if (!isInvariant(this.planes, swap)) {
      first.failed[kind].add(second);
      return false;
    }
    for (const position of second.members) forms[position] ^= formChange;
    for (const position of first.members) directions[position] ^= directionChange;
    const merged = dimensionOf([...first.members, ...second.members]);
    this.dimensions = this.dimensions.filter((other) => other !== second).map((d) => (d === first ? merged : d));
    return true;
  }
}

/**
 * Factors a function greedily, two dimensions at a time, and verifies the result. A costlier kind of symmetry is
 * taken only when no cheaper one is left anywhere, so no ordinary symmetry is ever traded away.
 */
export function factorHyperlinear(table: Table, options: HyperlinearOptions = {}): HyperlinearFactorisation {
  const { conjugate = true, skew = true } = options;
  const planes = planesOf(table);
  requireNarrow(planes[0].inputs);
  const tests = TESTS.filter((test) => (conjugate || !test.conjugate) && (skew || !test.skew));
  const lattice = new Lattice(planes);
  const counts = { ordinary: 0, skew: 0, conjugate: 0, skewConjugate: 0 };
  const collapseOnce = (): Test | undefined => tests.find((test) => lattice.collapseBy(test));
  for (let passed = collapseOnce(); passed; passed = collapseOnce()) counts[passed.kind]++;
  const classes = lattice.dimensions.map(({ members }) => members);
  return { ...factorisationOf(planes, lattice.forms, classes), counts };
}
