import type { Budget } from '../../base/budget.js';
import { PriorityQueue } from '../../base/priority-queue.js';
import type { Literal } from '../aig.js';
import { type Adder, type AdderGraph, CARRY, LEAF, SUM } from './adder-graph.js';
import type { Exclusions } from './exclusions.js';
import type { ArithmeticParameters } from './parameters.js';
import type { Change, Polynomial, Term } from './polynomial.js';
import { coneTerms, narrowTables, productTerms, sumTerms, tableTerms, xorTerms } from './tails.js';

export interface RewriteSetup {
  readonly graph: AdderGraph;
  readonly exclusions: Exclusions;
  readonly parameters: ArithmeticParameters;
  readonly budget: Budget;
  /** Nonzero for the nodes that stay variables. Inputs always do. */
  readonly stop?: Uint8Array;
  /** The bits of a word, from the top one down, to which lower bits are added as they are found. */
  readonly bits?: Literal[];
  /** Whether a plain AND may be taken for the carry of a half adder whose sum the circuit never computes. */
  readonly bareCarries?: boolean;
}

const WAITING = 1;
const READY = 2;
/** Ready, in a product, and listed with the growth that its substitution would bring. */
const PRICED = 3;
const DONE = 4;
/** The priority of a priced node is its growth less this fraction of its level, so that ties go to the deeper. */
const LEVEL_WEIGHT: number = 2 ** -24;
const INNER_WORD_PRICE: number = 2 ** 24;

/**
 * Backward rewriting: replaces each variable of a polynomial by its definition, once all its users have been replaced.
 * Every step is an identity, so the order decides only how large the polynomial gets on the way. A sum is replaced by
 * its operands less twice its carry, which keeps the polynomial of a tree of adders linear. Variables that are in
 * products wait, and go cheapest first (Mahzoon, Große, Scholl and Drechsler, "Towards Formal Verification of Optimized
 * and Industrial Multipliers").
 */
export class Rewriter {
  private readonly states: Uint8Array;
  private readonly users: Int32Array;
  private readonly levels: Int32Array;
  /** For each sum, the carries of its operands that are in the cone. */
  private readonly partners: Map<number, Adder[]> = new Map();
  /** Nodes that are ready and have not been looked at since their terms last changed. */
  private readonly fresh: number[] = [];
  private readonly linear: PriorityQueue = new PriorityQueue();
  private readonly priced: PriorityQueue = new PriorityQueue();
  private readonly prices: Map<number, number> = new Map();
  /** For each priced node, how many more of its terms may change before its price is worked out again. */
  private readonly freshness: Int32Array;
  private readonly tails: Map<number, Term[]> = new Map();
  private readonly budget: Budget;
  private steps = 0;
  private charged = 0;

  constructor(
    private readonly polynomial: Polynomial,
    private readonly setup: RewriteSetup,
  ) {
    const { graph, stop, budget, parameters } = setup;
    const roots = polynomial.terms().flatMap(({ variables }) => variables.map((node) => 2 * node));
    const cone = graph.cone(roots, stop);
    this.states = new Uint8Array(graph.aig.size);
    this.users = new Int32Array(graph.aig.size);
    this.levels = new Int32Array(graph.aig.size);
    this.freshness = new Int32Array(graph.aig.size);
    const { states, users, levels } = this;
    for (const node of cone) states[node] = graph.kind(node) === LEAF || stop?.[node] ? DONE : WAITING;
    for (const node of cone) {
      if (states[node] === DONE) continue;
      for (let i = 0; i < 3; i++) {
        const operand = graph.operand(node, i) >> 1;
        users[operand]++;
        levels[node] = Math.max(levels[node], levels[operand] + 1);
      }
      if (graph.kind(node) === SUM) this.findPartners(node);
    }
    for (const node of cone) if (users[node] === 0) this.makeReady(node);
    this.steps = polynomial.size;
    this.budget = budget.part(parameters.spareWork + parameters.workPerNode * (cone.length + polynomial.size));
    budget.charge(cone.length / 2 + graph.aig.size / 200);
  }

  /** Rewrites as far as it can. Returns false if the polynomial grew too large or the budget ran out. */
  run(): boolean {
    const { polynomial, fresh, linear, priced, budget } = this;
    const { parameters } = this.setup;
    for (let turn = 0; ; turn++) {
      budget.charge(1 + (polynomial.products - this.charged) / 2);
      this.charged = polynomial.products;
      if (polynomial.size > parameters.spareTerms + parameters.termsPerStep * this.steps) return false;
      if (turn % 16 === 0 && budget.spent) return false;
      const node = fresh.pop();
      if (node !== undefined) this.classify(node);
      else if (linear.size > 0) this.takeLinear(linear.pop());
      else if (priced.size > 0) this.takePriced(priced.least, priced.pop());
      else return true;
    }
  }

  private findPartners(sum: number): void {
    const { graph } = this.setup;
    const found = graph.findCarries(graph.operands(sum)).filter(({ carry }) => this.states[carry >> 1] !== 0);
    if (found.length > 0) this.partners.set(sum, found);
    for (const { carry } of found) this.users[carry >> 1]++;
  }

  private makeReady(node: number): void {
    if (this.states[node] !== WAITING) return;
    this.states[node] = READY;
    this.fresh.push(node);
  }

  private classify(node: number): void {
    const { polynomial } = this;
    const occurrences = polynomial.occurrences(node);
    if (occurrences === 0) this.finish(node);
    else if (polynomial.isLinearIn(node)) {
      if (!this.takeAsCarryIn(node, false)) this.linear.push(node, -this.levels[node]);
    } else if (occurrences > this.setup.parameters.pricedTerms) {
      // The signals of a Booth encoder go to the inputs in one step. The bits of an inner word come last: they cancel
      // their carries only once whatever multiplies them has been written out.
      const direct = narrowTables(this.setup.graph, [node], (leaf) => this.levels[leaf] === 0);
      if (direct) this.tails.set(node, tableTerms(direct.tables[0], direct.leaves));
      const isInner = !direct && (this.partners.has(node) || this.isCarry(node));
      this.price(node, isInner ? INNER_WORD_PRICE : occurrences * (this.tail(node).length - 1));
      this.freshness[node] = occurrences;
    } else {
      const change = this.substitution(node);
      if (change.growth <= 0) this.substitute(node, change);
      else this.price(node, change.growth);
    }
  }

  private takeLinear(node: number): void {
    if (!this.polynomial.isLinearIn(node)) this.fresh.push(node);
    else if (!this.takeAsCarryIn(node, true)) this.substitute(node, this.substitution(node));
  }

  private takePriced(price: number, node: number): void {
    if (this.states[node] === PRICED && this.prices.get(node) === price) this.substitute(node, this.substitution(node));
  }

  private price(node: number, growth: number): void {
    const price = growth - LEVEL_WEIGHT * this.levels[node];
    this.states[node] = PRICED;
    this.prices.set(node, price);
    this.priced.push(node, price);
  }

  /**
   * A carry that has the weight of the word's lowest bit so far comes from the column below. The sum beside it is then
   * that column's bit: adding it to the word, at half the weight, turns the carry into the adder's operands.
   * A sum that the circuit does not compute is weaker evidence, and is taken only if `deepest` among the nodes ready.
   */
  private takeAsCarryIn(node: number, deepest: boolean): boolean {
    const { polynomial } = this;
    const { graph, bits, bareCarries } = this.setup;
    if (!bits || bits.length === polynomial.width || graph.kind(node) !== CARRY) return false;
    const coefficient = polynomial.linearCoefficient(node);
    const weight = 1n << BigInt(polynomial.width - bits.length);
    if (coefficient !== weight && coefficient !== -weight) return false;
    const operands = graph.operands(node);
    const known = graph.findSum(operands);
    if (known < 0 || this.states[known >> 1] > 0) {
      const bare = operands[2] < 2;
      if (!deepest || (bare && (!bareCarries || operands.some((x) => graph.aig.isInput(x >> 1))))) return false;
    }
    // With a negative weight, the inverse is the carry of the inverted operands.
    const flip = coefficient < 0n ? 1 : 0;
    bits.push(graph.sum(operands) ^ flip);
    const addends = operands.map((operand) => operand ^ flip);
    const terms = [...sumTerms(weight / 2n, addends), ...productTerms(-weight, [2 * node + flip])];
    for (const term of terms) polynomial.add(term);
    this.finish(node);
    return true;
  }

  private substitution(node: number): Change {
    const { exclusions } = this.setup;
    const tail = this.tail(node).filter(({ variables }) => !exclusions.between(variables, variables));
    return this.polynomial.substitution(node, tail, (others, variables) => exclusions.between(others, variables));
  }

  private tail(node: number): Term[] {
    const { polynomial } = this;
    const operands = this.setup.graph.operands(node);
    const partners = this.partners.get(node);
    if (partners && !this.tails.has(node))
      return xorTerms(operands, partners.find(({ carry }) => polynomial.occurrences(carry >> 1) > 0) ?? partners[0]);
    let tail = this.tails.get(node);
    if (!tail) {
      // In the top column an XOR is linear as it stands, and one of its operands is the carry that leads on.
      const isTop = polynomial.linearCoefficient(node) === -(1n << BigInt(polynomial.width - 1));
      tail = coneTerms(this.setup.graph, node, (inner, uses) => !isTop && this.isPrivate(inner, uses));
      this.tails.set(node, tail);
    }
    return tail;
  }

  /** Whether a node is used so many times and no more, and is no part of an adder. */
  private isPrivate(node: number, uses: number): boolean {
    if (this.states[node] !== WAITING || this.users[node] !== uses || this.partners.has(node)) return false;
    return !this.isCarry(node) && this.polynomial.occurrences(node) === 0;
  }

  /** Whether a node is the carry of operands whose sum exists too. */
  private isCarry(node: number): boolean {
    const { graph } = this.setup;
    return graph.kind(node) === CARRY && graph.findSum(graph.operands(node)) >= 0;
  }

  private substitute(node: number, change: Change): void {
    const { states, fresh } = this;
    states[node] = DONE;
    this.polynomial.apply(change, (variable) => {
      if (states[variable] !== PRICED || this.freshness[variable]-- > 0) return;
      states[variable] = READY;
      fresh.push(variable);
    });
    this.finish(node);
  }

  private finish(node: number): void {
    const { users } = this;
    this.states[node] = DONE;
    this.tails.delete(node);
    this.steps++;
    const release = (literal: Literal): void => {
      if (--users[literal >> 1] === 0) this.makeReady(literal >> 1);
    };
    for (const operand of this.setup.graph.operands(node)) release(operand);
    for (const { carry } of this.partners.get(node) ?? []) release(carry);
  }
}
