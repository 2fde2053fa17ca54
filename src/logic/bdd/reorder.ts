import { IntList, withCapacity } from '../../base/int-list.js';
import type { Bdd } from './bdd.js';
import { BddOverflow, type Edge, HIGH, LOW, NEXT, VARIABLE } from './node-store.js';

/** A variable is sifted no further once the diagram is this many times its best size. */
const MAX_GROWTH = 1.2;
const WORK_PER_SWAP = 0.2;
const WORK_PER_SWAPPED_NODE = 0.1;
/** One sifting visits each node at most about this often, which bounds it when there are very many variables. */
const VISITS_PER_NODE = 2000;

/** Moves each variable to its best level (Rudell). Retained edges keep their functions; the rest are freed. */
export function sift(bdd: Bdd): void {
  const reorderer = new Reorderer(bdd);
  const present = Array.from(bdd.variableAt.subarray(0, bdd.variables)).filter((v) => bdd.population[v] > 0);
  const allowed = VISITS_PER_NODE * (bdd.size + 1000);
  for (const variable of present.sort((a, b) => bdd.population[b] - bdd.population[a])) {
    if (reorderer.visits > allowed) break;
    reorderer.siftVariable(variable);
  }
}

/**
 * Changes the order of the variables in place. It starts by collecting garbage, and counts references itself,
 * so nothing else may make, retain or release nodes while it is in use.
 */
export class Reorderer {
  /** A measure of the work done so far. */
  visits = 0;
  private references: Int32Array;
  private readonly moving: IntList = new IntList();

  constructor(private readonly bdd: Bdd) {
    bdd.collect();
    const { nodes } = bdd;
    const references = new Int32Array(nodes.length / 4);
    const roots = [...bdd.retained.keys()];
    for (const root of roots) references[root]++;
    const live = bdd.reachable(roots.map((root) => 2 * root));
    for (let i = 0; i < live.length; i++) {
      references[nodes[4 * live[i] + LOW] >> 1]++;
      references[nodes[4 * live[i] + HIGH] >> 1]++;
    }
    this.references = references;
  }

  /** Exchanges the variables at `level` and the level below. */
  swap(level: number): void {
    const { bdd, moving } = this;
    const upper = bdd.variableAt[level];
    const lower = bdd.variableAt[level + 1];
    this.visits += 1 + bdd.population[upper];
    if (bdd.population[upper] > 0 && bdd.population[lower] > 0) {
      if (!this.hasRoom(level)) throw new BddOverflow('nodes', 'the BDD has no room to change its order');
      this.detachParents(upper, lower);
      if (this.references.length < bdd.nodes.length / 4 + 2 * moving.length) {
        this.references = withCapacity(this.references, bdd.nodes.length / 4 + 2 * moving.length);
      }
      for (let i = 0; i < moving.length; i++) this.rewrite(moving.data[i], upper, lower);
    }
    bdd.variableAt[level] = lower;
    bdd.variableAt[level + 1] = upper;
    bdd.levelOf[lower] = level;
    bdd.levelOf[upper] = level + 1;
  }

  moveTo(variable: number, level: number): void {
    const { levelOf } = this.bdd;
    while (levelOf[variable] < level) this.swap(levelOf[variable]);
    while (levelOf[variable] > level) this.swap(levelOf[variable] - 1);
  }

  siftVariable(variable: number): void {
    const { bdd } = this;
    const start = bdd.levelOf[variable];
    const best = { level: start, size: bdd.size };
    for (const step of 2 * start < bdd.variables ? [-1, 1] : [1, -1]) {
      this.moveTo(variable, start);
      // The levels that the variable has left behind stay as they are, so they bound what it can still gain.
      let behind = 0;
      for (let level = start - step; level >= 0 && level < bdd.variables; level -= step) {
        behind += bdd.population[bdd.variableAt[level]];
      }
      for (let level = start + step; level >= 0 && level < bdd.variables; level += step) {
        const upperLevel = Math.min(level, level - step);
        if (behind >= best.size || bdd.size > MAX_GROWTH * best.size || !this.hasRoom(upperLevel, 2)) break;
        if (bdd.size > 10_000 || level === start + step) bdd.checkBudget();
        this.swap(upperLevel);
        behind += bdd.population[bdd.variableAt[level - step]];
        if (bdd.size < best.size) Object.assign(best, { level, size: bdd.size });
      }
    }
    this.moveTo(variable, best.level);
  }

  /** A swap makes at most two nodes for each of the upper variable's, and must not fail half way. */
  private hasRoom(level: number, margin = 1): boolean {
    const { bdd } = this;
    return bdd.size + 2 * margin * bdd.population[bdd.variableAt[level]] <= bdd.nodeLimit;
  }

  /** Moves the nodes of `upper` that have a child at `lower` from their table to `moving`. */
  private detachParents(upper: number, lower: number): void {
    const { bdd, moving } = this;
    if (bdd.buckets[upper].length > 4 * bdd.population[upper] + 16) bdd.rehash(upper);
    const { nodes } = bdd;
    const buckets = bdd.buckets[upper];
    bdd.budget.charge(WORK_PER_SWAP + WORK_PER_SWAPPED_NODE * bdd.slowdown * bdd.population[upper]);
    moving.length = 0;
    for (let slot = 0; slot < buckets.length; slot++) {
      let kept = 0;
      for (let node = buckets[slot], next = 0; node !== 0; node = next) {
        next = nodes[4 * node + NEXT];
        const lowTop = nodes[4 * (nodes[4 * node + LOW] >> 1) + VARIABLE];
        if (lowTop === lower || nodes[4 * (nodes[4 * node + HIGH] >> 1) + VARIABLE] === lower) moving.push(node);
        else {
          nodes[4 * node + NEXT] = kept;
          kept = node;
        }
      }
      buckets[slot] = kept;
    }
    bdd.population[upper] -= moving.length;
  }

  /** Makes a node test `lower` first. It keeps its number and its function. */
  private rewrite(node: number, upper: number, lower: number): void {
    const { bdd } = this;
    const low = bdd.low(2 * node);
    const high = bdd.high(2 * node);
    const newLow = this.child(upper, bdd.branch(low, lower, 0), bdd.branch(high, lower, 0));
    const newHigh = this.child(upper, bdd.branch(low, lower, 1), bdd.branch(high, lower, 1));
    this.drop(low >> 1);
    this.drop(high >> 1);
    bdd.link(node, lower, newLow, newHigh);
  }

  private child(variable: number, low: Edge, high: Edge): Edge {
    const { references } = this;
    const edge = this.bdd.node(variable, low, high);
    if (references[edge >> 1]++ === 0 && low !== high) {
      references[low >> 1]++;
      references[high >> 1]++;
    }
    return edge;
  }

  /** The children of a node that dies here are held by the new nodes, so its death goes no further. */
  private drop(node: number): void {
    const { references, bdd } = this;
    if (--references[node] > 0 || node === 0) return;
    references[bdd.low(2 * node) >> 1]--;
    references[bdd.high(2 * node) >> 1]--;
    bdd.remove(node);
  }
}
