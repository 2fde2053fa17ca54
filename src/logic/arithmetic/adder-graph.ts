import type { Budget } from '../../base/budget.js';
import { IntList, withCapacity } from '../../base/int-list.js';
import { type Aig, FALSE, type Literal } from '../aig.js';
import { CUT_WORDS, CutGraph, isXorTable, MAJORITY_PHASES, majorityTable, XOR2_TABLE, XOR3_TABLE } from './cuts.js';
import type { ArithmeticParameters } from './parameters.js';

/** What a node is of its three operands. Any AND is the carry of its fanins and the constant false. */
export const LEAF = 0;
export const SUM = 1;
export const CARRY = 2;

export type Operands = readonly [Literal, Literal, Literal];

/** The three literals whose sum's carry is `carry`. */
export interface Adder {
  readonly operands: Operands;
  readonly carry: Literal;
}

const MAJORITY_TABLES: readonly number[][] = [2, 3].map((leaves) => [0, 1, 2, 3].map((p) => majorityTable(p, leaves)));

/**
 * A graph read as half and full adders: each node is defined as the sum (XOR) or the carry (majority) of three
 * literals. A node has many true definitions; the one chosen is the one that pairs a sum with a carry.
 */
export class AdderGraph {
  readonly aig: Aig;
  /** The nodes below this number stand for nodes of the source. The rest were added to complete adders. */
  readonly originals: number;
  /** How many nodes are the carries of full adders whose sums exist too. */
  fullAdders = 0;
  readonly roots: readonly Literal[];
  private readonly cuts: CutGraph;
  /** For each node, whether the roots need it by the definitions. The gates inside an XOR look like carries too. */
  private readonly used: Uint8Array;
  /** Four words for each node: its kind and its operands. */
  private definitions: Int32Array;
  private defined = 0;

  constructor(source: Aig, roots: readonly Literal[], parameters: ArithmeticParameters, budget: Budget) {
    this.cuts = new CutGraph(source, parameters.cutsPerNode, budget);
    this.aig = this.cuts.aig;
    this.originals = this.aig.size;
    this.definitions = new Int32Array(4 * this.aig.size);
    this.defineByFanins();
    for (let node = 1; node < this.originals; node++) this.chooseDefinition(node);
    this.roots = roots.map((root) => this.imageOf(root));
    this.used = new Uint8Array(this.originals);
    for (const node of this.cone(this.roots)) this.used[node] = 1;
    for (let node = 1; node < this.originals; node++) this.preferHalfAdder(node);
    budget.charge(this.originals);
  }

  /** The literal here of a literal of the source. */
  imageOf(literal: Literal): Literal {
    return this.cuts.images[literal >> 1] ^ (literal & 1);
  }

  kind(node: number): number {
    return this.definitions[4 * node];
  }

  operand(node: number, index: number): Literal {
    return this.definitions[4 * node + 1 + index];
  }

  operands(node: number): Operands {
    return [this.operand(node, 0), this.operand(node, 1), this.operand(node, 2)];
  }

  /** Records that `literal` is the sum or carry of these operands, which the caller has proved. */
  define(literal: Literal, kind: number, operands: Operands): void {
    const flip = literal & 1;
    const [a, b, c] = sorted(operands);
    const all = kind === CARRY ? flip : 0;
    this.set(literal >> 1, kind, a ^ flip, b ^ all, c ^ all);
    if (b < 2) return;
    const phases = (a & 1) | ((b & 1) << 1) | ((c & 1) << 2);
    if (kind === CARRY) this.cuts.list(a >> 1, b >> 1, c >> 1, majorityTable(phases, c < 2 ? 2 : 3), literal);
    else this.cuts.list(a >> 1, b >> 1, c >> 1, c < 2 ? XOR2_TABLE : XOR3_TABLE, literal ^ ((a ^ b ^ c) & 1));
  }

  /** The literal that is the sum of these operands, or -1 if there is none. */
  findSum(operands: Operands): Literal {
    const [a, b, c] = sorted(operands);
    const sum = this.cuts.find(a >> 1, b >> 1, c >> 1, c < 2 ? XOR2_TABLE : XOR3_TABLE);
    return sum < 0 ? sum : sum ^ ((a ^ b ^ c) & 1);
  }

  /** The carries that exist of these operands, in any phases. */
  findCarries(operands: Operands): Adder[] {
    const [a, b, c] = sorted(operands).map((literal) => literal & ~1);
    const adders: Adder[] = [];
    for (let phases = 0; phases < 4 && b !== FALSE; phases++) {
      const carry = this.cuts.find(a >> 1, b >> 1, c >> 1, MAJORITY_TABLES[c === FALSE ? 0 : 1][phases]);
      if (carry >= 0) adders.push({ operands: [a ^ (phases & 1), b ^ (phases >> 1), c], carry });
    }
    return adders;
  }

  /** Whether these operands have a carry that the circuit makes use of. */
  hasUsedCarry(operands: Operands): boolean {
    return this.findCarries(operands).some(({ carry }) => this.used[carry >> 1]);
  }

  /** The sum of these operands, which is added to the graph if need be. */
  sum(operands: Operands): Literal {
    const known = this.findSum(operands);
    return known >= 0 ? known : this.added(SUM, operands, () => this.aig.xorAll(operands));
  }

  /** Their carry, likewise. */
  carry(operands: Operands): Literal {
    const { aig } = this;
    const [a, b, c] = operands;
    return this.added(CARRY, operands, () => aig.or(aig.and(a, b), aig.and(aig.or(a, b), c)));
  }

  /** The pairs of nodes of which this one is the XOR or the XNOR, whatever its definition. */
  xorPairs(node: number): [number, number][] {
    const pairs: [number, number][] = [];
    if (node >= this.originals) return pairs;
    const { starts, cuts } = this.cuts;
    for (let at = starts[node] + CUT_WORDS; at < starts[node + 1]; at += CUT_WORDS) {
      if (cuts.data[at + 2] === 0 && isXorTable(cuts.data[at + 3])) pairs.push([cuts.data[at], cuts.data[at + 1]]);
    }
    return pairs;
  }

  /** The nodes under these literals by their definitions, operands first. The walk does not go below a `stop`. */
  cone(roots: readonly Literal[], stop?: Uint8Array): Int32Array {
    const state = new Uint8Array(this.aig.size).fill(2, 0, 1);
    const order = new IntList();
    const stack = new IntList();
    for (const root of roots) stack.push(root >> 1);
    while (stack.length > 0) {
      const node = stack.data[stack.length - 1];
      if (state[node]++ === 0 && !stop?.[node]) {
        for (let i = 0; i < 3; i++) if (state[this.operand(node, i) >> 1] === 0) stack.push(this.operand(node, i) >> 1);
        continue;
      }
      stack.pop();
      if (state[node] <= 2) order.push(node);
      state[node] = 2;
    }
    return order.view();
  }

  private added(kind: number, operands: Operands, build: () => Literal): Literal {
    const size = this.aig.size;
    const literal = build();
    this.defineByFanins();
    if (literal >> 1 >= size) this.define(literal, kind, operands);
    return literal;
  }

  private defineByFanins(): void {
    const { aig } = this;
    this.definitions = withCapacity(this.definitions, 4 * aig.size);
    for (; this.defined < aig.size; this.defined++) {
      if (aig.isAnd(this.defined)) this.set(this.defined, CARRY, aig.fanin0[this.defined], aig.fanin1[this.defined], 0);
    }
  }

  /** Best is a half of a full adder; then a lone majority, a two-input XOR, and the carry of a half adder. */
  private chooseDefinition(node: number): void {
    const { cuts } = this;
    const { data } = cuts.cuts;
    let best = 0;
    for (let at = cuts.starts[node] + CUT_WORDS; at < cuts.starts[node + 1]; at += CUT_WORDS) {
      const [a, b, c, table] = [data[at], data[at + 1], data[at + 2], data[at + 3]];
      const phases = MAJORITY_PHASES[table];
      let rank = 0;
      if (phases >= 0) {
        const paired = cuts.find(a, b, c, c === 0 ? XOR2_TABLE : XOR3_TABLE) >= 0;
        rank = c === 0 ? Number(paired) : paired ? 5 : 3;
      } else if (isXorTable(table)) {
        rank = c === 0 ? 2 : MAJORITY_TABLES[1].some((majority) => cuts.find(a, b, c, majority) >= 0) ? 4 : 0;
      }
      if (rank <= best) continue;
      best = rank;
      if (phases < 0) this.set(node, SUM, 2 * a + (table & 1), 2 * b, 2 * c);
      else this.set(node, CARRY, 2 * a + (phases & 1), 2 * b + ((phases >> 1) & 1), 2 * c + (phases >> 2));
    }
    if (best === 5) this.fullAdders++;
  }

  private preferHalfAdder(node: number): void {
    if (this.kind(node) !== SUM || this.operand(node, 2) === FALSE || this.hasUsedCarry(this.operands(node))) return;
    const pair = this.xorPairs(node).find(([a, b]) => this.hasUsedCarry([2 * a, 2 * b, FALSE]));
    if (!pair) return;
    const [a, b] = pair.map((operand) => 2 * operand);
    this.set(node, SUM, a ^ this.findSum([a, b, FALSE]) ^ (2 * node), b, FALSE);
  }

  private set(node: number, kind: number, a: Literal, b: Literal, c: Literal): void {
    const { definitions } = this;
    definitions[4 * node] = kind;
    definitions[4 * node + 1] = a;
    definitions[4 * node + 2] = b;
    definitions[4 * node + 3] = c;
  }
}

/** In the order of a cut: ascending, with constants last. */
function sorted(operands: Operands): Literal[] {
  return operands.toSorted((x, y) => Number(x < 2) - Number(y < 2) || x - y);
}
