import { lowestBit } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { Cone } from '../../logic/cone.js';
import type { SimdEvaluator } from '../../logic/simd-evaluator.js';
import { sharedEvaluator } from '../../logic/tabulate.js';
import { mix } from './hash.js';
import type { Partition, Probe } from './partition.js';
import type { Ports } from './ports.js';
import type { Stimulus } from './stimulus.js';
import type { InputSets } from './support-probe.js';

/** One evaluation tries as many flips, side by side, as keep the graph's rows within this many words. */
const EVALUATED_WORDS: number = 2 ** 20;
const MAX_FLIPS_AT_ONCE = 16;
const WORK_PER_NODE = 0.01;
const WORK_PER_WORD = 0.0005;
const WORK_PER_TAP = 0.02;

interface SimulationSetup {
  readonly outputs: readonly number[];
  readonly supports: InputSets;
  readonly stimulus: Stimulus;
  /** The colours that this circuit had when the stimulus was made. */
  readonly rootColours: Int32Array;
  readonly budget: Budget;
}

/** Evaluates the outputs on patterns that respect the cells, and again with each input flipped. It needs no BDD. */
export class SimulationProbe implements Probe {
  private readonly cone: Cone;
  private readonly reach: Int32Array;

  constructor(
    private readonly ports: Ports,
    private readonly setup: SimulationSetup,
  ) {
    this.cone = ports.cones.extract(setup.outputs.flatMap((output) => ports.rootsOf(output)));
    this.reach = new Int32Array(this.cone.aig.size);
  }

  addSignatures(partition: Partition, signatures: Int32Array): void {
    const taps = this.meaningfulRoots(partition);
    if (taps.length === 0) return;
    const { colours } = partition;
    const { aig, support } = this.cone;
    const { stimulus, budget } = this.setup;
    const flipped = this.inputsToFlip(partition, taps);
    const fitting = Math.floor(EVALUATED_WORDS / (aig.size * stimulus.words));
    const blocks = Math.max(1, Math.min(fitting, MAX_FLIPS_AT_ONCE, flipped.length));
    const simd = this.loaded(partition, blocks);
    const workPerRun = aig.size * (WORK_PER_NODE + WORK_PER_WORD * simd.words) + WORK_PER_TAP * taps.length * blocks;
    budget.charge(2 * workPerRun);
    simd.run();
    const plain = taps.map((tap) => this.response(simd, tap, 0));
    for (const [i, tap] of taps.entries()) signatures[this.vertexOf(tap)] += plain[i];
    for (let first = 0; first < flipped.length && !budget.spent; first += blocks) {
      const batch = flipped.slice(first, first + blocks);
      this.flip(simd, batch);
      simd.run();
      budget.charge(workPerRun);
      const reach = this.reachOf(batch);
      for (let i = 0; i < taps.length; i++) {
        for (let left = reach[this.cone.roots[taps[i]] >> 1]; left !== 0; left &= left - 1) {
          const block = lowestBit(left);
          const response = this.response(simd, taps[i], block);
          if (response === plain[i]) continue;
          const [input, output] = [2 * support[batch[block]], this.vertexOf(taps[i])];
          signatures[input] += mix(colours[output], response);
          signatures[input + 1] += mix(colours[output], response);
          signatures[output] += mix(Math.min(colours[input], colours[input + 1]), response);
        }
      }
      this.flip(simd, batch);
    }
  }

  private vertexOf(tap: number): number {
    return this.ports.outputVertex(this.setup.outputs[tap >> 1]) + (tap & 1);
  }

  /** The positions of the roots that depend only on inputs whose phase is settled. */
  private meaningfulRoots({ colours }: Partition): number[] {
    const settled = (input: number): boolean => colours[2 * input] !== colours[2 * input + 1];
    const all = this.ports.circuit.inputs.every((_, input) => settled(input));
    const { outputs, supports } = this.setup;
    return outputs.flatMap((output, i) => (all || supports.get(output)?.[0].every(settled) ? [2 * i, 2 * i + 1] : []));
  }

  /** An input that is alone in its cell is flipped only to tell outputs apart. Positions are within the cone. */
  private inputsToFlip(partition: Partition, taps: readonly number[]): number[] {
    const { support } = this.cone;
    const outputsApart = taps.every((tap) => partition.isAlone(this.vertexOf(tap)));
    return Array.from(support.keys()).filter((i) => !outputsApart || !partition.isAlone(2 * support[i]));
  }

  /** The evaluator, with the same patterns in each of `blocks` blocks. */
  private loaded(partition: Partition, blocks: number): SimdEvaluator {
    const { stimulus, rootColours } = this.setup;
    const simd = sharedEvaluator().load(this.cone.aig, blocks * stimulus.words);
    for (const [position, input] of this.cone.support.entries()) {
      const row = simd.input(position);
      for (let i = 0; i < stimulus.words; i++) row[i] = stimulus.word(partition, rootColours, input, i);
      for (let i = stimulus.words; i < row.length; i++) row[i] = row[i - stimulus.words];
    }
    return simd;
  }

  /** For each node, the flips of a batch that are wired to it, as bits. Only those can have changed it. */
  private reachOf(batch: readonly number[]): Int32Array {
    const { reach } = this;
    const { size, fanin0, fanin1, inputs } = this.cone.aig;
    reach.fill(0, 0, inputs.length + 1);
    for (const [block, position] of batch.entries()) reach[inputs[position] >> 1] = 1 << block;
    for (let node = inputs.length + 1; node < size; node++)
      reach[node] = reach[fanin0[node] >> 1] | reach[fanin1[node] >> 1];
    return reach;
  }

  private flip(simd: SimdEvaluator, batch: readonly number[]): void {
    const { words } = this.setup.stimulus;
    for (const [block, position] of batch.entries()) {
      const row = simd.input(position);
      for (let i = block * words; i < (block + 1) * words; i++) row[i] = ~row[i];
    }
  }

  /** A hash of one root's values in one block. */
  private response({ values, words: rowWords }: SimdEvaluator, tap: number, block: number): number {
    const { words } = this.setup.stimulus;
    const root = this.cone.roots[tap];
    const start = (root >> 1) * rowWords + block * words;
    let hash = 0;
    for (let at = start; at < start + words; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ values[at] ^ -(root & 1), 0x2c1b3c6d);
    }
    return hash;
  }
}
