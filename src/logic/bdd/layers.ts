import { IntList, withCapacity } from '../../base/int-list.js';
import { FALSE, TRUE } from '../aig.js';
import type { Bdd } from './bdd.js';
import type { Edge } from './node-store.js';
import { TupleSet } from './tuple-set.js';

/** No state: the parent of the root, and the child where nothing is specified. */
export const NONE = -1;

/**
 * A function and its care set, walked together and sorted by level. A state is a pair of their cofactors, the
 * function's up to complement; without don't-cares it is just a node. It is out of date once the diagram is reordered.
 */
export class Layers {
  /** The states at each level; the constant is at level `variables`. */
  readonly states: number[][];
  /** For each state, its low and then its high child. */
  children: Int32Array;
  /** For each state, the first edge into it from the highest level, as an index into `children`. */
  private readonly arrivals: IntList = new IntList();
  private readonly levels: IntList = new IntList();
  private readonly pairs: TupleSet = new TupleSet();

  constructor(
    readonly bdd: Bdd,
    f: Edge,
    care: Edge = TRUE,
  ) {
    this.states = Array.from({ length: bdd.variables + 1 }, () => []);
    this.children = new Int32Array(16);
    this.reach(f, care, NONE);
    for (let level = 0; level < bdd.variables; level++) {
      const variable = bdd.variableAt[level];
      for (const state of this.states[level]) {
        for (let value = 0; value < 2; value++) {
          const [g, c] = [
            bdd.branch(this.value(state), variable, value),
            bdd.branch(this.care(state), variable, value),
          ];
          const child = this.reach(g, c, 2 * state + value);
          this.children[2 * state + value] = child;
        }
      }
    }
  }

  get size(): number {
    return this.pairs.size;
  }

  /** The levels that have a state, without the constant's. */
  supportLevels(): number[] {
    return [...this.states.keys()].filter((level) => level < this.bdd.variables && this.states[level].length > 0);
  }

  value(state: number): Edge {
    return this.pairs.items[4 * state];
  }

  care(state: number): Edge {
    return this.pairs.items[4 * state + 1];
  }

  level(state: number): number {
    return this.levels.data[state];
  }

  /** The highest level with an edge into this state; -1 for the root. */
  parentLevel(state: number): number {
    const arrival = this.arrivals.data[state];
    return arrival === NONE ? -1 : this.level(arrival >> 1);
  }

  /** Sets in `pattern` a path from the root to a state, which tests nothing below its `parentLevel`. */
  writePath(state: number, pattern: Uint8Array): void {
    for (let arrival = this.arrivals.data[state]; arrival !== NONE; arrival = this.arrivals.data[arrival >> 1]) {
      pattern[this.bdd.variableAt[this.level(arrival >> 1)]] = arrival & 1;
    }
  }

  private reach(f: Edge, care: Edge, arrival: number): number {
    if (care === FALSE) return NONE;
    const state = this.pairs.add(f & ~1, care, 0, 0);
    if (state < this.levels.length) return state;
    this.bdd.checkStep(state);
    const level = Math.min(this.bdd.level(f), this.bdd.level(care));
    this.levels.push(level);
    this.arrivals.push(arrival);
    this.states[level].push(state);
    this.children = withCapacity(this.children, 2 * state + 2);
    return state;
  }
}
