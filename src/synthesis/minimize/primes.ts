import { FALSE, TRUE } from '../../logic/aig.js';
import type { Bdd } from '../../logic/bdd/bdd.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import { TupleSet } from '../../logic/bdd/tuple-set.js';
import type { Effort } from '../effort.js';
import { clearBit, setBit, type Term, type TermSpace } from './terms.js';

/** The recursion is as deep as there are variables. */
export const MAX_PRIME_VARIABLES = 1000;
const MAX_DIFFERENCES = 4_000_000;

/** A set of products, by its number. */
type Products = number;
const NO_PRODUCTS: Products = 0;
const EMPTY_PRODUCT: Products = 1;

/**
 * All the prime implicants of a function, as a diagram that can be counted without being listed (Coudert and Madre).
 * A node is a level, then the products that have its variable inverted, that have it plain, and that lack it.
 */
export class Primes {
  private readonly nodes: TupleSet = new TupleSet();
  private readonly counts: number[] = [0, 1];
  private readonly known: Map<Edge, Products> = new Map();
  private readonly differences: TupleSet = new TupleSet();
  private readonly differenceResults: Products[] = [];
  private readonly root: Products;

  constructor(
    private readonly bdd: Bdd,
    f: Edge,
    private readonly effort: Effort,
  ) {
    for (const terminal of [NO_PRODUCTS, EMPTY_PRODUCT]) this.nodes.add(bdd.variables, terminal, 0, 0);
    this.root = this.primesOf(f);
  }

  get count(): number {
    return this.counts[this.root];
  }

  /** Every prime. The variables after the space's inputs stand for its outputs. */
  terms(space: TermSpace): Term[] {
    const found: Term[] = [];
    this.collect(this.root, space, new Int32Array(space.words), found);
    return found;
  }

  /** Adds each product of a set, with the literals of `path`. */
  private collect(products: Products, space: TermSpace, path: Term, found: Term[]): void {
    const { items } = this.nodes;
    let set = products;
    for (; set > EMPTY_PRODUCT; set = items[4 * set + 3]) {
      const variable = this.bdd.variableAt[items[4 * set]];
      for (let value = 0; value < 2; value++) {
        const bit = variable < space.inputs ? 2 * variable + 1 - value : space.outputBit(variable - space.inputs);
        setBit(path, bit);
        this.collect(items[4 * set + 1 + value], space, path, found);
        clearBit(path, bit);
      }
    }
    if (set === EMPTY_PRODUCT) found.push(path.slice());
  }

  /** A prime lacks the top variable if it is a prime of both cofactors together; else it is one of only one. */
  private primesOf(f: Edge): Products {
    if (f <= TRUE) return f === FALSE ? NO_PRODUCTS : EMPTY_PRODUCT;
    const known = this.known.get(f);
    if (known !== undefined) return known;
    const { bdd } = this;
    const size = bdd.size;
    const both = bdd.and(bdd.low(f), bdd.high(f));
    this.effort.spend(100 + 50 * (bdd.size - size));
    const lacking = this.primesOf(both);
    const inverted = this.without(this.primesOf(bdd.low(f)), lacking);
    const primes = this.node(bdd.level(f), inverted, this.without(this.primesOf(bdd.high(f)), lacking), lacking);
    this.known.set(f, primes);
    return primes;
  }

  private without(set: Products, removed: Products): Products {
    if (set === NO_PRODUCTS || set === removed) return NO_PRODUCTS;
    if (removed === NO_PRODUCTS) return set;
    const { items } = this.nodes;
    const level = items[4 * set];
    if (items[4 * removed] < level) return this.without(set, items[4 * removed + 3]);
    const index = this.differences.add(set, removed, 0, 0);
    if (index < this.differenceResults.length) return this.differenceResults[index];
    if (this.differenceResults.push(NO_PRODUCTS) > MAX_DIFFERENCES) this.effort.giveUp();
    this.effort.spend(40);
    const sameLevel = items[4 * removed] === level;
    const inverted = this.without(items[4 * set + 1], sameLevel ? items[4 * removed + 1] : NO_PRODUCTS);
    const plain = this.without(items[4 * set + 2], sameLevel ? items[4 * removed + 2] : NO_PRODUCTS);
    const lacking = this.without(items[4 * set + 3], sameLevel ? items[4 * removed + 3] : removed);
    this.differenceResults[index] = this.node(level, inverted, plain, lacking);
    return this.differenceResults[index];
  }

  private node(level: number, inverted: Products, plain: Products, lacking: Products): Products {
    if (inverted === NO_PRODUCTS && plain === NO_PRODUCTS) return lacking;
    const { counts } = this;
    const node = this.nodes.add(level, inverted, plain, lacking);
    if (node === counts.length) counts.push(counts[inverted] + counts[plain] + counts[lacking]);
    return node;
  }
}
