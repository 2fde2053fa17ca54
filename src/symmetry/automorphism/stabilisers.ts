import { factorial } from '../../algebra/permutation.js';
import type { Progress } from '../../base/budget.js';
import { UnionFind } from '../../base/union-find.js';
import type { Attempt } from './attempt.js';
import { Descent } from './descent.js';
import type { Mapping, Vertex } from './ports.js';

export interface Generated {
  readonly generators: readonly Mapping[];
  readonly order: bigint;
}

/**
 * The symmetries of the first circuit, found by climbing an attempt's path from the stabiliser of all its vertices.
 * The generators are strong, so the order is the product of the bases' orbits.
 */
export class Stabilisers {
  private readonly generators: Mapping[] = [];
  private order = 1n;
  private readonly orbits: UnionFind;
  private readonly orbitSizes: number[] = [];
  /** The steps from this depth on are done. */
  private reached: number;
  private readonly descent: Descent;

  constructor(private readonly attempt: Attempt) {
    this.orbits = new UnionFind(attempt.first.side.ports.vertices);
    this.reached = attempt.path.length;
    this.descent = new Descent(attempt, attempt.first, (depth) => this.orbitSize(depth));
  }

  /** The whole group. It is exact only if the attempt has no doubts afterwards. */
  async group(onProgress?: Progress): Promise<Generated> {
    const { length } = this.attempt.path;
    while (this.reached > 0) {
      onProgress?.(length - this.reached, length);
      await this.climb();
    }
    return { generators: this.generators.toReversed(), order: this.order };
  }

  async orbitSize(depth: number): Promise<number> {
    while (this.reached > depth) await this.climb();
    return this.orbitSizes[depth];
  }

  private async climb(): Promise<void> {
    const depth = this.reached - 1;
    const { before, base, free, generators } = this.attempt.path[depth];
    for (const generator of generators.toReversed()) this.add(generator);
    for (const colour of free) this.order *= factorial(before.sizes[colour]);
    this.orbitSizes[depth] = base === undefined ? 1 : await this.findOrbit(depth, base);
    this.order *= BigInt(this.orbitSizes[depth]);
    this.reached = depth;
  }

  /** Looks for a symmetry that takes the base to each vertex of its cell, but only to one of each orbit known so far. */
  private async findOrbit(depth: number, base: Vertex): Promise<number> {
    const { orbits, descent } = this;
    const before = this.attempt.partitionAt(depth);
    const cell = before.members(before.colours[base]);
    const tried = [base];
    for (const image of cell) {
      if (tried.some((other) => orbits.find(other) === orbits.find(image))) continue;
      const next = descent.follow(before, depth, [image]);
      const symmetry = next && (await descent.from(next, depth + 1));
      if (symmetry) this.add(symmetry);
      else tried.push(image);
    }
    return cell.filter((vertex) => orbits.find(vertex) === orbits.find(base)).length;
  }

  private add(symmetry: Mapping): void {
    this.generators.push(symmetry);
    for (const [vertex, image] of symmetry.entries()) this.orbits.union(vertex, image);
  }
}
