import { Aig, FALSE, type Literal } from '../logic/aig.js';
import { copyGraph } from '../logic/cone.js';

/** One bit of a system's state. */
export interface StateVariable {
  readonly next: Literal;
  readonly initial: 0 | 1;
  /** Names the bit through every reduction of the system. */
  readonly id: number;
}

/** A transition system. Its graph has the constant, then the inputs, then the state, and then the ANDs. */
export interface System {
  readonly aig: Aig;
  readonly inputCount: number;
  readonly state: readonly StateVariable[];
  /** Each of these is to be proved false in every reachable state, on every input. */
  readonly bad: readonly Literal[];
}

/** For each cycle from the initial state, a 0 or 1 for each input. */
export type Trace = readonly Uint8Array[];

export const WORK_PER_COPIED_NODE = 0.1;

export function stateNode({ inputCount }: System, index: number): number {
  return 1 + inputCount + index;
}

export function firstAnd({ inputCount, state }: System): number {
  return 1 + inputCount + state.length;
}

/** A literal's entry in a table that holds a literal for each node. */
export function imageOf(images: Int32Array, literal: Literal): Literal {
  return images[literal >> 1] ^ (literal & 1);
}

/** Builds a whole graph in `target`, on these literals for its inputs, and returns the image of each node. */
export function copyAll(source: Aig, target: Aig, inputs: ArrayLike<Literal>): Int32Array {
  const { fanin0, fanin1, size } = source;
  const images = new Int32Array(size);
  for (let node = 1; node < size; node++) {
    images[node] =
      fanin0[node] < 0
        ? inputs[fanin1[node]]
        : target.and(imageOf(images, fanin0[node]), imageOf(images, fanin1[node]));
  }
  return images;
}

/** The system with all its state, and only the ANDs that it reads. */
export function compact(system: System): System {
  const { aig, roots } = copyGraph(system.aig, [...system.state.map(({ next }) => next), ...system.bad]);
  const state = system.state.map((variable, i) => ({ ...variable, next: roots[i] }));
  return { ...system, aig, state, bad: roots.slice(state.length) };
}

/** Marks the nodes that the bad literals depend on, in any number of cycles. */
function coneOfInfluence(system: System, equal: Int32Array | undefined): Uint8Array {
  const { aig, state, inputCount } = system;
  const needed = new Uint8Array(aig.size);
  const stack = [...system.bad];
  for (let literal = stack.pop(); literal !== undefined; literal = stack.pop()) {
    const node = literal >> 1;
    if (needed[node]) continue;
    needed[node] = 1;
    if (equal && equal[node] !== 2 * node) stack.push(equal[node]);
    else if (aig.isAnd(node)) stack.push(aig.fanin0[node], aig.fanin1[node]);
    else if (node > inputCount) stack.push(state[node - 1 - inputCount].next);
  }
  return needed;
}

/**
 * The system cut down to the cone of influence of its bad literals, with all its inputs. `equal` gives each node its own
 * literal, or an earlier one to put in its place.
 */
export function reduce(system: System, equal?: Int32Array): System {
  const { aig: source, inputCount } = system;
  const needed = coneOfInfluence(system, equal).fill(1, 0, 1 + inputCount);
  const aig = new Aig(source.size);
  const images = new Int32Array(source.size).fill(FALSE);
  const kept: StateVariable[] = [];
  for (let node = 1; node < source.size; node++) {
    if (!needed[node]) continue;
    if (equal && equal[node] !== 2 * node) images[node] = imageOf(images, equal[node]);
    else if (source.isAnd(node)) {
      images[node] = aig.and(imageOf(images, source.fanin0[node]), imageOf(images, source.fanin1[node]));
    } else {
      images[node] = aig.addInput();
      if (node > inputCount) kept.push(system.state[node - 1 - inputCount]);
    }
  }
  const state = kept.map((variable) => ({ ...variable, next: imageOf(images, variable.next) }));
  const reduced = { aig, inputCount, state, bad: system.bad.map((literal) => imageOf(images, literal)) };
  // Merging turns logic into constants, which leaves more outside the cone.
  return equal ? reduce(reduced) : reduced;
}
