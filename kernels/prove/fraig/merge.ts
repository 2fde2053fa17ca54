// Admits nodes to the fraig one by one, and merges each with an earlier node that is proved equal to it.
import { nodes } from '../graph';
import { tick } from '../host';
import { List } from '../memory';
import { model } from '../sat/model';
import { request, SATISFIABLE, solve, UNSATISFIABLE } from '../sat/solver';
import { enterRow, firstRow, nextRow, rebuildClasses, truncateClasses } from './classes';
import { addCounterexample, addInputNode, resetCounterexamples } from './counterexamples';
import { provedOverCut } from './cut-proof';
import {
  addSignature,
  agreeOnClosedBlocks,
  openValues,
  owners,
  resetSignatures,
  shareRow,
  signatures,
  truncateSignatures,
} from './signatures';

/** The fields of `FraigParameters`, which describes them. */
@unmanaged
class Parameters {
  conflicts: i32;
  maxWindow: i32;
  cutLeaves: i32;
  candidates: i32;
  neighbours: i32;
}

// The places in `counts`.
const BY_CUT = 0;
const BY_SAT = 1;
const REFUTED = 2;
const UNDECIDED = 3;

const parameters = new Parameters();
/** How many candidate pairs have ended in each way. */
export const counts = new List<i32>();
const candidates = new List<i32>();

export function resetFraig(randomBlocks: i32, megabytes: i32, expectedNodes: i32): void {
  resetSignatures(randomBlocks, megabytes, expectedNodes);
  resetCounterexamples();
  rebuildClasses(0);
  counts.length = 0;
  for (let i = 0; i <= UNDECIDED; i++) counts.push(0);
}

export function configureFraig(conflicts: i32, maxWindow: i32, cutLeaves: i32, tried: i32, neighbours: i32): void {
  parameters.conflicts = conflicts;
  parameters.maxWindow = maxWindow;
  parameters.cutLeaves = cutLeaves;
  parameters.candidates = tried;
  parameters.neighbours = neighbours;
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

/** Compares two literals by SAT, and records the counterexample, which is left in `model`, if there is one. */
export function compareBySat(a: i32, b: i32, conflicts: i32, maxWindow: i32): i32 {
  let status = solveBoth(a, b ^ 1, conflicts, maxWindow);
  if (status === UNSATISFIABLE) status = solveBoth(a ^ 1, b, conflicts, maxWindow);
  if (status === SATISFIABLE) addCounterexample(model, parameters.neighbours);
  counts[status === UNSATISFIABLE ? BY_SAT : status === SATISFIABLE ? REFUTED : UNDECIDED] += 1;
  return status;
}

function solveBoth(a: i32, b: i32, conflicts: i32, maxWindow: i32): i32 {
  if (a === 0 || b === 0) return UNSATISFIABLE;
  request.length = 0;
  request.push(a);
  request.push(b);
  return solve(conflicts, maxWindow, false);
}

function findEqual(node: i32): i32 {
  // Each counterexample takes at least one candidate away; the bound guards against a block being replaced meanwhile.
  for (let refuted = 0; refuted < 4 * parameters.candidates; refuted++) {
    gatherCandidates(node);
    for (let i = 0; i < candidates.length && parameters.cutLeaves > 0; i++) {
      if (!provedOverCut(node, candidates[i], parameters.cutLeaves)) continue;
      counts[BY_CUT] += 1;
      return candidates[i];
    }
    if (candidates.length === 0 || parameters.maxWindow === 0) break;
    const status = compareBySat(2 * node, candidates[0], parameters.conflicts, parameters.maxWindow);
    if (status === UNSATISFIABLE) return candidates[0];
    if (status !== SATISFIABLE) break;
  }
  return -1;
}

/** The literals that simulation cannot tell from the node: a constant first, then the newest. */
function gatherCandidates(node: i32): void {
  candidates.length = 0;
  offer(node, 0);
  for (let row = firstRow(node); row > 0 && candidates.length < parameters.candidates; row = nextRow(row)) {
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
