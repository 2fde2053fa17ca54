// The polynomial of a sum or a carry over its operands.
import type { Literal } from '../aig.js';
import { type Adder, type AdderGraph, CARRY, type Operands } from './adder-graph.js';
import type { Term } from './polynomial.js';

const VARIABLE_TABLES: readonly number[] = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const NARROW_GATES = 24;

/** `factor` times the product of some literals. A variable is a node; an inverted one is 1 minus it. */
export function productTerms(factor: bigint, literals: readonly Literal[]): Term[] {
  let terms: Term[] = [{ coefficient: factor, variables: [] }];
  for (const literal of literals.toSorted((a, b) => a - b)) {
    const inverted = literal & 1;
    const times = (literal < 2 ? [] : terms).map(({ coefficient, variables }) => ({
      coefficient: inverted ? -coefficient : coefficient,
      variables: [...variables, literal >> 1],
    }));
    terms = inverted ? [...terms, ...times] : times;
  }
  return terms;
}

export function sumTerms(factor: bigint, literals: readonly Literal[]): Term[] {
  return literals.flatMap((literal) => productTerms(factor, [literal]));
}

/** The XOR of some operands is their sum less twice their carry, in the phases in which `adder` has them. */
export function xorTerms(operands: Operands, adder: Adder): Term[] {
  const inverted = [...operands, ...adder.operands].reduce((parity, literal) => parity ^ literal, 0) & 1;
  const sign = inverted ? -1n : 1n;
  return [...sumTerms(sign, adder.operands), ...productTerms(-2n * sign, [adder.carry]), ...sumTerms(1n, [inverted])];
}

/**
 * The polynomial of a node over a cut of up to five leaves. The cut moves below every node for which `absorb` holds,
 * given the number of its uses above the cut. Terms that cancel within that cone are then never made.
 */
export function coneTerms(graph: AdderGraph, root: number, absorb: (node: number, uses: number) => boolean): Term[] {
  const uses = new Map<number, number>();
  const inner: number[] = [];
  const open = (node: number): void => {
    uses.delete(node);
    inner.push(node);
    for (const operand of graph.operands(node))
      if (operand > 1) uses.set(operand >> 1, (uses.get(operand >> 1) ?? 0) + 1);
  };
  const fits = (node: number): boolean =>
    uses.size - 1 + graph.operands(node).filter((x) => x > 1 && !uses.has(x >> 1)).length <= VARIABLE_TABLES.length;
  for (let next: number | undefined = root; next !== undefined; ) {
    open(next);
    next = [...uses].find(([node, count]) => node !== root && fits(node) && absorb(node, count))?.[0];
  }
  const { leaves, tables } = tablesOver(graph, [root], [...uses.keys()], inner.reverse());
  return tableTerms(tables[0], leaves);
}

/** The truth tables of some nodes over at most five leaves, which ascend. */
export interface Tables {
  readonly leaves: readonly number[];
  readonly tables: readonly number[];
}

/** The tables of some nodes over the leaves under them, if those are few enough, and the gates too. */
export function narrowTables(
  graph: AdderGraph,
  roots: readonly number[],
  isLeaf: (node: number) => boolean,
): Tables | undefined {
  const leaves = new Set<number>();
  const inner = new Set<number>();
  let visits = 0;
  const visit = (node: number): boolean => {
    if (node === 0 || inner.has(node)) return true;
    if (isLeaf(node)) return leaves.add(node).size <= VARIABLE_TABLES.length;
    const fits = visits++ < NARROW_GATES && graph.operands(node).every((operand) => visit(operand >> 1));
    inner.add(node);
    return fits;
  };
  return roots.every(visit) ? tablesOver(graph, roots, [...leaves], [...inner]) : undefined;
}

/** Each of the `inner` nodes is defined by leaves and by those before it. */
function tablesOver(graph: AdderGraph, roots: readonly number[], leaves: number[], inner: readonly number[]): Tables {
  leaves.sort((a, b) => a - b);
  const tables = new Map(leaves.map((leaf, i) => [leaf, VARIABLE_TABLES[i]]));
  for (const node of inner) {
    const [a, b, c] = graph.operands(node).map((x) => (tables.get(x >> 1) ?? 0) ^ -(x & 1));
    tables.set(node, graph.kind(node) === CARRY ? (a & b) | ((a | b) & c) : a ^ b ^ c);
  }
  return { leaves, tables: roots.map((root) => tables.get(root) ?? 0) };
}

/** The Möbius transform of a truth table. */
export function tableTerms(table: number, leaves: readonly number[]): Term[] {
  const values = Array.from({ length: 1 << leaves.length }, (_, row) => (table >>> row) & 1);
  for (let bit = 1; bit < values.length; bit *= 2) {
    for (let row = 0; row < values.length; row++) if (row & bit) values[row] -= values[row ^ bit];
  }
  return values.flatMap((value, row) =>
    value === 0 ? [] : { coefficient: BigInt(value), variables: leaves.filter((_, i) => (row >> i) & 1) },
  );
}
