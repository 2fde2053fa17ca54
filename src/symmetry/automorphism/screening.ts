// Quick ways to refute a mapping, tried before any prover.
import { lowestBit } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { canonical } from '../../logic/bdd/modular.js';
import { evaluateWords } from '../../logic/evaluate.js';
import { WORK_PER_BDD_NODE } from './bdd-store.js';
import { probabilityOf } from './hash.js';
import type { Mapping, Ports } from './ports.js';
import type { Side } from './side.js';

/** Inputs that are declared this near to a moved one count as its neighbours. */
const NEIGHBOURHOOD = 4;
/** Half the lanes of a word are 1. */
const CORNERS = 0xffff;

/** A pattern on which the mapping fails, among the 32 that a word for each of the left circuit's inputs holds. */
export function failureAmong(left: Ports, right: Ports, mapping: Mapping, words: Int32Array): Uint8Array | undefined {
  const mapped = words.slice();
  for (let input = 0; input < words.length; input++)
    mapped[mapping[2 * input] >> 1] = words[input] ^ -(mapping[2 * input] & 1);
  const [own, other] = [evaluateWords(left.aig, words), evaluateWords(right.aig, mapped)];
  let lanes = 0;
  for (const [i, root] of left.roots.entries()) {
    const image = right.roots[left.rootImage(mapping, i)];
    lanes |= own[root >> 1] ^ other[image >> 1] ^ -((root ^ image) & 1);
  }
  return lanes === 0 ? undefined : Uint8Array.from(words, (word) => (word >>> lowestBit(lanes)) & 1);
}

/** The most recent counterexamples, and random patterns in the other lanes. */
export function familiarWords(inputs: number, counterexamples: readonly Uint8Array[], random: Random): Int32Array {
  const recent = counterexamples.slice(-16);
  return new Int32Array(inputs).map((_, input) =>
    recent.reduce((word, pattern) => (word << 1) | pattern[input], random.word()),
  );
}

/**
 * Patterns that are all 0 or all 1 but for a few bits at and around the inputs whose images are in question. The low
 * bits of an arithmetic circuit often matter only there.
 */
export function cornerWords({ ports, root }: Side, mapping: Mapping, random: Random): Int32Array {
  const words = new Int32Array(ports.inputs).fill(CORNERS);
  const doubtful = Array.from(words.keys()).filter(
    (input) => mapping[2 * input] !== 2 * input && !root.isAlone(2 * input),
  );
  for (const input of doubtful) {
    const end = Math.min(words.length, input + NEIGHBOURHOOD + 1);
    for (let near = Math.max(0, input - NEIGHBOURHOOD); near < end; near++)
      words[near] = CORNERS ^ (random.word() & random.word());
  }
  for (const input of doubtful) words[input] = random.word();
  return words;
}

function rootValue({ bdds }: Side, root: number, probabilities: Float64Array): number | undefined {
  const found = bdds.outputs[root >> 1];
  if (!found) return undefined;
  return canonical(
    root & 1 ? (found.zero?.value(probabilities) ?? -found.one.value(probabilities)) : found.one.value(probabilities),
  );
}

/** Compares some roots with their images as polynomials at one point, which nearly always shows any difference. */
export function bddsDiffer(
  left: Side,
  right: Side,
  mapping: Mapping,
  roots: readonly number[],
  budget: Budget,
): boolean {
  const { inputs } = left.ports;
  const leftProbabilities = new Float64Array(inputs).map((_, input) =>
    probabilityOf(mapping[2 * input], mapping[2 * input + 1]),
  );
  const rightProbabilities = leftProbabilities.map((_, input) => probabilityOf(2 * input, 2 * input + 1));
  return roots.some((root) => {
    budget.charge(WORK_PER_BDD_NODE * (left.bdds.outputs[root >> 1]?.one.size ?? 0));
    const own = rootValue(left, root, leftProbabilities);
    const other = own === undefined ? own : rootValue(right, left.ports.rootImage(mapping, root), rightProbabilities);
    return other !== undefined && other !== own;
  });
}
