import { IntList } from '../../base/int-list.js';
import { FALSE, TRUE } from '../../logic/aig.js';

/** Twice the number of an instruction, plus one for the inverse of its result. 0 and 1 are the constants. */
export type Value = number;

/** What an instruction does with the rows `a` and `b` that earlier ones computed, and with the row at its address. */
export const Instruction = {
  Zero: 0,
  Load: 1,
  And: 2,
  AndNot: 3,
  Or: 4,
  Xor: 5,
  Not: 6,
  /** `a` one lane later. The first lane comes from the last lane at the address. */
  Delay: 7,
  /** Solves r = a xor (r one lane earlier and not b) in all lanes, starting from the last lane at the address. */
  Scan: 8,
  Store: 9,
  /** Stores `a`, and makes its loop run again if that changed the row. */
  Feed: 10,
} as const;
export type Instruction = (typeof Instruction)[keyof typeof Instruction];

const SEVERAL_OPERATIONS: Readonly<Record<number, number>> = {
  [Instruction.Delay]: 5,
  [Instruction.Scan]: 40,
  [Instruction.Feed]: 4,
};

/** About how many machine operations an instruction takes. */
export function costOf(kind: number): number {
  return SEVERAL_OPERATIONS[kind] ?? 1;
}

/** The instructions up to `end`, after those of the region before. */
export interface Region {
  readonly end: number;
  /** They repeat until no Feed changes anything. */
  readonly loops: boolean;
  /** A memory port that is read after them. */
  readonly read?: number;
}

/** The truth tables of two variables, as four bits. */
const FIRST = 0b1010;
const SECOND = 0b1100;

/**
 * Straight-line code on rows, simplified as it is built. An inversion is never computed: it travels in the value, and
 * selects AND, AND-NOT or OR where it is used. Equal instructions are shared.
 */
export class Program {
  readonly kind: IntList = new IntList();
  readonly a: IntList = new IntList();
  readonly b: IntList = new IntList();
  readonly address: IntList = new IntList();
  readonly regions: Region[] = [];
  /** The address of a word to which each round of a loop adds its cost. */
  effort = 0;
  private table: Int32Array = new Int32Array(1024);

  constructor() {
    this.append(Instruction.Zero, 0, 0, 0);
  }

  get size(): number {
    return this.kind.length;
  }

  load(address: number): Value {
    return this.append(Instruction.Load, 0, 0, address);
  }

  /** An instruction that uses a row of memory. */
  access(kind: Instruction, address: number, a: Value, b: Value = FALSE): Value {
    return this.append(kind, this.computed(a), this.computed(b), address);
  }

  and(x: Value, y: Value): Value {
    if (x === TRUE || x === y) return y;
    if (y === TRUE) return x;
    if (x === FALSE || y === FALSE || x === (y ^ 1)) return FALSE;
    return this.overTwoLeaves(x, y) ?? this.plainAnd(x, y);
  }

  xor(x: Value, y: Value): Value {
    const inverted = (x ^ y) & 1;
    if (x >> 1 === y >> 1) return inverted;
    if (x <= TRUE || y <= TRUE) return x ^ y;
    return this.shared(Instruction.Xor, Math.min(x, y) >> 1, Math.max(x, y) >> 1) ^ inverted;
  }

  endRegion(region: Omit<Region, 'end'>): void {
    this.regions.push({ end: this.size, ...region });
  }

  private plainAnd(x: Value, y: Value): Value {
    if ((x ^ y) & 1) return this.shared(Instruction.AndNot, (x & 1 ? y : x) >> 1, (x & 1 ? x : y) >> 1);
    return this.shared(x & 1 ? Instruction.Or : Instruction.And, Math.min(x, y) >> 1, Math.max(x, y) >> 1) ^ (x & 1);
  }

  /**
   * Where the later operand is a gate, and the other is a function of that gate's operands, their AND is one gate on
   * those operands. This finds the XORs that netlists spell in NANDs or NORs, and much else that is redundant.
   */
  private overTwoLeaves(x: Value, y: Value): Value | undefined {
    const later = Math.max(x, y) >> 1;
    if (!this.isGate(later)) return undefined;
    const [p, q] = [this.a.data[later], this.b.data[later]];
    const [first, second] = [this.tableOver(x, p, q), this.tableOver(y, p, q)];
    return first < 0 || second < 0 ? undefined : this.fromTable(first & second, 2 * p, 2 * q);
  }

  private isGate(index: number): boolean {
    return this.kind.data[index] >= Instruction.And && this.kind.data[index] <= Instruction.Xor;
  }

  /** The truth table of a value over the instructions `p` and `q`, or -1 unless it is one of them or a gate on both. */
  private tableOver(value: Value, p: number, q: number): number {
    const index = value >> 1;
    const inversion = value & 1 ? 0b1111 : 0;
    if (index === p || index === q) return (index === p ? FIRST : SECOND) ^ inversion;
    const [a, b] = [this.a.data[index], this.b.data[index]];
    if (!this.isGate(index) || !((a === p && b === q) || (a === q && b === p))) return -1;
    const kind = this.kind.data[index];
    if (kind === Instruction.AndNot) return (a === p ? FIRST & ~SECOND : SECOND & ~FIRST) ^ inversion;
    if (kind === Instruction.And) return (FIRST & SECOND) ^ inversion;
    return (kind === Instruction.Or ? FIRST | SECOND : FIRST ^ SECOND) ^ inversion;
  }

  private fromTable(table: number, p: Value, q: Value): Value {
    if (table & 1) return this.fromTable(table ^ 0b1111, p, q) ^ 1;
    if (table === 0) return FALSE;
    if (table === FIRST || table === SECOND) return table === FIRST ? p : q;
    if (table === (FIRST ^ SECOND)) return this.xor(p, q);
    if (table === (FIRST | SECOND)) return this.plainAnd(p ^ 1, q ^ 1) ^ 1;
    return this.plainAnd(table & FIRST ? p : p ^ 1, table & SECOND ? q : q ^ 1);
  }

  /** An instruction whose result is the value itself, and not its inverse. */
  private computed(value: Value): number {
    return (value & 1 ? this.shared(Instruction.Not, value >> 1, 0) : value) >> 1;
  }

  private shared(kind: Instruction, a: number, b: number): Value {
    if (2 * this.size > this.table.length) this.rehash();
    const slot = this.slotOf(kind, a, b);
    if (this.table[slot] === 0) this.table[slot] = this.append(kind, a, b, 0) >> 1;
    return 2 * this.table[slot];
  }

  private slotOf(kind: number, a: number, b: number): number {
    const { table } = this;
    const hash = Math.imul(8 * a + kind, 0x2545f491) + Math.imul(b, 0x1b873593);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      const index = table[slot & (table.length - 1)];
      if (index === 0 || (this.a.data[index] === a && this.b.data[index] === b && this.kind.data[index] === kind)) {
        return slot & (table.length - 1);
      }
    }
  }

  private rehash(): void {
    const old = this.table;
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(4 * this.size)));
    for (const index of old) {
      if (index !== 0) this.table[this.slotOf(this.kind.data[index], this.a.data[index], this.b.data[index])] = index;
    }
  }

  private append(kind: Instruction, a: number, b: number, address: number): Value {
    this.kind.push(kind);
    this.a.push(a);
    this.b.push(b);
    this.address.push(address);
    return 2 * (this.size - 1);
  }
}
