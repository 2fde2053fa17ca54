import type { Budget } from '../../base/budget.js';
import type { Literal } from '../aig.js';
import { Bdd } from '../bdd/bdd.js';
import { BddOverflow, type Edge } from '../bdd/node-store.js';
import { type AdderGraph, CARRY, LEAF, type Operands, SUM } from './adder-graph.js';
import type { ArithmeticParameters } from './parameters.js';

/** The BDD has variables for a chain of the widest word, with this many for each of its bits. */
const VARIABLES_PER_BIT = 5;
/** An XOR belongs to the adder if the cut is within this many XORs below it. */
const XOR_REACH = 4;
const WORK_PER_STEP = 0.15;
const WORK_PER_ADDEND = 15;
const FIRST_WINDOW_FACTOR = 10;

interface Window {
  readonly edges: readonly Edge[];
  /** The number of variables that are not in the cut. */
  readonly strays: number;
}

/**
 * Proves that a literal of a final adder is the sum or the carry of three others. The adder's operands are the BDD's
 * variables, the least significant at the bottom, in which order every carry network has BDDs of linear size.
 */
export class CarryProver {
  private bdd: Bdd | undefined;

  constructor(
    private readonly graph: AdderGraph,
    private readonly parameters: ArithmeticParameters,
    private readonly budget: Budget,
  ) {}

  /** `addends` lists the nodes that the adder adds up to this bit, the least significant first. */
  proves(literal: Literal, kind: number, operands: Operands, addends: readonly number[]): boolean {
    const work = this.parameters.carryWork + WORK_PER_ADDEND * addends.length;
    // A true guess nearly always holds over the addends themselves, but may have to build the whole chain's BDDs.
    let budget = this.budget.part(FIRST_WINDOW_FACTOR * work);
    let cut = addends;
    for (let depth = 0; depth <= this.parameters.carryWindowDepth && !budget.spent; depth++) {
      if (this.manager().size > this.parameters.carryBddNodes) this.bdd = undefined;
      try {
        this.manager().budget = budget;
        const window = this.edgesOver(cut, [literal, ...operands]);
        if (!window) return false;
        if (this.holds(kind, window.edges)) return true;
        if (window.strays === 0) return false;
      } catch (error) {
        if (!(error instanceof BddOverflow)) throw error;
        return false;
      }
      if (depth === 0) budget = this.budget.part(work);
      cut = cut.flatMap((node) =>
        this.graph.kind(node) === LEAF ? [node] : this.graph.operands(node).map((operand) => operand >> 1),
      );
    }
    return false;
  }

  private manager(): Bdd {
    const { maxWidth, carryBddNodes } = this.parameters;
    this.bdd ??= new Bdd(VARIABLES_PER_BIT * maxWidth, { nodeLimit: 2 * carryBddNodes, budget: this.budget });
    return this.bdd;
  }

  private holds(kind: number, [own, a, b, c]: readonly Edge[]): boolean {
    const bdd = this.manager();
    const differ = bdd.xor(a, b);
    return own === (kind === CARRY ? bdd.ite(differ, c, a) : bdd.xor(differ, c));
  }

  /**
   * The functions of some literals over a cut. A walk that gets past the cut stops at the next input or XOR, which
   * becomes a variable too, below the cut's. Gives nothing if there are too many.
   */
  private edgesOver(cut: readonly number[], literals: readonly Literal[]): Window | undefined {
    const bdd = this.manager();
    const { fanin0, fanin1 } = this.graph.aig;
    const mostStrays = this.parameters.maxWidth;
    const edges = new Map<number, Edge>([[0, 0]]);
    for (const node of cut) {
      if (edges.size + mostStrays > bdd.variables) return undefined;
      if (!edges.has(node)) edges.set(node, bdd.variable(bdd.variables - mostStrays - edges.size));
    }
    const inCut = new Set(cut);
    const touches = (node: number, depth: number): boolean =>
      inCut.has(node) ||
      (depth > 0 && this.graph.xorPairs(node).some((pair) => pair.some((x) => touches(x, depth - 1))));
    const roots = literals.map((literal) => literal >> 1);
    const stack = [...roots];
    let strays = 0;
    while (stack.length > 0 && strays < mostStrays) {
      const node = stack[stack.length - 1];
      this.budget.charge(WORK_PER_STEP);
      if (edges.has(node)) stack.pop();
      else if (
        fanin0[node] < 0 ||
        (this.graph.kind(node) === SUM && !roots.includes(node) && !touches(node, XOR_REACH))
      ) {
        edges.set(node, bdd.variable(bdd.variables - ++strays));
      } else {
        const [a, b] = [edges.get(fanin0[node] >> 1), edges.get(fanin1[node] >> 1)];
        if (a === undefined) stack.push(fanin0[node] >> 1);
        else if (b === undefined) stack.push(fanin1[node] >> 1);
        else edges.set(node, bdd.and(a ^ (fanin0[node] & 1), b ^ (fanin1[node] & 1)));
      }
    }
    if (stack.length > 0) return undefined;
    return { strays, edges: literals.map((literal) => (edges.get(literal >> 1) ?? 0) ^ (literal & 1)) };
  }
}
