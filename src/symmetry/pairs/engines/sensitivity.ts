import { TRUE } from '../../../logic/aig.js';
import type { Bdd } from '../../../logic/bdd/bdd.js';
import { bottomUp } from '../../../logic/bdd/inspect.js';
import { canonical, HALF, ModularBdd, reduce } from '../../../logic/bdd/modular.js';
import type { Edge } from '../../../logic/bdd/node-store.js';
import { CONDITIONS_PER_WORD } from './structure.js';

const WORK_PER_NODE = 0.02;

interface Possibilities {
  readonly mattering: Int32Array;
  readonly idle: Int32Array;
}

/**
 * Where each input of a completely specified function matters, read from its BDD for all inputs at once:
 * an input matters on the patterns that reach one of its nodes and on which that node's branches differ.
 */
export class Sensitivity {
  /** The function's nodes, children first. */
  private readonly nodes: Int32Array;
  /** For each of them, the XOR of its branches. */
  private readonly differences: Edge[];
  private readonly differenceNodes: Int32Array;
  private readonly capacity: number;

  constructor(
    private readonly bdd: Bdd,
    private readonly f: Edge,
  ) {
    this.nodes = bottomUp(bdd, [f]);
    this.differences = Array.from(this.nodes, (node) => bdd.xor(bdd.low(2 * node), bdd.high(2 * node)));
    this.differenceNodes = bottomUp(bdd, this.differences);
    this.capacity = bdd.nodes.length / 4;
  }

  /** The share of patterns on which each input matters, modulo a prime. Symmetric inputs agree in it, in any phase. */
  influences(): Int32Array {
    const { bdd, nodes, differences } = this;
    const values = new ModularBdd(bdd, differences).values(new Float64Array(bdd.variables).fill(HALF));
    const reaching = new Float64Array(this.capacity);
    const sums = new Float64Array(bdd.variables);
    reaching[this.f >> 1] = 1;
    for (let i = nodes.length - 1; i >= 0; i--) {
      const edge = 2 * nodes[i];
      const half = reduce(reduce(reaching[nodes[i]]) * HALF);
      reaching[bdd.low(edge) >> 1] += half;
      reaching[bdd.high(edge) >> 1] += half;
      sums[bdd.top(edge)] += reduce(half * (1 - values[i]));
    }
    bdd.checkBudget(10 * WORK_PER_NODE * (nodes.length + this.differenceNodes.length));
    return Int32Array.from(sums, canonical);
  }

  /** For each word of conditions, from input `first`: those under which each input can matter, and can be idle. */
  *conditions(): Generator<Possibilities & { first: number }> {
    const { bdd } = this;
    /** For each variable, the conditions that allow it to be 0, and those that allow it to be 1. */
    const allowed = new Int32Array(2 * bdd.variables);
    const satisfiable = new Int32Array(2 * this.capacity).fill(-1, TRUE, TRUE + 1);
    const reachable = new Int32Array(this.capacity);
    for (let first = 0; first < bdd.variables; first += CONDITIONS_PER_WORD / 2) {
      bdd.checkBudget(WORK_PER_NODE * (this.nodes.length + this.differenceNodes.length + bdd.variables));
      allowed.fill(-1);
      for (let bit = 0; bit < CONDITIONS_PER_WORD && 2 * first + bit < allowed.length; bit++) {
        allowed[2 * first + (bit ^ 1)] = ~(1 << bit);
      }
      this.climb(allowed, satisfiable);
      yield { first, ...this.descend(allowed, satisfiable, reachable) };
    }
  }

  /** Finds the conditions under which each edge of the differences can be true. */
  private climb(allowed: Int32Array, satisfiable: Int32Array): void {
    const { bdd, differenceNodes } = this;
    for (let i = 0; i < 2 * differenceNodes.length; i++) {
      const edge = 2 * differenceNodes[i >> 1] + (i & 1);
      const at = 2 * bdd.top(edge);
      satisfiable[edge] = (satisfiable[bdd.low(edge)] & allowed[at]) | (satisfiable[bdd.high(edge)] & allowed[at + 1]);
    }
  }

  /** Finds, level by level, the conditions under which each node can be reached, and joins them to its difference's. */
  private descend(allowed: Int32Array, satisfiable: Int32Array, reachable: Int32Array): Possibilities {
    const { bdd, nodes, differences } = this;
    const mattering = new Int32Array(bdd.variables);
    const idle = new Int32Array(bdd.variables);
    /** For each level, the conditions under which an edge from a level already passed leads to it. */
    const arriving = new Int32Array(bdd.variables + 1);
    const follow = (edge: Edge, conditions: number): void => {
      reachable[edge >> 1] |= conditions;
      arriving[bdd.level(edge)] |= conditions;
    };
    follow(this.f, -1);
    for (let level = 0, next = nodes.length - 1; level < bdd.variables; level++) {
      const variable = bdd.variableAt[level];
      const start = next;
      for (; next >= 0 && bdd.top(2 * nodes[next]) === variable; next--) {
        mattering[variable] |= reachable[nodes[next]] & satisfiable[differences[next]];
        idle[variable] |= reachable[nodes[next]] & satisfiable[differences[next] ^ 1];
      }
      // An input is also idle on every path that skips its level.
      for (let below = bdd.variables; below > level && idle[variable] !== -1; below--)
        idle[variable] |= arriving[below];
      for (let i = start; i > next; i--) {
        follow(bdd.low(2 * nodes[i]), reachable[nodes[i]] & allowed[2 * variable]);
        follow(bdd.high(2 * nodes[i]), reachable[nodes[i]] & allowed[2 * variable + 1]);
        reachable[nodes[i]] = 0;
      }
    }
    return { mattering, idle };
  }
}
