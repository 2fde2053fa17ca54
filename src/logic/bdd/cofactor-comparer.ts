import { IntList } from '../../base/int-list.js';
import { FALSE, TRUE } from '../aig.js';
import type { Bdd } from './bdd.js';
import { Layers, NONE } from './layers.js';
import type { Edge } from './node-store.js';
import { TupleSet } from './tuple-set.js';

/** That two cofactors by variables a and b are equal, or complementary. Each is named by the number 2a + b. */
export interface CofactorClaim {
  readonly first: number;
  readonly second: number;
  readonly complementary?: boolean;
}

/**
 * Compares cofactors of one function without building them. After one pass over the diagram, a claim that holds
 * costs only the nodes between the levels of its two variables. It is out of date once the diagram is reordered.
 */
export class CofactorComparer {
  readonly layers: Layers;
  /** For each level, the lowest state with an edge from above that level. */
  private readonly farthest: Int32Array;

  /** Rows where `care` is false on either side are skipped. */
  constructor(
    private readonly bdd: Bdd,
    f: Edge,
    care: Edge = TRUE,
  ) {
    const layers = new Layers(bdd, f, care);
    const farthest = new Int32Array(bdd.variables + 1).fill(NONE);
    for (const states of layers.states) for (const state of states) farthest[layers.parentLevel(state) + 1] = state;
    for (let level = 1; level <= bdd.variables; level++) {
      const [above, here] = [farthest[level - 1], farthest[level]];
      if (here === NONE || (above !== NONE && layers.level(above) > layers.level(here))) farthest[level] = above;
    }
    this.layers = layers;
    this.farthest = farthest;
  }

  /** Undefined if the claim holds; otherwise values of the other variables for which it fails, with a and b at 0. */
  counterexample(a: number, b: number, claim: CofactorClaim): Uint8Array | undefined {
    const { bdd, layers } = this;
    const top = Math.min(bdd.levelOf[a], bdd.levelOf[b]);
    const bottom = Math.max(bdd.levelOf[a], bdd.levelOf[b]);
    const walk = new PairWalk(bdd, a, b, claim);
    const refute = (state: number): Uint8Array | undefined => {
      const pattern = walk.differs(layers.value(state), layers.care(state));
      if (pattern) layers.writePath(state, pattern);
      return pattern;
    };
    // An edge that skips both variables makes all four cofactors alike, and any one such edge stands for them all.
    const skipping = this.farthest[top];
    if (claim.complementary && skipping !== NONE && layers.level(skipping) > bottom) return refute(skipping);
    for (let level = top; level <= bottom; level++) {
      for (const state of layers.states[level]) {
        const pattern = layers.parentLevel(state) < top ? refute(state) : undefined;
        if (pattern) return pattern;
      }
    }
    return undefined;
  }
}

/** Walks the two sides of a claim in step, depth first. A step is both sides' functions and care sets. */
class PairWalk {
  private readonly steps: TupleSet = new TupleSet();
  /** For each step, twice the step that led to it, plus the value that it gave its variable. */
  private readonly arrivals: IntList = new IntList();
  private readonly pending: IntList = new IntList();
  private readonly bottom: number;

  constructor(
    private readonly bdd: Bdd,
    private readonly a: number,
    private readonly b: number,
    private readonly claim: CofactorClaim,
  ) {
    this.bottom = Math.max(bdd.levelOf[a], bdd.levelOf[b]);
  }

  differs(f: Edge, care: Edge): Uint8Array | undefined {
    const { bdd, a, b, pending } = this;
    const { first, second, complementary } = this.claim;
    this.push(f, complementary ? f ^ 1 : f, care, care, NONE);
    while (pending.length > 0) {
      const step = pending.pop();
      const variable = this.variableOf(step);
      if (variable === bdd.variables) return this.patternTo(step);
      if (variable === a) this.descend(step, a, first >> 1, second >> 1, 0);
      else if (variable === b) this.descend(step, b, first & 1, second & 1, 0);
      else for (let value = 1; value >= 0; value--) this.descend(step, variable, value, value, value);
    }
    return undefined;
  }

  private variableOf(step: number): number {
    const { bdd } = this;
    const { items } = this.steps;
    let level = bdd.variables;
    for (let i = 4 * step; i < 4 * step + 4; i++) level = Math.min(level, bdd.level(items[i]));
    return bdd.variableAt[level];
  }

  private descend(step: number, variable: number, left: number, right: number, recorded: number): void {
    const { bdd } = this;
    const { items } = this.steps;
    this.push(
      bdd.branch(items[4 * step], variable, left),
      bdd.branch(items[4 * step + 1], variable, right),
      bdd.branch(items[4 * step + 2], variable, left),
      bdd.branch(items[4 * step + 3], variable, right),
      2 * step + recorded,
    );
  }

  private push(left: Edge, right: Edge, leftCare: Edge, rightCare: Edge, arrival: number): void {
    if (leftCare === FALSE || rightCare === FALSE || (left === right && this.bdd.level(left) > this.bottom)) return;
    const step = this.steps.add(left & ~1, right ^ (left & 1), leftCare, rightCare);
    if (step < this.arrivals.length) return;
    this.bdd.checkStep(step);
    this.arrivals.push(arrival);
    this.pending.push(step);
  }

  private patternTo(step: number): Uint8Array {
    const pattern = new Uint8Array(this.bdd.variables);
    for (let arrival = this.arrivals.data[step]; arrival !== NONE; arrival = this.arrivals.data[arrival >> 1]) {
      pattern[this.variableOf(arrival >> 1)] = arrival & 1;
    }
    return pattern;
  }
}
