// Questions about a diagram that make no nodes.
import { type Aig, FALSE, type Literal, TRUE } from '../aig.js';
import type { Bdd } from './bdd.js';
import type { Edge } from './node-store.js';

/** The variables on which any of these functions depends, ascending. */
export function bddSupport(bdd: Bdd, roots: readonly Edge[]): number[] {
  const variables = new Set<number>();
  for (const node of bdd.reachable(roots)) variables.add(bdd.top(2 * node));
  return [...variables].sort((a, b) => a - b);
}

/** The value, 0 or 1, on a pattern that has a 0 or 1 for each variable. */
export function bddValue(bdd: Bdd, f: Edge, pattern: ArrayLike<number>): number {
  let at = f;
  while (at > TRUE) at = pattern[bdd.top(at)] ? bdd.high(at) : bdd.low(at);
  return at;
}

/** A pattern on which the function is true, with 0 wherever it can be; undefined for the constant false. */
export function satisfyingPattern(bdd: Bdd, f: Edge): Uint8Array | undefined {
  if (f === FALSE) return undefined;
  const pattern = new Uint8Array(bdd.variables);
  for (let at = f; at !== TRUE; at = bdd.branch(at, bdd.top(at), pattern[bdd.top(at)])) {
    if (bdd.low(at) === FALSE) pattern[bdd.top(at)] = 1;
  }
  return pattern;
}

/** The nodes under some edges, children before parents. */
export function bottomUp(bdd: Bdd, roots: readonly Edge[]): Int32Array {
  const nodes = bdd.reachable(roots);
  const next = new Int32Array(bdd.variables + 1);
  for (let i = 0; i < nodes.length; i++) next[bdd.variables - bdd.level(2 * nodes[i])]++;
  for (let height = 1; height <= bdd.variables; height++) next[height] += next[height - 1];
  const sorted = new Int32Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) sorted[next[bdd.variables - 1 - bdd.level(2 * nodes[i])]++] = nodes[i];
  return sorted;
}

/** Builds these functions in a graph, a multiplexer for each node, with `inputs[v]` standing for variable v. */
export function bddToAig(bdd: Bdd, roots: readonly Edge[], aig: Aig, inputs: ArrayLike<Literal>): Literal[] {
  const built = new Map<number, Literal>();
  const literalOf = (f: Edge): Literal => (built.get(f >> 1) ?? FALSE) ^ (f & 1);
  for (const node of bottomUp(bdd, roots)) {
    built.set(node, aig.mux(inputs[bdd.top(2 * node)], literalOf(bdd.high(2 * node)), literalOf(bdd.low(2 * node))));
  }
  return roots.map(literalOf);
}
