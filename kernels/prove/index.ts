// The proof kernel, in AssemblyScript: a SAT solver and a fraig over one graph. `src/logic/sat/kernel.ts` binds it.

import { counts } from './fraig/compare';
import { addCounterexample } from './fraig/counterexamples';
import { truncateFraig } from './fraig/merge';
import { addNode, nodes, truncateGraph } from './graph';
import { seedRandom, takeTicks, tick } from './host';
import { List } from './memory';
import { model } from './sat/model';
import { core, noteDroppedVariables, request, resetSolver } from './sat/solver';

export { compareBySat, configureFraig } from './fraig/compare';
export { admitBelow, findWitness, lookAlike, mergeNewest, resetFraig } from './fraig/merge';
export { addNode } from './graph';
export { takeTicks } from './host';
export { configureSolver, constrain, resetSolver, solve } from './sat/solver';

/** Starts again with no node. */
export function reset(seed: i32, expectedNodes: i32): void {
  nodes.reserve(expectedNodes);
  resetSolver();
  truncate(0);
  seedRandom(seed);
  takeTicks();
}

export function truncate(size: i32): void {
  truncateFraig(size);
  noteDroppedVariables(truncateGraph(size));
}

/** Makes room for the words that the next call reads, and returns their address. */
export function prepareRequest(length: i32): usize {
  request.resize(length);
  return request.data;
}

/** Adds nodes, given all their first fanins and then all their second fanins. */
export function addNodes(): void {
  const count = request.length / 2;
  for (let i = 0; i < count; i++) addNode(request[i], request[count + i]);
  tick(count);
}

/** Asks the solver to try first, for every node, its value on the requested pattern. */
export function setPhases(): void {
  nodes[0].phase = 0;
  for (let index = 1; index < nodes.length; index++) {
    const node = nodes[index];
    if (node.fanin0 < 0) node.phase = request[node.fanin1] & 1;
    else node.phase = (nodes[node.fanin0 >> 1].phase ^ node.fanin0) & (nodes[node.fanin1 >> 1].phase ^ node.fanin1) & 1;
  }
  tick(nodes.length / 2);
}

/** Gives the fraig a pattern on which the requested literals of inputs are true. */
export function addPattern(): void {
  addCounterexample(request, 0);
}

// Each list is its items' address, and then their number.
export function modelList(): List<i32> {
  return model;
}

export function coreList(): List<i32> {
  return core;
}

export function countList(): List<i32> {
  return counts;
}
