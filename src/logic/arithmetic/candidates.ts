// Chooses the pairs of literals in a miter that are worth comparing as the top bits of words.
import { Aig, FALSE, type Literal } from '../aig.js';
import { type AdderGraph, SUM } from './adder-graph.js';
import type { Signatures } from './signatures.js';

/** Two literals that simulation cannot tell apart. `second` may be a constant. */
export interface Candidate {
  readonly first: Literal;
  readonly second: Literal;
  /** The most other candidates on a path below it. */
  readonly layer: number;
  /** The most adders on a path below it, and a half more for a sum, which lies above its carry in. */
  readonly depth: number;
}

/** A node hides the nodes that agree with it among its fanins, down to this depth. They are its near misses. */
const SHADOW_DEPTH = 3;
/** So many of the nodes under a root that seem constant are looked at. */
const CONSTANTS_PER_ROOT = 4;
const LEAST_DEPTH = 2;

/** For each node, the most sums with a carry on a path from an input, by the definitions. */
export function adderDepths(graph: AdderGraph, cone: Int32Array): Int32Array {
  const depths = new Int32Array(graph.aig.size);
  for (const node of cone) {
    const operands = graph.operands(node);
    const isAdder = graph.kind(node) === SUM ? graph.findCarries(operands).length > 0 : graph.findSum(operands) >= 0;
    depths[node] = Number(isAdder) + Math.max(...operands.map((operand) => depths[operand >> 1]));
  }
  return depths;
}

/** The two sides of each root that is an XOR of signals which agree and are seen to change. The first is upright. */
export function rootSides(graph: AdderGraph, signatures: Signatures): [Literal, Literal][] {
  return graph.roots.flatMap((root) =>
    graph.xorPairs(root >> 1).flatMap(([a, b]) => {
      const second = signatures.hash(a) === 0 ? undefined : [2 * a, 2 * a + 1].find((x) => signatures.agree(x, 2 * b));
      return second === undefined ? [] : [[2 * b, second] as [Literal, Literal]];
    }),
  );
}

/**
 * The pairs that hashing would not merge even if all those below them were merged: where two circuits compute the same
 * thing by different means. Lower layers come first, and within a layer the deepest, which is the likeliest top bit.
 */
export function findCandidates(graph: AdderGraph, signatures: Signatures, roots: readonly Literal[]): Candidate[] {
  const { aig, originals } = graph;
  const cone = graph.cone(roots);
  const depths = adderDepths(graph, cone);
  const classes = new Int32Array(originals).map((_, node) => signatures.representative(2 * node));
  const eligible = new Uint8Array(originals);
  for (const node of cone) if (node < originals && classes[node] > 1) eligible[node] = 1;
  hideNearMisses(aig, classes, eligible);

  const candidates: Candidate[] = [];
  const layers = new Int32Array(originals);
  const propose = (first: Literal, second: Literal): void => {
    const [a, b] = [first >> 1, second >> 1];
    const [layer, depth] = [Math.max(layers[a], layers[b]), Math.max(depths[a], depths[b])];
    if (depth < LEAST_DEPTH) return;
    candidates.push({ first, second, layer, depth: depth + (graph.kind(a) === SUM ? 0.5 : 0) });
    layers[a] = layer + 1;
  };
  const merged = new Aig(originals);
  const images = new Int32Array(originals);
  const imageOf = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
  // For each class, the literal of its first eligible member that agrees with the class's first node.
  const leaders = new Int32Array(originals);
  const sides = new Map(rootSides(graph, signatures).map(([first, second]) => [first >> 1, second]));
  for (const [node, side] of sides) eligible[node] = eligible[side >> 1] = 1;
  for (let node = 1; node < originals; node++) {
    const [a, b] = [aig.fanin0[node], aig.fanin1[node]];
    images[node] = a < 0 ? merged.addInput() : merged.and(imageOf(a), imageOf(b));
    if (a >= 0) layers[node] = Math.max(layers[a >> 1], layers[b >> 1]);
    if (!eligible[node]) continue;
    const phase = classes[node] & 1;
    leaders[classes[node] >> 1] ||= 2 * node + phase;
    const twin = leaders[classes[node] >> 1] ^ phase;
    // Near misses can share a class, such as the top two bits of a signed product; a root knows its own two sides.
    if (imageOf(twin) !== images[node]) propose(2 * node, sides.get(node) ?? twin);
    images[node] = imageOf(twin);
  }
  for (const root of roots) for (const [first, second] of rarelyTrue(graph, classes, root)) propose(first, second);
  return candidates.sort((x, y) => x.layer - y.layer || y.depth - x.depth);
}

function hideNearMisses(aig: Aig, classes: Int32Array, eligible: Uint8Array): void {
  const hide = (node: number, leader: number, depth: number): void => {
    if (!aig.isAnd(node) || depth === 0) return;
    for (const fanin of [aig.fanin0[node] >> 1, aig.fanin1[node] >> 1]) {
      if (classes[fanin] >> 1 === leader) eligible[fanin] = 0;
      hide(fanin, leader, depth - 1);
    }
  };
  for (let node = 1; node < classes.length; node++) {
    const leader = classes[node] >> 1;
    if (leader !== node && eligible[node]) hide(node, leader, SHADOW_DEPTH);
  }
}

/** Simulation says nothing about nodes that it never saw change, so these are paired by their place under a root. */
function rarelyTrue(graph: AdderGraph, classes: Int32Array, root: Literal): [Literal, Literal][] {
  const pairs: [Literal, Literal][] = [];
  const queue = [root >> 1];
  for (const node of queue) {
    if (classes[node] > 1 || !graph.aig.isAnd(node) || pairs.length >= CONSTANTS_PER_ROOT) continue;
    const [sides] = graph.xorPairs(node);
    const [a, b] = (sides ?? [0, 0]).map((side) => 2 * side + (classes[side] & 1));
    if (sides && classes[b >> 1] < 2) pairs.push([b, a]);
    // The XOR of two signals that agree is a miter's root far more often than it is a constant top bit.
    if (!sides || graph.roots.length <= CONSTANTS_PER_ROOT) pairs.push([2 * node + classes[node], FALSE]);
    queue.push(...(sides ?? graph.operands(node).map((operand) => operand >> 1)));
  }
  return pairs;
}
