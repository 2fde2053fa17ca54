import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import { UnionFind } from '../../base/union-find.js';
import { PermutationGroup } from '../permutation-group.js';
import { applyToVector, type Matrix, requireInvertible, shapeOf } from './matrix.js';
import { unitVectors } from './span.js';

/** The largest matrices whose orbits are listed. */
const MAX_ORBIT_SIZE = 20;
/** The order is found from the action on the images of the unit vectors, of which there may be this many. */
const MAX_POINTS = 512;

/** The group that some invertible matrices of one size generate. */
export class MatrixGroup {
  /** The number of rows, and of columns, of each matrix. */
  readonly size: number;
  readonly generators: readonly Matrix[];
  #action: { readonly points: ReadonlyMap<number, number>; readonly group: PermutationGroup } | undefined;

  constructor(generators: readonly Matrix[]) {
    if (generators.length === 0) throw new GatefoldError('a matrix group needs at least one generator');
    for (const generator of generators) {
      requireInvertible(generator);
      if (generator.columns === generators[0].columns) continue;
      throw new GatefoldError(`a ${shapeOf(generators[0])} and a ${shapeOf(generator)} matrix cannot be in one group`);
    }
    this.size = generators[0].columns;
    this.generators = generators;
  }

  get order(): bigint {
    return this.action().group.order;
  }

  contains(matrix: Matrix): boolean {
    if (matrix.rows.length !== this.size || matrix.columns !== this.size) return false;
    const { points, group } = this.action();
    return group.contains(permutationOf(matrix, points));
  }

  /** The Boolean orbits: the sets of vectors that the group maps to one another, ascending. */
  orbits(): number[][] {
    if (this.size > MAX_ORBIT_SIZE) {
      throw new GatefoldError(`orbits are listed for matrices of up to ${MAX_ORBIT_SIZE} rows, not ${this.size}`);
    }
    const orbits = new UnionFind(2 ** this.size);
    for (const generator of this.generators) {
      for (let vector = 1; vector < 2 ** this.size; vector++) orbits.union(vector, applyToVector(vector, generator));
    }
    return orbits.sets();
  }

  /** A matrix is known by where it sends the unit vectors, so the group acts faithfully on their orbits. */
  private action(): { points: ReadonlyMap<number, number>; group: PermutationGroup } {
    if (this.#action) return this.#action;
    const points = new Map(unitVectors(this.size).map((vector, point) => [vector, point]));
    for (const vector of points.keys()) {
      for (const generator of this.generators) {
        const image = applyToVector(vector, generator);
        if (!points.has(image)) points.set(image, points.size);
      }
      if (points.size <= MAX_POINTS) continue;
      const limit = `its matrices have more than ${withCommas(MAX_POINTS)} different rows`;
      throw new GatefoldError(`this group is too large for its order to be found: ${limit}`);
    }
    const permutations = this.generators.map((generator) => permutationOf(generator, points));
    this.#action = { points, group: new PermutationGroup(points.size, permutations) };
    return this.#action;
  }
}

/** Holds -1 where the matrix leaves the points. */
function permutationOf(matrix: Matrix, points: ReadonlyMap<number, number>): number[] {
  return Array.from(points.keys(), (vector) => points.get(applyToVector(vector, matrix)) ?? -1);
}
