import type { Budget } from '../base/budget.js';
import type { Random } from '../base/random.js';
import type { Aig, Literal } from '../logic/aig.js';
import { firstAnd, type System } from './system.js';

const WORK_PER_SIMULATED_NODE = 0.006;
const WORK_PER_RANDOM_INPUT = 0.03;

/** A literal's value in 32 lanes, given a word for each node. */
export function wordOf(values: Int32Array, literal: Literal): number {
  return values[literal >> 1] ^ -(literal & 1);
}

/** Gives each AND its word, from those of the graph's inputs. */
export function evaluateWords({ fanin0, fanin1, size }: Aig, values: Int32Array): void {
  for (let node = 1; node < size; node++) {
    const a = fanin0[node];
    const b = fanin1[node];
    if (a >= 0) values[node] = (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
  }
}

/** Simulates 32 runs of a system at once. It starts in the initial state. */
export class Runner {
  /** A word for each node. `inputs` and `state` are parts of it. */
  readonly values: Int32Array;
  readonly inputs: Int32Array;
  readonly state: Int32Array;
  private readonly next: Int32Array;
  private readonly loaded: Int32Array;

  constructor(
    readonly system: System,
    private readonly budget: Budget,
  ) {
    this.values = new Int32Array(system.aig.size);
    this.inputs = this.values.subarray(1, 1 + system.inputCount);
    this.state = this.values.subarray(1 + system.inputCount, firstAnd(system));
    this.next = Int32Array.from(system.state, ({ next }) => next);
    this.loaded = new Int32Array(system.state.length);
    this.restart();
  }

  restart(): void {
    for (const [i, { initial }] of this.system.state.entries()) this.state[i] = -initial;
  }

  evaluate(): void {
    evaluateWords(this.system.aig, this.values);
    this.budget.charge(1 + this.values.length * WORK_PER_SIMULATED_NODE + this.inputs.length * WORK_PER_RANDOM_INPUT);
  }

  /** Moves to the next state, after `evaluate`. */
  advance(): void {
    const { loaded, next, values } = this;
    for (let i = 0; i < next.length; i++) loaded[i] = wordOf(values, next[i]);
    this.state.set(loaded);
  }
}

/**
 * Random inputs for 32 runs. In each run some inputs keep to a level of their own for most of the time, as a reset or
 * an enable must if the design is to get anywhere.
 */
export class Stimulus {
  private readonly steady: Int32Array;
  private readonly level: Int32Array;

  constructor(
    inputCount: number,
    private readonly random: Random,
  ) {
    const [calm, lively] = [0x0000ffff, 0x0f0f0f0f];
    this.steady = Int32Array.from({ length: inputCount }, () => {
      const [a, b] = [random.word(), random.word()];
      return (a | (b & calm)) & (b | ~lively | calm);
    });
    this.level = Int32Array.from({ length: inputCount }, () => random.word());
  }

  fill(inputs: Int32Array): void {
    const { random, steady, level } = this;
    for (let i = 0; i < inputs.length; i++) {
      const word = random.word();
      const rare = word & random.word() & random.word() & random.word() & random.word();
      inputs[i] = (steady[i] & (level[i] ^ rare)) | (~steady[i] & word);
    }
  }
}
