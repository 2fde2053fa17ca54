import { IntList } from '../../base/int-list.js';
import { type Aig, TRUE } from '../../logic/aig.js';
import { growMemory, instantiate } from '../../wasm/module.js';
import { type Kernels, kernelModule } from './kernels.js';
import {
  NODE_BYTES,
  NODES,
  Node,
  OUTPUT_BYTES,
  Output,
  ROW_BYTES,
  SLOT_BYTES,
  Slot,
  TAP_BYTES,
  Tap,
  USEFUL_LANES,
} from './layout.js';
import { Ledger, pairCount } from './ledger.js';
import type { OutputCone, Subject } from './subject.js';
import { COMPLEMENTED, type TypeMask } from './types.js';

export const ROW_WORDS: number = ROW_BYTES / 4;

/** The addresses of what belongs to one output. */
type Places = Readonly<Record<'record' | 'slots' | 'open' | 'openInRow' | 'dependence', number>>;

const OUTPUT_FIELDS = Object.keys(Output) as (keyof typeof Output)[];

function recordOf(node: number): number {
  return NODES + node * NODE_BYTES;
}

/**
 * Evaluates a graph on 256 patterns and on each of their single-input flips. That shows, for every output and pair of
 * inputs, three of the four cofactors' values, which can refute any of the twelve types.
 */
export class FlipSimulator {
  readonly subjects: Subject[];
  private runs = 0;
  private readonly kernels: Kernels;
  private readonly words: Int32Array;
  private readonly records: Map<Subject, number> = new Map();
  private readonly size: number;
  /** Addresses of the lists that `wire` fills, and of the flip's scratch space. */
  private readonly at: Readonly<
    Record<'gates' | 'fanouts' | 'taps' | 'counting' | 'mattering' | 'dirty' | 'log', number>
  >;
  private gatesEnd = 0;
  private flips: { node: number; taps: number; tapsEnd: number }[] = [];

  /** Takes over `memory`, and opens a ledger of these claims for each output. */
  constructor(
    private readonly aig: Aig,
    outputs: readonly OutputCone[],
    claims: TypeMask,
    memory: WebAssembly.Memory,
  ) {
    const size = aig.size;
    let end = recordOf(size);
    const reserve = (bytes: number): number => {
      const start = end;
      end += Math.ceil(bytes / ROW_BYTES) * ROW_BYTES;
      return start;
    };
    const tapCount = outputs.reduce((sum, { inputs }) => sum + inputs.length, 0);
    this.size = size;
    this.at = {
      gates: reserve(4 * size),
      fanouts: reserve(8 * size),
      taps: reserve(TAP_BYTES * tapCount),
      counting: reserve(4 * aig.inputs.length),
      mattering: reserve(4 * aig.inputs.length),
      dirty: reserve(size / 8 + 4),
      log: reserve(4 * size),
    };
    const places = outputs.map(({ inputs }) => ({
      record: reserve(OUTPUT_BYTES),
      slots: reserve(SLOT_BYTES * inputs.length),
      open: reserve(2 * pairCount(inputs.length)),
      openInRow: reserve(4 * inputs.length),
      dependence: reserve(inputs.length),
    }));
    growMemory(memory, end);
    this.kernels = instantiate<Kernels>(kernelModule(), memory);
    this.words = new Int32Array(memory.buffer).fill(0, 0, this.at.log / 4);
    this.subjects = outputs.map((output, i) => this.openLedger(output, claims, places[i]));
    for (let i = 0; i < aig.inputs.length; i++) this.words[(this.at.counting >> 2) + i] = i;
    this.describeGates();
  }

  private openLedger(
    output: OutputCone,
    claims: TypeMask,
    { record, slots, open, openInRow, dependence }: Places,
  ): Subject {
    const { words } = this;
    const { care } = output;
    const inputs = output.inputs.length;
    const fields: Record<keyof typeof Output, number> = {
      inputs,
      slots,
      open,
      openInRow,
      dependence,
      care: recordOf(care >> 1),
      invertCare: -(care & 1),
      openPairs: 0,
    };
    for (const name of OUTPUT_FIELDS) words[(record + Output[name]) >> 2] = fields[name];
    const ledger = new Ledger(inputs, care === TRUE, claims, {
      open: new Uint16Array(words.buffer, open, pairCount(inputs)),
      openInRow: new Int32Array(words.buffer, openInRow, inputs),
      dependence: new Uint8Array(words.buffer, dependence, inputs),
    });
    const subject = { ...output, ledger };
    this.records.set(subject, record);
    return subject;
  }

  private describeGates(): void {
    const { words, size } = this;
    const { fanin0, fanin1, inputs } = this.aig;
    for (let node = inputs.length + 1; node < size; node++) {
      const record = recordOf(node);
      words[(record + Node.fanin0) >> 2] = recordOf(fanin0[node] >> 1);
      words[(record + Node.invert0) >> 2] = -(fanin0[node] & 1);
      words[(record + Node.fanin1) >> 2] = recordOf(fanin1[node] >> 1);
      words[(record + Node.invert1) >> 2] = -(fanin1[node] & 1);
    }
  }

  /** Simulates only the logic under these outputs from now on. */
  wire(subjects: readonly Subject[]): void {
    this.listGates(subjects);
    this.listTaps(subjects);
  }

  private listGates(subjects: readonly Subject[]): void {
    const { words, size } = this;
    const { fanin0, fanin1 } = this.aig;
    const fanouts = new Int32Array(size);
    const isRoot = new Uint8Array(size);
    for (const { value, care } of subjects) isRoot[value >> 1] = isRoot[care >> 1] = 1;
    const gates = new IntList();
    for (let node = size - 1; node > 0 && fanin0[node] >= 0; node--) {
      if (fanouts[node] + isRoot[node] === 0) continue;
      gates.push(node);
      fanouts[fanin0[node] >> 1]++;
      fanouts[fanin1[node] >> 1]++;
    }
    for (let node = 0, edge = this.at.fanouts; node < size; edge += 4 * fanouts[node++]) {
      words[(recordOf(node) + Node.from) >> 2] = words[(recordOf(node) + Node.to) >> 2] = edge;
    }
    const link = (literal: number, node: number): void => {
      const to = (recordOf(literal >> 1) + Node.to) >> 2;
      words[words[to] >> 2] = node;
      words[to] += 4;
    };
    for (this.gatesEnd = this.at.gates; gates.length > 0; this.gatesEnd += 4) {
      const node = gates.pop();
      words[this.gatesEnd >> 2] = recordOf(node);
      link(fanin0[node], node);
      link(fanin1[node], node);
    }
  }

  private listTaps(subjects: readonly Subject[]): void {
    const { words } = this;
    const next = new Int32Array(this.aig.inputs.length + 1);
    for (const { inputs } of subjects) for (let i = 0; i < inputs.length; i++) next[inputs[i]] += TAP_BYTES;
    this.flips = [];
    for (let node = 1, taps = this.at.taps; node < next.length; node++) {
      if (next[node] === 0) continue;
      const tapsEnd = taps + next[node];
      this.flips.push({ node, taps, tapsEnd });
      next[node] = taps;
      taps = tapsEnd;
    }
    for (const subject of subjects) {
      const { inputs, value, care } = subject;
      const slots = this.slotsOf(subject);
      for (let i = 0; i < inputs.length; i++) {
        const tap = next[inputs[i]];
        next[inputs[i]] += TAP_BYTES;
        words[(tap + Tap.slot) >> 2] = slots + i * SLOT_BYTES;
        words[(tap + Tap.value) >> 2] = recordOf(value >> 1);
        words[(tap + Tap.care) >> 2] = recordOf(care >> 1);
        words[(tap + Tap.invertCare) >> 2] = -(care & 1);
      }
    }
  }

  private slotsOf(subject: Subject): number {
    return this.words[((this.records.get(subject) as number) + Output.slots) >> 2];
  }

  /** Simulates patterns given as a row of `ROW_WORDS` words for each input node. */
  run(patterns: Int32Array): void {
    const { words, kernels, at } = this;
    for (const { node } of this.flips) {
      const value = (recordOf(node) + Node.value) >> 2;
      const base = (recordOf(node) + Node.base) >> 2;
      for (let w = 0; w < ROW_WORDS; w++) words[value + w] = words[base + w] = patterns[node * ROW_WORDS + w];
    }
    this.runs++;
    kernels.evaluate(at.gates, this.gatesEnd);
    for (const { node, taps, tapsEnd } of this.flips) {
      kernels.flip(recordOf(node), taps, tapsEnd, at.dirty, at.log);
    }
  }

  /**
   * Closes what the last run refutes for one output, and returns the number of pairs and inputs that it told about.
   * Two inputs that mattered in no lane can refute only a complemented type, which the first run has done already
   * unless don't-cares hid it. So later runs pass over such pairs.
   */
  refute(subject: Subject): number {
    const { words, at } = this;
    const { ledger } = subject;
    const record = this.records.get(subject) as number;
    const openPairs = (record + Output.openPairs) >> 2;
    words.fill(0, USEFUL_LANES / 4, USEFUL_LANES / 4 + ROW_WORDS);
    words[openPairs] = ledger.openPairs;
    const everyPair = Number(ledger.claims >> COMPLEMENTED !== 0 && (this.runs === 1 || !ledger.complete));
    const learned = this.kernels.refute(record, everyPair, at.counting, at.mattering + 4 * ledger.inputs);
    ledger.openPairs = words[openPairs];
    return learned;
  }

  /** The lanes from which the last `refute` learned something. */
  get usefulLanes(): Int32Array {
    return this.words.subarray(USEFUL_LANES / 4, USEFUL_LANES / 4 + ROW_WORDS);
  }

  /** For each input of an output, its value in a lane, plus two if flipping it there changes the output. */
  readLane(subject: Subject, lane: number): Uint8Array {
    const { words } = this;
    const reading = new Uint8Array(subject.inputs.length);
    for (let i = 0, at = (this.slotsOf(subject) >> 2) + (lane >> 5); i < reading.length; i++, at += SLOT_BYTES >> 2) {
      const value = (words[at + (Slot.input >> 2)] >> lane) & 1;
      reading[i] = value | (((~words[at + (Slot.agrees >> 2)] >> lane) & 1) << 1);
    }
    return reading;
  }
}
