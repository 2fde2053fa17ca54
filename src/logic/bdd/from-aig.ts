import { type Aig, FALSE, type Literal, TRUE } from '../aig.js';
import { Bdd } from './bdd.js';
import { type BddOptions, BddOverflow, type Edge } from './node-store.js';
import { sift } from './reorder.js';

export interface BuildOptions extends BddOptions {
  /** Whether to sift as the diagram grows. Default true. */
  readonly sifting?: boolean;
  /** The number of live nodes at which to sift first. Default 4,000. */
  readonly siftAt?: number;
}

export interface BuiltBdd {
  /** Its variable i is the graph's input i. */
  readonly bdd: Bdd;
  /** The function of each given literal, retained. */
  readonly roots: Edge[];
}

/** A node of the graph as an if-then-else of three literals. */
interface Gate {
  readonly node: number;
  readonly operands: readonly Literal[];
}

/** Garbage is left alone until there are this many nodes. */
const FIRST_COLLECTION = 30_000;

/**
 * The diagrams of some literals; throws `BddOverflow` at a limit. Every input of the graph becomes a variable,
 * so extract the cone first if it is a small part of a wide circuit.
 */
export function buildBdd(aig: Aig, literals: readonly Literal[], options: BuildOptions = {}): BuiltBdd {
  const { gates, order } = schedule(aig, literals);
  const bdd = new Bdd(aig.inputs.length, { ...options, order: options.order ?? order });
  const uses = new Int32Array(aig.size);
  for (const literal of literals) uses[literal >> 1]++;
  for (const { operands } of gates) for (const operand of operands) uses[operand >> 1]++;
  const edges = new Int32Array(aig.size);
  for (const [variable, input] of aig.inputs.entries()) {
    if (uses[input >> 1] > 0) edges[input >> 1] = bdd.retain(bdd.variable(variable));
  }
  const edgeOf = (literal: Literal): Edge => edges[literal >> 1] ^ (literal & 1);
  const use = (literal: Literal): void => {
    if (--uses[literal >> 1] === 0) bdd.release(edges[literal >> 1]);
  };
  const keeper = new Housekeeper(bdd, options);
  for (const { node, operands } of gates) {
    edges[node] = bdd.retain(keeper.ite(edgeOf(operands[0]), edgeOf(operands[1]), edgeOf(operands[2])));
    operands.forEach(use);
  }
  const roots = literals.map((literal) => bdd.retain(edgeOf(literal)));
  literals.forEach(use);
  return { bdd, roots };
}

/** Interrupts an operation that makes many nodes, to collect garbage and perhaps sift, and then starts it again. */
class Housekeeper {
  private readonly limit: number;
  private siftAt: number;
  private pauseAt: number;

  constructor(
    private readonly bdd: Bdd,
    { sifting = true, siftAt = 4000 }: BuildOptions,
  ) {
    this.limit = bdd.nodeLimit;
    this.siftAt = sifting ? siftAt : Number.POSITIVE_INFINITY;
    this.pauseAt = Math.min(FIRST_COLLECTION, 2 * this.siftAt);
  }

  ite(f: Edge, g: Edge, h: Edge): Edge {
    const { bdd, limit } = this;
    for (let attempt = 0; ; attempt++) {
      bdd.nodeLimit = Math.min(limit, this.pauseAt);
      try {
        return bdd.ite(f, g, h);
      } catch (error) {
        const hopeless = attempt > 0 && bdd.nodeLimit === limit;
        if (!(error instanceof BddOverflow) || error.reason !== 'nodes' || hopeless) throw error;
        bdd.nodeLimit = limit;
        this.tidy(attempt > 0, error);
      } finally {
        bdd.nodeLimit = limit;
      }
    }
  }

  /** `again` says that the last pause was in this same operation, whose partial result is thus no garbage. */
  private tidy(again: boolean, overflow: BddOverflow): void {
    const { bdd } = this;
    const reached = bdd.size;
    bdd.collect();
    if ((again ? reached : bdd.size) >= this.siftAt) {
      sift(bdd);
      this.siftAt = Math.max(again ? 2 * reached : 1.25 * this.siftAt, 2 * bdd.size);
    }
    // So near the limit, nearly all the time would go to collecting.
    if (bdd.size > 0.9 * this.limit) throw overflow;
    this.pauseAt = Math.max(again ? 2 * reached : this.pauseAt, 3 * bdd.size);
  }
}

/** Reads AND(¬(s·t), ¬(¬s·e)), which is how a graph spells multiplexers and XORs, as one operation. */
function operandsOf({ fanin0, fanin1 }: Aig, node: number): Literal[] {
  const a = fanin0[node];
  const b = fanin1[node];
  if (a & b & 1 && fanin0[a >> 1] >= 0 && fanin0[b >> 1] >= 0) {
    const first = [fanin0[a >> 1], fanin1[a >> 1]];
    const second = [fanin0[b >> 1], fanin1[b >> 1]];
    for (let i = 0; i < 2; i++) {
      const j = second.indexOf(first[i] ^ 1);
      if (j >= 0) return [first[i], first[1 - i] ^ TRUE, second[1 - j] ^ TRUE];
    }
  }
  return [a, b, FALSE];
}

/**
 * The gates under some literals, depth first and deepest fanin first, and an order for the inputs: the reverse
 * of that in which the walk meets them, so that each gate tends to add nodes on top of what is already built.
 */
function schedule(aig: Aig, literals: readonly Literal[]): { gates: Gate[]; order: number[] } {
  const { fanin0, fanin1 } = aig;
  const depth = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++) {
    if (fanin0[node] >= 0) depth[node] = 1 + Math.max(depth[fanin0[node] >> 1], depth[fanin1[node] >> 1]);
  }
  const deepestLast = (some: readonly Literal[]): number[] =>
    some.map((literal) => literal >> 1).sort((a, b) => depth[a] - depth[b] || b - a);
  const gates: Gate[] = [];
  const met: number[] = [];
  const seen = new Uint8Array(aig.size).fill(1, 0, 1);
  const stack: (number | Gate)[] = deepestLast(literals);
  for (let item = stack.pop(); item !== undefined; item = stack.pop()) {
    if (typeof item !== 'number') gates.push(item);
    else if (seen[item] === 0) {
      seen[item] = 1;
      if (fanin0[item] < 0) met.push(fanin1[item]);
      else {
        const operands = operandsOf(aig, item);
        stack.push({ node: item, operands }, ...deepestLast(operands));
      }
    }
  }
  const unused = aig.inputs.filter((input) => seen[input >> 1] === 0).map((input) => fanin1[input >> 1]);
  return { gates, order: met.reverse().concat(unused) };
}
