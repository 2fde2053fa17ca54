import type { Budget } from '../../../base/budget.js';
import { TRUE } from '../../../logic/aig.js';
import type { Batch } from '../batch.js';
import { Ledger, pairCount, rowWords } from '../ledger.js';
import type { Output, OutputCone } from '../output.js';
import { COMPLEMENTED, N, type TypeMask } from '../types.js';
import { acquireKernel, type FlipKernel, releaseKernel } from './kernel.js';

/** A row holds one bit for each of 256 patterns. */
export const ROW_WORDS = 8;

/** The work of evaluating a gate, of comparing two inputs in N alone and in all types, and of looking at an input. */
const WORK = { gate: 0.0025, swap: 0.004, types: 0.012, input: 0.004 };
/** The words that begin the kernel's record of an output. */
const Field = { inputs: 1, dependence: 2, openInRow: 3, openWith: 4, masks: 5, openPairs: 6 } as const;

/**
 * Evaluates a graph on 256 patterns and on each of their single-input flips. That shows, for every output and pair of
 * inputs, three of the four cofactors' values, which can refute any of the twelve types.
 */
export class FlipSimulator {
  /** Their ledgers live in the kernel's memory, and end with `dispose`. */
  readonly outputs: Output[];
  /** The patterns of the next run, as a row for each input node. */
  readonly patterns: Int32Array;
  /** The lanes from which the last `refute` learned something. */
  readonly usefulLanes: Int32Array;
  private runs = 0;
  private readonly kernel: FlipKernel = acquireKernel();
  private readonly records: number[];
  private readonly wired: Int32Array;
  private readonly bytes: Uint8Array;

  /** Opens a ledger of these types for each output. */
  constructor(
    { aig, gates, cones }: Batch,
    private readonly types: TypeMask,
    private readonly budget: Budget,
  ) {
    const { kernel } = this;
    const inputs = aig.inputs.length;
    const { order, select, high, low } = gates;
    // The kernel numbers the gates without gaps.
    const numbers = new Int32Array(aig.size);
    for (let node = 1; node <= inputs; node++) numbers[node] = 2 * node;
    for (let i = 0; i < order.length; i++) numbers[order[i]] = 2 * (inputs + 1 + i);
    const renumber = (literal: number): number => numbers[literal >> 1] | (literal & 1);
    kernel.clearArena();
    const start = kernel.allocate(12 * order.length);
    const literals = new Int32Array(kernel.memory.buffer, start, 3 * order.length);
    for (let i = 0; i < order.length; i++) {
      literals[3 * i] = renumber(select[order[i]]);
      literals[3 * i + 1] = renumber(high[order[i]]);
      literals[3 * i + 2] = renumber(low[order[i]]);
    }
    const taps = cones.reduce((sum, cone) => sum + cone.inputs.length, 0);
    const patterns = kernel.loadCircuit(inputs, order.length, start, taps);
    const wired = kernel.allocate(4 * cones.length);
    this.records = cones.map(({ inputs, value, care }) =>
      kernel.addOutput(inputs.length, renumber(value), renumber(care), Number(types !== N)),
    );
    // Nothing is allocated from here on, so views of the memory last.
    const { buffer } = kernel.memory;
    this.bytes = new Uint8Array(buffer);
    this.wired = new Int32Array(buffer, wired, cones.length);
    this.patterns = new Int32Array(buffer, patterns, ROW_WORDS * (inputs + 1));
    this.usefulLanes = new Int32Array(buffer, kernel.usefulLanes.value, ROW_WORDS);
    this.outputs = cones.map((cone) => this.openLedger(cone, buffer));
    budget.charge(0.1 * aig.size + 0.1 * taps);
  }

  private openLedger(cone: OutputCone, buffer: ArrayBuffer): Output {
    const { length } = cone.inputs;
    const record = this.records[cone.index];
    const fields = new Uint32Array(buffer, record, Field.openPairs);
    new Int32Array(buffer, fields[Field.inputs], length).set(cone.inputs);
    const ledger = new Ledger(length, cone.care === TRUE, this.types, {
      dependence: new Uint8Array(buffer, fields[Field.dependence], length),
      openWith: new Int32Array(buffer, fields[Field.openWith], length * rowWords(length)),
      openInRow: new Int32Array(buffer, fields[Field.openInRow], length),
      openTotal: new Int32Array(buffer, record + 4 * Field.openPairs, 1),
      openMasks: this.types === N ? undefined : new Uint16Array(buffer, fields[Field.masks], pairCount(length)),
    });
    return { ...cone, ledger };
  }

  /** Simulates only the logic under these outputs from now on. */
  wire(outputs: readonly Output[]): void {
    for (const [i, { index }] of outputs.entries()) this.wired[i] = this.records[index];
    this.kernel.wire(this.wired.byteOffset, outputs.length);
  }

  /** With `openOnly`, flips just the inputs that something is open about. That refutes as much, but shows less. */
  run(openOnly: boolean): void {
    this.runs++;
    this.budget.charge(WORK.gate * this.kernel.run(Number(openOnly)));
  }

  /** The lanes in which flipping an input changed an output. */
  changes({ index }: Output, a: number): Int32Array {
    return new Int32Array(this.bytes.buffer, this.kernel.changesOf(this.records[index], a), ROW_WORDS);
  }

  /**
   * Closes what the last run refutes for one output, and returns the number of pairs and inputs that it told about.
   * Two inputs that mattered in no lane can refute only a complemented type, which the first run has done already
   * unless don't-cares hid it. So later runs pass over such pairs.
   */
  refute({ index, ledger }: Output): number {
    const everyPair = this.types >> COMPLEMENTED !== 0 && (this.runs === 1 || !ledger.complete);
    const learned = this.kernel.refute(this.records[index], Number(everyPair));
    const perPair = this.types === N ? WORK.swap : WORK.types;
    this.budget.charge(0.2 + WORK.input * ledger.inputs + perPair * this.kernel.pairsCompared());
    return learned;
  }

  /** For each input of an output, its value in a lane, plus two if flipping it there changes the output. */
  readLane({ index, inputs }: Output, lane: number): Uint8Array {
    const start = this.kernel.readLane(this.records[index], lane);
    this.budget.charge(0.2 + 2 * WORK.input * inputs.length);
    return this.bytes.slice(start, start + inputs.length);
  }

  dispose(): void {
    releaseKernel(this.kernel);
  }
}
