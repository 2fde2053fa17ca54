// Sawada, Yamashita and Nagoya, "Restricted Simple Disjunctive Decompositions Based on Grouping Symmetric Variables".
import type { Bdd } from './bdd.js';
import { CofactorComparer } from './cofactor-comparer.js';
import type { Layers } from './layers.js';
import { type Edge, WORK_PER_NODE_VISIT } from './node-store.js';

/** A maximal set of two or more variables that can be permuted freely, once some are inverted. */
export interface SymmetryGroup {
  /** From the root down: twice each variable, plus one if it is inverted. The first never is. */
  readonly literals: readonly number[];
  /** Whether the variables can be permuted with any inversions, so that only their parity matters. */
  readonly multiform: boolean;
  /** The value, if there is one, at which any one of the literals makes the others irrelevant. */
  readonly controlling?: number;
}

const SWAP = { first: 0b01, second: 0b10 };
const SWAP_INVERTED = { first: 0b00, second: 0b11 };

/** The maximal symmetry groups of a completely specified function. The order of the variables is left as it is. */
export function symmetryGroups(bdd: Bdd, f: Edge): SymmetryGroup[] {
  const comparer = new CofactorComparer(bdd, f);
  const holds = (a: number, b: number, claim: typeof SWAP): boolean => !comparer.counterexample(a, b, claim);
  const filter = new AsymmetryFilter(comparer.layers);
  const grouped = new Set<number>();
  const groups: SymmetryGroup[] = [];
  for (const [index, level] of filter.levels.entries()) {
    if (grouped.has(level)) continue;
    bdd.checkBudget((filter.levels.length - index) * WORK_PER_NODE_VISIT);
    // Symmetry is transitive, so each member need only be compared with the nearest one above it.
    const literals = [2 * bdd.variableAt[level]];
    for (let last = index, next = index + 1; next < filter.levels.length; next++) {
      if (grouped.has(filter.levels[next]) || filter.refutes(last, next)) continue;
      const above = literals[literals.length - 1];
      const variable = bdd.variableAt[filter.levels[next]];
      const inverted = [SWAP, SWAP_INVERTED].findIndex((claim) => holds(above >> 1, variable, claim));
      if (inverted < 0) continue;
      literals.push(2 * variable + (inverted ^ (above & 1)));
      grouped.add(filter.levels[next]);
      last = next;
    }
    if (literals.length < 2) continue;
    // What holds for one pair of a group holds for all (the paper's Propositions 1 and 2).
    const [a, b] = [literals[0] >> 1, literals[1] >> 1];
    const multiform = (literals[1] & 1) === 0 && holds(a, b, SWAP_INVERTED);
    const controlling = [0, 1].find((value) => holds(a, b, { first: 2 * value, second: 2 * value + 1 }));
    groups.push({ literals, multiform, controlling });
  }
  return groups;
}

/**
 * The paper's Theorem 2. Two variables are not symmetric if a node of the upper has no descendant at the lower,
 * or if a path reaches a node of the lower without passing one of the upper.
 */
class AsymmetryFilter {
  /** The levels of the support, which the other members name by their index here. */
  readonly levels: number[];
  /** Bit j of row i: each node at level i has a descendant at level j, or each path to one passes level j. */
  private readonly related: Int32Array;
  private readonly rowWords: number;

  constructor(private readonly layers: Layers) {
    this.levels = layers.supportLevels();
    this.rowWords = (this.levels.length + 31) >> 5;
    this.related = new Int32Array(this.levels.length * this.rowWords);
    const masks = new Int32Array(layers.size);
    for (let word = 0; word < this.rowWords; word++) {
      layers.bdd.checkBudget(layers.size * WORK_PER_NODE_VISIT);
      this.findDescendants(word, masks.fill(0));
      this.findAncestors(word, masks.fill(-1).fill(0, 0, 1));
    }
  }

  refutes(upper: number, lower: number): boolean {
    return !(this.bit(upper, lower) && this.bit(lower, upper));
  }

  private bit(row: number, column: number): number {
    return (this.related[row * this.rowWords + (column >> 5)] >>> column) & 1;
  }

  /** Each pass follows 32 levels, so that a node needs only one word. */
  private findDescendants(word: number, masks: Int32Array): void {
    const { children, states } = this.layers;
    for (let row = Math.min(this.levels.length, 32 * word + 32) - 1; row >= 0; row--) {
      const own = row >> 5 === word ? 1 << row : 0;
      let common = -1;
      for (const state of states[this.levels[row]]) {
        masks[state] = own | masks[children[2 * state]] | masks[children[2 * state + 1]];
        common &= masks[state];
      }
      this.related[row * this.rowWords + word] |= common;
    }
  }

  private findAncestors(word: number, masks: Int32Array): void {
    const { children, states } = this.layers;
    for (let row = 0; row < this.levels.length; row++) {
      const own = row >> 5 === word ? 1 << row : 0;
      let common = -1;
      for (const state of states[this.levels[row]]) {
        common &= masks[state];
        masks[children[2 * state]] &= masks[state] | own;
        masks[children[2 * state + 1]] &= masks[state] | own;
      }
      this.related[row * this.rowWords + word] |= common;
    }
  }
}
