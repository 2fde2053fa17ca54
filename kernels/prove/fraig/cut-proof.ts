// Proves two nodes equal by their truth tables over a cut that both cones share. Equal tables are a proof whatever
// drives the cut; different tables show nothing, since the cut's values may not all occur.
import { nodes } from '../graph';
import { tick } from '../host';
import { List, Records, Span } from '../memory';
import { mask } from './signatures';

const FIRST = 1;
const SECOND = 2;
const BOTH = 3;
/** A vector holds the table of this many variables. */
const VECTOR_VARIABLES = 7;
/** While it is sought, the cut may have this many more leaves than a table may. */
const SPARE_LEAVES = 10;
const MAX_INNER_NODES = 120;
const MAX_TABLES = 3;

@unmanaged
class Visit {
  stamp: i32;
  /** Which of the two cones have reached it. */
  sides: i32;
  /** Where its table starts. */
  table: i32;
}

const visits = new Records<Visit>();
const leaves = new List<i32>();
/** In descending order. */
const inner = new List<i32>();
const tables = new List<v128>();
let stamp = 0;

/** Whether node `a` is proved to equal the literal `b`, over a cut of at most so many leaves. */
export function provedOverCut(a: i32, b: i32, maxLeaves: i32): bool {
  visits.reserve(nodes.length);
  stamp++;
  leaves.length = inner.length = 0;
  reach(a, FIRST);
  if (b > 1) reach(b >> 1, SECOND);
  for (let tried = 0; tried < MAX_TABLES; tried++) {
    // A leaf that only one cone reaches is seldom part of a cut over which the two agree.
    for (let at = highestUnshared(); at >= 0; at = highestUnshared()) {
      if (inner.length >= MAX_INNER_NODES || leaves.length >= maxLeaves + SPARE_LEAVES) return false;
      if (b <= 1 && leaves.length >= min(maxLeaves, VECTOR_VARIABLES + tried)) break;
      expand(at);
    }
    for (let at = cheapestLeaf(); at >= 0 && growth(at) <= 0 && inner.length < MAX_INNER_NODES; at = cheapestLeaf())
      expand(at);
    if (leaves.length > maxLeaves) return false;
    if (tablesAgree(a, b)) return true;
    for (let i = 0; i < 2 && cheapestLeaf() >= 0; i++) expand(cheapestLeaf());
  }
  return false;
}

function reach(node: i32, sides: i32): void {
  const visit = visits[node];
  if (visit.stamp !== stamp) {
    visit.stamp = stamp;
    visit.sides = 0;
    leaves.push(node);
  }
  visit.sides |= sides;
}

function expand(at: i32): void {
  const node = leaves[at];
  leaves[at] = leaves.last();
  leaves.length--;
  let place = inner.length;
  inner.push(node);
  for (; place > 0 && inner[place - 1] < node; place--) inner[place] = inner[place - 1];
  inner[place] = node;
  reach(nodes[node].fanin0 >> 1, visits[node].sides);
  reach(nodes[node].fanin1 >> 1, visits[node].sides);
  tick(3 + leaves.length / 2);
}

function highestUnshared(): i32 {
  let best = -1;
  for (let at = 0; at < leaves.length; at++) {
    const node = leaves[at];
    if (visits[node].sides !== BOTH && nodes[node].fanin0 >= 0 && (best < 0 || node > leaves[best])) best = at;
  }
  return best;
}

/** By how many leaves the cut would grow if this one were expanded. */
function growth(at: i32): i32 {
  const node = nodes[leaves[at]];
  return <i32>(visits[node.fanin0 >> 1].stamp !== stamp) + <i32>(visits[node.fanin1 >> 1].stamp !== stamp) - 1;
}

function cheapestLeaf(): i32 {
  let best = -1;
  let least = 2;
  for (let at = 0; at < leaves.length; at++) {
    if (nodes[leaves[at]].fanin0 < 0) continue;
    const cost = growth(at);
    if (cost > least || (cost === least && leaves[at] < leaves[best])) continue;
    best = at;
    least = cost;
  }
  return best;
}

function tableOf(node: i32): Span<v128> {
  return tables.from(visits[node].table);
}

function tablesAgree(a: i32, b: i32): bool {
  const size = 1 << max(0, leaves.length - VECTOR_VARIABLES);
  tables.resize(size * (leaves.length + inner.length));
  let next = 0;
  for (let at = 0; at < leaves.length; at++, next += size) {
    visits[leaves[at]].table = next;
    for (let k = 0; k < size; k++) tables[next + k] = projection(at, k);
  }
  for (let at = inner.length - 1; at >= 0; at--, next += size) {
    const node = nodes[inner[at]];
    visits[inner[at]].table = next;
    const y = tables.from(next);
    const first = tableOf(node.fanin0 >> 1);
    const second = tableOf(node.fanin1 >> 1);
    const firstMask = mask(node.fanin0);
    const secondMask = mask(node.fanin1);
    for (let k = 0; k < size; k++) y[k] = v128.and(v128.xor(first[k], firstMask), v128.xor(second[k], secondMask));
  }
  tick(inner.length + next / 8);
  for (let k = 0; k < size; k++) {
    const wanted = b > 1 ? v128.xor(tableOf(b >> 1)[k], mask(b)) : mask(b);
    if (v128.any_true(v128.xor(tableOf(a)[k], wanted))) return false;
  }
  return true;
}

/** Vector `k` of the truth table of a variable. */
function projection(variable: i32, k: i32): v128 {
  if (variable >= VECTOR_VARIABLES) return mask(k >> (variable - VECTOR_VARIABLES));
  if (variable === 6) return i64x2(0, -1);
  // Dividing all ones by 2^w + 1 gives alternate runs of w ones and w zeros.
  return i64x2.splat(~(u64.MAX_VALUE / (((<u64>1) << (1 << variable)) + 1)));
}
