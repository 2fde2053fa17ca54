import { type Aig, FALSE, type Literal, TRUE } from '../../logic/aig.js';
import { firstAnd, imageOf, type System } from '../system.js';

/** That a node equals the first of its class, in the last cycle of an unrolling. */
export interface Candidate {
  readonly node: number;
  /** The entry of `Classes.equal` that it stands for. */
  readonly equal: Literal;
  /** The two sides, in the unrolled graph. */
  readonly left: Literal;
  readonly right: Literal;
}

export interface Speculation {
  /** The literal of each state variable in the first cycle: a constant, or that of an input of the graph. */
  readonly start: readonly Literal[];
  /** True where all the candidates hold in every cycle before the last. */
  readonly assumed: Literal;
  /** Those of the last cycle whose sides are not one literal already. */
  readonly candidates: readonly Candidate[];
  /** The image of each node in the cycle before the last. */
  readonly previous: Int32Array;
}

export interface Unrolling {
  /** The cycles before the last. */
  readonly cycles: number;
  /** Whether the first cycle has the initial state, or any state. */
  readonly fromInitial: boolean;
  /** Only the state has candidates, so the last cycle needs no logic. */
  readonly stateOnly: boolean;
}

/**
 * Speculative reduction (Mony, Baumgartner, Paruthi and Kanzelman, "Exploiting Suspected Redundancy without Proving It"):
 * unrolls a system with the readers of each node moved to the first of its class. The inputs of `frames` stand for the
 * first state, and then for each cycle's inputs.
 */
export function speculate(system: System, equal: Int32Array, frames: Aig, unrolling: Unrolling): Speculation {
  const { aig, inputCount, state } = system;
  const { cycles, fromInitial, stateOnly } = unrolling;
  const [firstState, ands] = [1 + inputCount, firstAnd(system)];
  const assumptions: Literal[] = [];
  const candidates: Candidate[] = [];
  let start: Literal[] = [];
  let [images, previous] = [new Int32Array(aig.size), new Int32Array(aig.size)];
  for (let cycle = 0; cycle <= cycles; cycle++) {
    [images, previous] = [previous, images];
    images.set(frames.inputs.slice(state.length + cycle * inputCount, state.length + (cycle + 1) * inputCount), 1);
    const end = cycle === cycles && stateOnly ? ands : aig.size;
    for (let node = firstState; node < end; node++) {
      const free = node < ands && cycle === 0 && !fromInitial;
      let left = FALSE;
      if (node >= ands) left = frames.and(imageOf(images, aig.fanin0[node]), imageOf(images, aig.fanin1[node]));
      else if (cycle > 0) left = imageOf(previous, state[node - firstState].next);
      else left = free ? frames.inputs[node - firstState] : state[node - firstState].initial;
      const right = equal[node] === 2 * node ? left : imageOf(images, equal[node]);
      images[node] = right;
      if (left === right || free) continue;
      if (cycle === cycles) candidates.push({ node, equal: equal[node], left, right });
      else if (!fromInitial) assumptions.push(frames.xor(left, right) ^ 1);
    }
    if (cycle === 0) start = Array.from(images.subarray(firstState, ands));
  }
  return { start, assumed: assumptions.length > 0 ? frames.andAll(assumptions) : TRUE, candidates, previous };
}
