import type { Aig, Literal } from '../aig.js';
import { Bdd } from './bdd.js';
import { type BddOptions, BddOverflow, type Edge, MAX_NODES_BY_DEFAULT } from './node-store.js';
import { sift } from './reorder.js';
import { GATE_WORDS, influenceOrder, schedule } from './schedule.js';

export interface BuildOptions extends BddOptions {
  /** Whether to try a second order, and then to sift, as the diagram grows. Default true. */
  readonly sifting?: boolean;
  /** The number of live nodes at which to sift first. Default 4,000. */
  readonly siftAt?: number;
  /** The number of live nodes beyond which to sift no more, so that a hopeless diagram fails sooner. Default none. */
  readonly siftUpTo?: number;
}

export interface BuiltBdd {
  /** Its variable i is the graph's input i. */
  readonly bdd: Bdd;
  /** The function of each given literal, retained. */
  readonly roots: Edge[];
}

const WORK_PER_GATE = 0.3;
/** Garbage is left alone until there are this many nodes. */
const FIRST_COLLECTION = 30_000;
/** An order that needs no more nodes than this is good enough. Sifting costs far more than trying another. */
const TRIAL_NODES = 40_000;

/**
 * The diagrams of some literals; throws `BddOverflow` at a limit. Every input of the graph becomes a variable,
 * so extract the cone first if it is a small part of a wide circuit.
 */
export function buildBdd(aig: Aig, literals: readonly Literal[], options: BuildOptions = {}): BuiltBdd {
  const { gates, walkOrder } = schedule(aig, literals);
  const { order, sifting = true, nodeLimit = MAX_NODES_BY_DEFAULT } = options;
  if (order || !sifting) return buildGates(aig, literals, gates, { ...options, order: order ?? walkOrder });
  const tryOrder = (trial: readonly number[]): BuiltBdd | undefined => {
    try {
      const small = { order: trial, sifting: false, nodeLimit: Math.min(nodeLimit, TRIAL_NODES) };
      const built = buildGates(aig, literals, gates, { ...options, ...small });
      built.bdd.nodeLimit = nodeLimit;
      return built;
    } catch (error) {
      if (error instanceof BddOverflow && error.reason === 'nodes') return undefined;
      throw error;
    }
  };
  return (
    tryOrder(walkOrder) ??
    tryOrder(influenceOrder(aig, literals, walkOrder)) ??
    buildGates(aig, literals, gates, { ...options, order: walkOrder })
  );
}

function buildGates(aig: Aig, literals: readonly Literal[], gates: readonly number[], options: BuildOptions): BuiltBdd {
  const bdd = new Bdd(aig.inputs.length, options);
  bdd.budget.charge(aig.size * WORK_PER_GATE);
  const uses = new Int32Array(aig.size);
  for (const literal of literals) uses[literal >> 1]++;
  for (let i = 0; i < gates.length; i++) if (i % GATE_WORDS !== 0) uses[gates[i] >> 1]++;
  const edges = new Int32Array(aig.size);
  for (const [variable, input] of aig.inputs.entries()) {
    if (uses[input >> 1] > 0) edges[input >> 1] = bdd.retain(bdd.variable(variable));
  }
  const edgeOf = (literal: Literal): Edge => edges[literal >> 1] ^ (literal & 1);
  const use = (literal: Literal): void => {
    if (--uses[literal >> 1] === 0) bdd.release(edges[literal >> 1]);
  };
  const keeper = new Housekeeper(bdd, options);
  for (let at = 0; at < gates.length; at += GATE_WORDS) {
    edges[gates[at]] = bdd.retain(keeper.ite(edgeOf(gates[at + 1]), edgeOf(gates[at + 2]), edgeOf(gates[at + 3])));
    for (let i = 1; i < GATE_WORDS; i++) use(gates[at + i]);
  }
  const roots = literals.map((literal) => bdd.retain(edgeOf(literal)));
  literals.forEach(use);
  return { bdd, roots };
}

/** Interrupts an operation that makes many nodes, to collect garbage and perhaps sift, and then starts it again. */
class Housekeeper {
  private readonly limit: number;
  private readonly siftUpTo: number;
  private siftAt: number;
  private pauseAt: number;

  constructor(
    private readonly bdd: Bdd,
    { sifting = true, siftAt = 4000, siftUpTo = Number.POSITIVE_INFINITY }: BuildOptions,
  ) {
    this.limit = bdd.nodeLimit;
    this.siftUpTo = siftUpTo;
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
    if ((again ? reached : bdd.size) >= this.siftAt && bdd.size <= this.siftUpTo) {
      const before = bdd.size;
      sift(bdd);
      // When sifting gains little, the function is large in any order, and it is wasted until there is much more.
      const patience = bdd.size > 0.7 * before && before > TRIAL_NODES ? 8 : 2;
      this.siftAt = Math.max(again ? 2 * reached : 1.25 * this.siftAt, patience * bdd.size);
    }
    // So near the limit, nearly all the time would go to collecting.
    if (bdd.size > 0.9 * this.limit) throw overflow;
    this.pauseAt = Math.max(again ? 2 * reached : this.pauseAt, 3 * bdd.size);
  }
}
