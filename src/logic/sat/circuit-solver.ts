import { IntList, withCapacity } from '../../base/int-list.js';
import type { Random } from '../../base/random.js';
import { type Aig, FALSE, type Literal, TRUE } from '../aig.js';
import type { SatStatus } from './aig-solver.js';

/** Node states in `value`. A literal is true when its node's value XOR its inversion is 1, and false when that is 0. */
const UNASSIGNED = 2;
/** A decision weighs the fanins of at most this many unjustified nodes. */
const DECISION_WINDOW = 24;
const RESTART_CONFLICTS = 64;
const ACTIVITY_GROWTH = 1.05;

/**
 * A clause-learning solver that works on the graph itself, for the many easy questions on which loading and feeding
 * CaDiCaL would cost far more than solving. It decides only to justify an AND node that must be false, so a model
 * leaves free the inputs that do not matter. It keeps nothing between calls, and never deletes a learned clause:
 * give it thousands of conflicts, not millions.
 */
export class CircuitSolver {
  private value: Int32Array = new Int32Array(0);
  private level: Int32Array = this.value;
  /** Why a node has its value: up to two other nodes, or in the first place a clause's position, complemented. */
  private reasons: Int32Array = this.value;
  /** Linked lists of the fanouts within the cone. Edge 2n + k is fanin k of node n. */
  private firstEdge: Int32Array = this.value;
  private nextEdge: Int32Array = this.value;
  private visited: Int32Array = this.value;
  /** For each literal, a linked list of the clauses that watch it. */
  private firstWatch: Int32Array = this.value;
  private activity: Float64Array = new Float64Array(0);
  private trail: Int32Array = this.value;
  private trailLength = 0;
  private propagated = 0;
  private justified = 0;
  private visit = 0;
  private coneVisit = 0;
  private bump = 1;
  /** For each decision, the trail's length and how much of it was justified. */
  private readonly decisions: IntList = new IntList();
  /** Each clause is its length, the next clause in each of its two watch lists, and its literals. */
  private readonly clauses: IntList = new IntList();
  private readonly conflict: IntList = new IntList();
  private readonly learned: IntList = new IntList();

  constructor(
    private readonly aig: Aig,
    private readonly random: Random,
  ) {}

  solve(goal: Literal, conflictLimit: number): SatStatus {
    if (goal === FALSE) return 'unsatisfiable';
    this.prepare(goal);
    if (goal !== TRUE) this.imply(goal, 0, 0);
    for (let conflicts = 0; ; ) {
      if (this.propagate()) {
        if (!this.decide()) return 'satisfiable';
        continue;
      }
      if (this.decisions.length === 0) return 'unsatisfiable';
      if (++conflicts > conflictLimit) return 'unknown';
      this.learn(conflicts % RESTART_CONFLICTS === 0);
    }
  }

  /** After a satisfiable call, the value of an input node: 0, 1, or undefined if either will do. */
  valueOf(node: number): number | undefined {
    return this.visited[node] >= this.coneVisit && this.value[node] !== UNASSIGNED ? this.value[node] : undefined;
  }

  private reserve(size: number): void {
    if (size <= this.value.length) return;
    this.visited = withCapacity(this.visited, size);
    const capacity = this.visited.length;
    this.value = new Int32Array(capacity);
    this.level = new Int32Array(capacity);
    this.firstEdge = new Int32Array(capacity);
    this.trail = new Int32Array(capacity);
    this.reasons = new Int32Array(2 * capacity);
    this.nextEdge = new Int32Array(2 * capacity);
    this.firstWatch = new Int32Array(2 * capacity);
    this.activity = new Float64Array(capacity);
  }

  /** Clears the cone of the goal and links its fanouts. */
  private prepare(goal: Literal): void {
    this.reserve(this.aig.size);
    const { value, visited, firstEdge, nextEdge, firstWatch, activity, trail: queue } = this;
    const { fanin0, fanin1 } = this.aig;
    const visit = ++this.visit;
    let length = 1;
    queue[0] = goal >> 1;
    visited[goal >> 1] = visit;
    firstEdge[goal >> 1] = 0;
    for (let i = 0; i < length; i++) {
      const node = queue[i];
      value[node] = UNASSIGNED;
      activity[node] = firstWatch[2 * node] = firstWatch[2 * node + 1] = 0;
      for (let edge = 2 * node; edge < 2 * node + 2 && fanin0[node] >= 0; edge++) {
        const child = (edge & 1 ? fanin1[node] : fanin0[node]) >> 1;
        if (visited[child] !== visit) {
          visited[child] = visit;
          firstEdge[child] = 0;
          queue[length++] = child;
        }
        nextEdge[edge] = firstEdge[child];
        firstEdge[child] = edge;
      }
    }
    this.coneVisit = visit;
    this.trailLength = this.propagated = this.justified = this.decisions.length = 0;
    this.clauses.length = this.bump = 1;
  }

  private imply(literal: Literal, first: number, second: number): void {
    const node = literal >> 1;
    this.value[node] = (literal & 1) ^ 1;
    this.level[node] = this.decisions.length;
    this.reasons[2 * node] = first;
    this.reasons[2 * node + 1] = second;
    this.trail[this.trailLength++] = node;
  }

  private clash(node: number, first: number, second: number): false {
    this.conflict.length = 0;
    this.conflict.push(node);
    this.conflict.push(first);
    this.conflict.push(second);
    return false;
  }

  /** Draws what follows at one AND node; false on a conflict. */
  private checkGate(node: number): boolean {
    const { value } = this;
    const x = this.aig.fanin0[node];
    const y = this.aig.fanin1[node];
    const left = value[x >> 1] ^ (x & 1);
    const right = value[y >> 1] ^ (y & 1);
    const own = value[node];
    if (left === 0 || right === 0) {
      const cause = (left === 0 ? x : y) >> 1;
      if (own === 1) return this.clash(node, cause, 0);
      if (own === UNASSIGNED) this.imply(2 * node + 1, cause, 0);
    } else if (left === 1 && right === 1) {
      if (own === 0) return this.clash(node, x >> 1, y >> 1);
      if (own === UNASSIGNED) this.imply(2 * node, x >> 1, y >> 1);
    } else if (own === 1) {
      if (left !== 1) this.imply(x, node, 0);
      if (right !== 1) this.imply(y, node, 0);
    } else if (own === 0) {
      if (left === 1) this.imply(y ^ 1, node, x >> 1);
      else if (right === 1) this.imply(x ^ 1, node, y >> 1);
    }
    return true;
  }

  private propagate(): boolean {
    const { trail, firstEdge, nextEdge, value, firstWatch } = this;
    const { fanin0 } = this.aig;
    while (this.propagated < this.trailLength) {
      const node = trail[this.propagated++];
      if (fanin0[node] >= 0 && !this.checkGate(node)) return false;
      for (let edge = firstEdge[node]; edge !== 0; edge = nextEdge[edge]) if (!this.checkGate(edge >> 1)) return false;
      const falsified = 2 * node + value[node];
      if (firstWatch[falsified] !== 0 && !this.checkClauses(falsified)) return false;
    }
    return true;
  }

  /** Visits the clauses that watch a literal which has become false. A clause watches its first two literals. */
  private checkClauses(falsified: Literal): boolean {
    const { value, firstWatch } = this;
    const { data } = this.clauses;
    let consistent = true;
    let clause = firstWatch[falsified];
    firstWatch[falsified] = 0;
    while (clause !== 0) {
      const side = data[clause + 3] === falsified ? 0 : 1;
      const next = data[clause + 1 + side];
      const other = data[clause + 4 - side];
      const state = value[other >> 1] ^ (other & 1);
      if (consistent && state !== 1) {
        const end = clause + 3 + data[clause];
        let at = clause + 5;
        while (at < end && value[data[at] >> 1] === (data[at] & 1)) at++;
        if (at < end) {
          data[clause + 3 + side] = data[at];
          data[at] = falsified;
        } else if (state === 0) {
          consistent = false;
          this.conflict.length = 0;
          for (at = clause + 3; at < end; at++) this.conflict.push(data[at] >> 1);
        } else this.imply(other, ~clause, 0);
      }
      this.watch(clause, side);
      clause = next;
    }
    return consistent;
  }

  private watch(clause: number, side: number): void {
    const { data } = this.clauses;
    const literal = data[clause + 3 + side];
    data[clause + 1 + side] = this.firstWatch[literal];
    this.firstWatch[literal] = clause;
  }

  /** Makes one fanin of an unjustified node false, the most active in reach; false when every node is justified. */
  private decide(): boolean {
    const { trail, value, activity } = this;
    const { fanin0, fanin1 } = this.aig;
    const window = this.bump === 1 ? 1 : DECISION_WINDOW;
    let best = -1;
    for (let at = this.justified, seen = 0; at < this.trailLength && seen < window; at++) {
      const x = fanin0[trail[at]];
      const y = fanin1[trail[at]];
      // After propagation, an assigned node with two unassigned fanins can only be a false one.
      if (x < 0 || value[x >> 1] !== UNASSIGNED || value[y >> 1] !== UNASSIGNED) {
        if (seen === 0) this.justified = at + 1;
        continue;
      }
      seen++;
      const lead = activity[x >> 1] - activity[y >> 1] || this.random.word();
      const choice = lead > 0 ? x : y;
      if (best < 0 || activity[choice >> 1] > activity[best >> 1]) best = choice;
    }
    if (best < 0) return false;
    this.decisions.push(this.trailLength);
    this.decisions.push(this.justified);
    this.imply(best ^ 1, 0, 0);
    return true;
  }

  /** Resolves the conflict to its first unique implication point, leaving that literal first in `learned`. */
  private analyse(): void {
    const { conflict: causes, learned, visited, level, trail, value, reasons, activity } = this;
    const visit = ++this.visit;
    learned.length = 1;
    for (let pending = 0, at = this.trailLength; ; ) {
      while (causes.length > 0) {
        const node = causes.pop();
        if (node === 0 || visited[node] === visit || level[node] === 0) continue;
        visited[node] = visit;
        activity[node] += this.bump;
        if (level[node] === this.decisions.length) pending++;
        else learned.push(2 * node + value[node]);
      }
      while (visited[trail[--at]] !== visit);
      const node = trail[at];
      if (--pending === 0) {
        learned.data[0] = 2 * node + value[node];
        return;
      }
      const reason = reasons[2 * node];
      if (reason >= 0) {
        causes.push(reason);
        causes.push(reasons[2 * node + 1]);
      } else {
        const { data } = this.clauses;
        for (let i = 0; i < data[~reason]; i++) causes.push(data[~reason + 3 + i] >> 1);
      }
    }
  }

  private learn(restart: boolean): void {
    this.analyse();
    const { learned, level, clauses } = this;
    const literals = learned.data;
    for (let i = 2; i < learned.length; i++) {
      if (level[literals[i] >> 1] > level[literals[1] >> 1]) [literals[1], literals[i]] = [literals[i], literals[1]];
    }
    // Growth stops short of overflow; past that point old and new conflicts weigh alike.
    this.bump = Math.min(1e300, this.bump * ACTIVITY_GROWTH);
    const unit = learned.length === 1;
    this.backtrack(unit || restart ? 0 : level[literals[1] >> 1]);
    if (unit) {
      this.imply(literals[0], 0, 0);
      return;
    }
    const clause = clauses.length;
    for (let i = 0; i < 3; i++) clauses.push(learned.length);
    for (let i = 0; i < learned.length; i++) clauses.push(literals[i]);
    this.watch(clause, 0);
    this.watch(clause, 1);
    if (!restart) this.imply(literals[0], ~clause, 0);
  }

  /** Keeps the decisions recorded in the first `depth` places of `decisions`. */
  private backtrack(depth: number): void {
    const kept = this.decisions.data[depth];
    while (this.trailLength > kept) this.value[this.trail[--this.trailLength]] = UNASSIGNED;
    this.propagated = kept;
    this.justified = this.decisions.data[depth + 1];
    this.decisions.length = depth;
  }
}
