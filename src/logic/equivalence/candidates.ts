import { IntList } from '../../base/int-list.js';
import type { Random } from '../../base/random.js';
import type { Literal } from '../aig.js';
import type { SimdEvaluator } from '../simd-evaluator.js';
import { type Miter, type Refuted, refutationIn } from './proof.js';

/** Rounds of random patterns. In round r, an input takes its rarer value once in 2^(BIAS[r]) patterns. */
const BIAS: readonly number[] = [1, 1, 1, 1, 2, 3, 4, 6];

/** The nodes of a miter, in classes that no simulated pattern has told apart, up to complement. */
export class Candidates {
  /** The first node of each node's class. */
  private readonly leaders: Int32Array;
  /** Each node's value on the first pattern. */
  private readonly phases: Uint8Array;
  /** The nodes that are not the first of their class, ascending. */
  private readonly followers: IntList = new IntList();

  /** The evaluator is loaded here, and nothing else may use it while this is in use. */
  constructor(
    private readonly miter: Miter,
    private readonly simd: SimdEvaluator,
    private readonly random: Random,
  ) {
    const { size } = miter.aig;
    simd.load(miter.aig, size < 200_000 ? 8 : 4);
    this.leaders = new Int32Array(size);
    this.phases = new Uint8Array(size);
    for (let node = 1; node < size; node++) this.followers.push(node);
  }

  /** The earlier literal that a node seems to equal; its own if there is none. */
  guess(node: number): Literal {
    const leader = this.leaders[node];
    return 2 * leader + (this.phases[node] ^ this.phases[leader]);
  }

  /** Forms the classes. Call it once, first. */
  simulateRandom(): Refuted | undefined {
    const { simd, random, miter } = this;
    for (const [round, bias] of BIAS.entries()) {
      for (let input = 0; input < miter.aig.inputs.length; input++) {
        const row = simd.input(input);
        for (let i = 0; i < row.length; i++) {
          let word = -1;
          for (let k = 0; k < bias; k++) word &= random.word();
          row[i] = word ^ -(i & 1);
        }
      }
      simd.run();
      if (round === 0) for (let node = 0; node < miter.aig.size; node++) this.phases[node] = simd.word(2 * node, 0) & 1;
      const refuted = this.refine(0);
      if (refuted) return refuted;
    }
    return undefined;
  }

  /** Splits the classes of the nodes from `first` on, by a pattern and by patterns that differ from it in one input. */
  simulateAround(pattern: Uint8Array, first: number): Refuted | undefined {
    const { simd, random } = this;
    const { values, words } = simd;
    const { inputs } = this.miter.aig;
    for (let input = 0; input < inputs.length; input++) {
      const start = (inputs[input] >> 1) * words;
      values.fill(-pattern[input], start, start + words);
    }
    for (let bit = 1; bit < 32 * words && inputs.length > 0; bit++) {
      const input = inputs.length < 32 * words ? bit % inputs.length : random.below(inputs.length);
      values[(inputs[input] >> 1) * words + (bit >> 5)] ^= 1 << bit;
      if (bit > inputs.length) values[(random.pick(inputs) >> 1) * words + (bit >> 5)] ^= 1 << bit;
    }
    simd.run();
    return this.refine(first);
  }

  private refine(first: number): Refuted | undefined {
    const { followers, leaders, phases } = this;
    const { values, words } = this.simd;
    const newLeaders = new Map<number, number>();
    let kept = 0;
    for (let i = 0; i < followers.length; i++) {
      const node = followers.data[i];
      if (node < first) continue;
      const leader = leaders[node];
      const inversion = -(phases[node] ^ phases[leader]);
      let differences = 0;
      let hash = leader;
      for (let k = 0; k < words; k++) {
        const difference = values[node * words + k] ^ values[leader * words + k] ^ inversion;
        differences |= difference;
        hash = Math.imul(hash ^ (hash >>> 15), 0x2545f491) + difference;
      }
      if (differences !== 0) {
        // A collision only proposes a wrong pair, which the solver then refutes.
        const key = Math.imul(hash ^ (hash >>> 15), 0x1b873593) >> 1;
        leaders[node] = newLeaders.get(key) ?? node;
        newLeaders.set(key, leaders[node]);
      }
      if (leaders[node] !== node) followers.data[kept++] = node;
    }
    followers.length = kept;
    return refutationIn(this.simd, this.miter);
  }
}
