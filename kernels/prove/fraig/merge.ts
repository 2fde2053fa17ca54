// Admits nodes to the fraig one by one, and merges each with an earlier node that is proved equal to it.
import { nodes } from '../graph';
import { tick } from '../host';
import { List } from '../memory';
import { model } from '../sat/model';
import { SATISFIABLE, UNSATISFIABLE } from '../sat/solver';
import { enterRow, firstRow, nextRow, rebuildClasses, truncateClasses } from './classes';
import {
  compareWithPatience,
  DOUBTFUL,
  effort,
  hasPatience,
  LIKELY,
  LOCAL,
  provedByCut,
  resetAccount,
} from './compare';
import { addInputNode, inputNodes, resetCounterexamples } from './counterexamples';
import { isNearby, nearby, walkBelow, walkBeside } from './nearby';
import {
  addSignature,
  agreeOnClosedBlocks,
  blockCount,
  firstLane,
  mask,
  openValues,
  owners,
  resetSignatures,
  shareRow,
  signatures,
  truncateSignatures,
  vectorOf,
} from './signatures';

const candidates = new List<i32>();

export function resetFraig(randomBlocks: i32, megabytes: i32, expectedNodes: i32): void {
  resetSignatures(randomBlocks, megabytes, expectedNodes);
  resetCounterexamples();
  rebuildClasses(0);
  resetAccount();
}

export function truncateFraig(size: i32): void {
  truncateClasses(size);
  truncateSignatures(size);
}

/** Admits the nodes below this one as they are. */
export function admitBelow(size: i32): void {
  while (signatures.length < size) {
    const index = signatures.length;
    if (index > 0 && nodes[index].fanin0 < 0) addInputNode(index);
    addSignature();
    enterRow();
  }
}

/** Admits the newest node of the graph, an AND. Returns the earlier literal that it is proved to equal, or its own. */
export function mergeNewest(): i32 {
  const node = nodes.length - 1;
  admitBelow(node);
  addSignature();
  const equal = findEqual(node);
  if (equal < 0) {
    enterRow();
    return 2 * node;
  }
  shareRow(equal >> 1);
  return equal;
}

/** Whether no pattern simulated so far tells these two literals apart. */
export function lookAlike(a: i32, b: i32): bool {
  const first = owners[signatures[a >> 1].row];
  const second = owners[signatures[b >> 1].row];
  const samePhase = ((signatures[a >> 1].inverted ^ signatures[b >> 1].inverted ^ a ^ b) & 1) === 0;
  return samePhase && agreeOnClosedBlocks(first, second) && agreeOnOpenBlock(first, second);
}

/** Leaves in `model` a simulated pattern on which a literal is true. Returns false if there is none. */
export function findWitness(literal: i32): bool {
  const node = literal >> 1;
  const inversion = mask(signatures[node].inverted ^ literal);
  for (let k = 0; k <= blockCount(); k++) {
    const ones = v128.xor(valuesIn(node, k), inversion);
    if (!v128.any_true(ones)) continue;
    const lane = firstLane(ones);
    model.length = 0;
    for (let i = 0; i < inputNodes.length; i++) {
      const input = inputNodes[i];
      model.push(2 * input + (<i32>!v128.any_true(v128.and(valuesIn(input, k), lane)) ^ signatures[input].inverted));
    }
    return true;
  }
  return false;
}

/** As in the node's row, where the open block comes after the closed ones. */
function valuesIn(node: i32, block: i32): v128 {
  return block < blockCount() ? vectorOf(node, block) : openValues(node);
}

function findEqual(node: i32): i32 {
  // Each counterexample takes at least one candidate away; the bound guards against a block being replaced meanwhile.
  for (let refuted = 0; refuted < 4 * effort.candidates; refuted++) {
    gatherClass(node);
    if (candidates.length === 0) break;
    const first = candidates[0];
    const crowded = first <= 1 || candidates.length > 1;
    if (!crowded && provedByCut(node, first)) return first;
    walkBelow(node);
    // Simulation is most often wrong about a crowded class, and about a node that rarely differs from one under it.
    const likely = !crowded && !isNearby(first >> 1);
    if (crowded && refuted === 0) {
      const near = findEqualInCrowd(node);
      if (near >= 0) return near;
      if (!lookAlike(2 * node, first)) continue;
    }
    if (effort.maxWindow === 0) break;
    const status = compareWithPatience(2 * node, first, likely ? LIKELY : DOUBTFUL);
    if (status === UNSATISFIABLE) return first;
    if (status !== SATISFIABLE) break;
  }
  return -1;
}

/** Tries local proofs on the members of the class that lie beside the node, and then on its first members. */
function findEqualInCrowd(node: i32): i32 {
  const listed = candidates.length;
  const below = nearby.length;
  walkBeside();
  for (let i = below; i < nearby.length && candidates.length < listed + effort.candidates; i++) {
    if (owners[signatures[nearby[i]].row] === nearby[i]) offer(node, nearby[i]);
  }
  const count = candidates.length;
  for (let i = 0; i < count; i++) {
    const candidate = candidates[(listed + i) % count];
    if (provedByCut(node, candidate)) return candidate;
  }
  for (let i = 0; i < count && effort.maxWindow > 0; i++) {
    const at = (listed + i) % count;
    // The first of all gets a full query afterwards.
    if (at === 0 || (i > 0 && !hasPatience(LOCAL)) || !lookAlike(2 * node, candidates[at])) continue;
    if (compareWithPatience(2 * node, candidates[at], LOCAL) === UNSATISFIABLE) return candidates[at];
  }
  return -1;
}

/** The first literals that simulation cannot tell from the node: a constant, then the newest. */
function gatherClass(node: i32): void {
  candidates.length = 0;
  offer(node, 0);
  for (let row = firstRow(node); row > 0 && candidates.length < effort.candidates; row = nextRow(row)) {
    offer(node, owners[row]);
  }
}

function offer(node: i32, other: i32): void {
  tick(1);
  if (signatures[node].hash !== signatures[other].hash) return;
  if (!agreeOnOpenBlock(node, other) || !agreeOnClosedBlocks(node, other)) return;
  candidates.push(2 * other + (signatures[node].inverted ^ signatures[other].inverted));
}

function agreeOnOpenBlock(a: i32, b: i32): bool {
  return !v128.any_true(v128.xor(openValues(a), openValues(b)));
}
