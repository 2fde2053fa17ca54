import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import type { Aig } from '../aig.js';
import { Signatures } from './signatures.js';

const LEAST_XORS = 300;
/** A datapath has an XOR for every so many nodes, or more. */
const NODES_PER_XOR = 40;
const MOST_TWINNED = 0.3;
const SURVEY_WORDS = 2;

/**
 * A quick guess that a miter compares datapaths that are built differently, on which a fraig would work in vain: it has
 * many XORs, and simulation finds few of them equal to another.
 */
export function looksLikeUnlikeDatapaths(aig: Aig, budget: Budget): boolean {
  const { fanin0, fanin1 } = aig;
  const xors: number[] = [];
  for (let node = 1; node < aig.size; node++) {
    const a = fanin0[node] >> 1;
    const b = fanin1[node] >> 1;
    if (a < 0 || !(fanin0[node] & fanin1[node] & 1) || fanin0[a] < 0) continue;
    if (fanin0[a] === (fanin0[b] ^ 1) && fanin1[a] === (fanin1[b] ^ 1)) xors.push(node);
  }
  budget.charge(aig.size / 100);
  if (xors.length < Math.max(LEAST_XORS, aig.size / NODES_PER_XOR)) return false;
  const signatures = new Signatures(aig, SURVEY_WORDS, new Random(), budget);
  const distinct = new Set(xors.map((node) => signatures.hash(node))).size;
  return 2 * (xors.length - distinct) < MOST_TWINNED * xors.length;
}
