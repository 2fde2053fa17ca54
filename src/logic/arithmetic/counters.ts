import type { Budget } from '../../base/budget.js';
import { Aig, type Literal } from '../aig.js';
import { TupleSet } from '../bdd/tuple-set.js';
import { tableProduct } from './count-product.js';
import { type CountTable, canonicalTable } from './count-table.js';
import type { ArithmeticOptions, Merged } from './merge-words.js';
import { ARITHMETIC_PARAMETERS, type ArithmeticParameters } from './parameters.js';
import { regrouped } from './regroup.js';

const WORK_PER_NODE = 20;
const WORK_PER_INPUT = 0.3;
const WORK_PER_VALUE = 0.015;

function hashOf({ axes, values }: CountTable): number {
  let hash = 0;
  const absorb = (items: ArrayLike<number>): void => {
    for (let i = 0; i < items.length; i++) hash = Math.imul(hash ^ (hash >>> 13), 0x2c1b3c6d) + items[i] + 1;
  };
  for (const { inputs, places } of axes) [inputs, places].forEach(absorb);
  absorb(values);
  return hash | 0;
}

function sameItems(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function sameTable(a: CountTable, b: CountTable): boolean {
  if (a.axes.length !== b.axes.length || !sameItems(a.values, b.values)) return false;
  return a.axes.every(
    ({ inputs, places }, i) => sameItems(inputs, b.axes[i].inputs) && sameItems(places, b.axes[i].places),
  );
}

/**
 * A copy of a graph in which each node that is a function of a few counts has its table. Trees of adders that count,
 * and the comparisons and sorters on top of them, have small tables at every gate however they were optimised, since a
 * table follows the function and not the gates. It is canonical, so nodes with equal tables are merged.
 */
export class Counters {
  readonly aig: Aig;
  merges = 0;
  /** For each node, its table up to inversion, with the value 0 where no input is true. */
  private readonly tables: (CountTable | undefined)[] = [{ axes: [], values: new Uint8Array(1) }];
  /** For each node, whether it is the inverse of its table. */
  private readonly phases: number[] = [0];
  private readonly images: Int32Array;
  private readonly byHash: Map<number, number[]> = new Map();
  private readonly scratch: Int32Array;
  /** The pairs of fanins whose AND was merged, and the literal that each gave. */
  private readonly asked: TupleSet = new TupleSet();
  private readonly answers: Literal[] = [];
  private room: number;

  /** Once the budget is spent, the remaining nodes are copied without tables. */
  constructor(
    source: Aig,
    private readonly parameters: ArithmeticParameters,
    private readonly budget: Budget,
  ) {
    this.aig = new Aig(source.size);
    this.images = new Int32Array(source.size);
    this.scratch = new Int32Array(source.inputs.length).fill(-1);
    this.room = parameters.countBytes;
    this.find(this.tables[0] as CountTable, 0);
    for (let node = 1; node < source.size; node++) {
      const [a, b] = [source.fanin0[node], source.fanin1[node]];
      const literal = a < 0 ? this.addInput() : this.and(this.imageOf(a), this.imageOf(b));
      this.images[node] = this.tables[literal >> 1]
        ? literal
        : (regrouped(this, literal, parameters, budget) ?? literal);
    }
    budget.charge(source.size / 8);
  }

  /** The literal here of a literal of the source. */
  imageOf(literal: Literal): Literal {
    return this.images[literal >> 1] ^ (literal & 1);
  }

  /** The inputs on which a literal here depends, in the largest classes that can be permuted freely, if it has a table. */
  classesOf(literal: Literal): (readonly number[])[] | undefined {
    return this.tables[literal >> 1]?.axes.map(({ inputs }) => inputs);
  }

  private addInput(): Literal {
    const axis = { inputs: [this.aig.inputs.length], places: [0, 1], length: 2 };
    const literal = this.aig.addInput();
    this.phases[literal >> 1] = 0;
    this.find({ axes: [axis], values: Uint8Array.of(0, 1) }, literal >> 1);
    return literal;
  }

  /** The AND of two literals here, with its table if that is small enough. */
  and(x: Literal, y: Literal): Literal {
    const { aig, budget } = this;
    const node = aig.size;
    const literal = aig.and(x, y);
    const [a, b] = [this.tables[x >> 1], this.tables[y >> 1]];
    if (aig.size === node) return literal;
    const key = this.asked.find(Math.min(x, y), Math.max(x, y), 0, 0);
    if (key >= 0) {
      aig.truncate(node);
      return this.answers[key];
    }
    this.tables[node] = undefined;
    this.phases[node] = 0;
    if (!a || !b || this.room < 0 || budget.spent) return literal;
    const phases = [x, y].map((fanin) => (fanin & 1) ^ this.phases[fanin >> 1]);
    const limit = (inputs: number): number => {
      budget.charge(WORK_PER_NODE / 4 + WORK_PER_INPUT * inputs);
      return Math.min(this.parameters.countValues, this.parameters.spareCountValues + inputs ** 3 / 2);
    };
    const product = tableProduct([a, b], phases, limit, this.scratch);
    if (!product) return literal;
    budget.charge(WORK_PER_NODE + WORK_PER_VALUE * product.values.length * (2 + product.axes.length));
    const table = canonicalTable(product);
    const { values } = table;
    const phase = values[0];
    for (let at = 0; phase && at < values.length; at++) values[at] ^= 1;
    const twin = this.find(table, node);
    if (twin === node) this.phases[node] = phase;
    else {
      aig.truncate(node);
      this.merges++;
      this.answers[this.asked.add(Math.min(x, y), Math.max(x, y), 0, 0)] = (2 * twin) ^ phase ^ this.phases[twin];
    }
    return (2 * twin) ^ phase ^ this.phases[twin];
  }

  /** The node that has this table; if none has, `node` gets it. */
  private find(table: CountTable, node: number): number {
    const hash = hashOf(table);
    const bucket = this.byHash.get(hash) ?? [];
    const twin = bucket.find((other) => sameTable(table, this.tables[other] as CountTable));
    if (twin !== undefined) return twin;
    this.byHash.set(hash, [...bucket, node]);
    this.tables[node] = table;
    this.room -= table.axes.reduce((bytes, { inputs }) => bytes + 200 + 16 * inputs.length, table.values.length);
    return node;
  }
}

/** Merges the nodes that are equal as functions of counts. */
export function mergeCounters(aig: Aig, roots: readonly Literal[], options: ArithmeticOptions): Merged {
  const counters = new Counters(aig, { ...ARITHMETIC_PARAMETERS, ...options.parameters }, options.budget);
  const images = roots.map((root) => counters.imageOf(root));
  return { aig: counters.aig, roots: images, merges: counters.merges, arithmetic: true };
}
