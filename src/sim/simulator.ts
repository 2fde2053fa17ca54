import { GatefoldError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { counted } from '../base/text.js';
import { evaluateWords } from '../logic/evaluate.js';
import { clockInputs } from '../netlist/clock-inputs.js';
import type { Design, Netlist } from '../netlist/model.js';
import { type StepModel, stepModel } from '../netlist/step-model.js';
import { LANES, ROW_BYTES } from './assembly.js';
import { netlistOf, type SimulationOptions, stepKernel } from './compile.js';
import { Engine } from './engine.js';
import { oscillation } from './hazards.js';
import type { WordArray } from './memories.js';
import { describeNet, internalSignals, NetNames, PortSide } from './signals.js';
import type { StepCode, StepKernel } from './stepper.js';

/** A signal that a simulator can read. */
export interface SignalInfo {
  readonly name: string;
  readonly width: number;
  /** Only an `input` can be set. */
  readonly role: 'input' | 'clock' | 'output' | 'internal';
}

/** A wire is 0 or 1, or a boolean; a bus is a number or a big integer. A negative value is in two's complement. */
export type SignalValue = number | bigint | boolean;

const SAFE_BITS = 53;

function checkedValue(name: string, width: number, value: SignalValue): bigint {
  const whole = typeof value === 'bigint' || typeof value === 'boolean' || Number.isSafeInteger(value);
  if (!whole) throw new GatefoldError(`'${name}' takes a safe integer, a big integer or a boolean, not ${value}`);
  const bits = BigInt(value);
  if (BigInt.asUintN(width, bits) === bits || BigInt.asIntN(width, bits) === bits) return bits;
  throw new GatefoldError(`${value} does not fit in '${name}', of ${counted(width, 'bit')}`);
}

/** Drives one circuit from code. Inputs start at 0, and state at its declared value, else 0. */
export class Simulator {
  private readonly model: StepModel;
  private readonly kernel: StepKernel;
  private readonly engine: Engine<StepCode>;
  private readonly bytes: Uint8Array;
  private readonly inputs: PortSide;
  private readonly outputs: PortSide;
  private readonly names: NetNames;
  /** The positions of inputs that would be clocks by default. */
  private readonly manualClocks: ReadonlySet<number>;
  /** Nothing has been evaluated yet. */
  private fresh = true;
  private settled = false;
  private cycles = 0;
  /** The value of each node of the graph, worked out when an internal net is first read after a change. */
  private nodeValues: Int32Array | undefined;

  constructor(circuit: Design | Netlist, options: SimulationOptions = {}) {
    this.model = stepModel(netlistOf(circuit), { clocks: options.clocks, interactive: true });
    this.kernel = stepKernel(this.model, options);
    this.engine = new Engine(this.kernel);
    this.bytes = new Uint8Array(this.engine.memory.buffer);
    this.inputs = new PortSide(this.model, 'input');
    this.outputs = new PortSide(this.model, 'output');
    this.names = new NetNames(this.model.netlist);
    const clocks = options.clocks ? clockInputs(this.model.netlist) : [];
    this.manualClocks = new Set(clocks.flatMap(({ name }) => this.inputs.table.find(name) ?? []));
  }

  /** The clock cycles since the start or the last `reset`. */
  get cycle(): number {
    return this.cycles;
  }

  /** The clocks, the inputs and the outputs, then the named signals inside. */
  signals(): SignalInfo[] {
    const { clocks, netlist } = this.model;
    const ports = (side: PortSide, role: 'input' | 'output'): SignalInfo[] =>
      side.columns.map(({ name, positions }) => ({ name, width: positions.length, role }));
    return [
      ...clocks.map(({ name }): SignalInfo => ({ name, width: 1, role: 'clock' })),
      ...ports(this.inputs, 'input'),
      ...ports(this.outputs, 'output'),
      ...internalSignals(netlist).map(({ name, nets }): SignalInfo => ({ name, width: nets.length, role: 'internal' })),
    ];
  }

  /** Sets one input, or several at once. They take effect together, at the next `settle`, `clock` or read. */
  set(name: string, value: SignalValue): this;
  set(values: Readonly<Record<string, SignalValue>>): this;
  set(target: string | Readonly<Record<string, SignalValue>>, value: SignalValue = Number.NaN): this {
    const entries = typeof target === 'string' ? [[target, value] as const] : Object.entries(target);
    const checked = entries.map(([name, given]) => {
      const positions = this.inputPositions(name);
      return {
        positions,
        digits: BigInt.asUintN(positions.length, checkedValue(name, positions.length, given)).toString(2),
      };
    });
    // A signal's first value is no edge, so a clock that is driven by hand must be seen at 0 before it rises.
    if (
      this.fresh &&
      checked.some(({ positions, digits }) => digits !== '0' && positions.some((at) => this.manualClocks.has(at)))
    )
      this.settle();
    for (const { positions, digits } of checked) {
      const skipped = positions.length - digits.length;
      for (const [i, position] of positions.entries()) {
        const row = this.kernel.pins.inputs.address + position * ROW_BYTES;
        this.bytes.fill(digits[i - skipped] === '1' ? 0xff : 0, row, row + ROW_BYTES);
      }
    }
    return this.changed();
  }

  /** Lets the inputs reach everything that needs no clock. Reading and clocking do this first. */
  settle(): this {
    if (this.settled) return this;
    this.engine.code.settle();
    this.fresh = false;
    this.checkRest();
    this.settled = true;
    return this;
  }

  /** Raises and lowers the clocks, so many times. */
  clock(cycles: number = 1): this {
    if (!Number.isSafeInteger(cycles) || cycles < 0) throw new GatefoldError(`cannot run ${cycles} cycles`);
    this.settle();
    if (cycles === 1) {
      this.engine.code.tick();
      this.cycles++;
    } else {
      this.engine.inputs.set(this.engine.view(this.kernel.pins.inputs));
      for (let left = cycles; left > 0; left -= LANES) {
        this.cycles += this.engine.run(Math.min(left, LANES));
        this.changed().checkRest();
      }
    }
    this.changed().checkRest();
    return this;
  }

  /** The value of a port, a bus or a net, such as `sum`, `sum[2]` or `alu.carry`, of at most 53 bits. */
  read(name: string): number {
    const bits = this.bitsOf(name);
    if (bits.length <= SAFE_BITS) return bits.reduce((value, bit) => 2 * value + bit, 0);
    throw new GatefoldError(`'${name}' has ${bits.length} bits, too many for a number`, { hint: 'use readBigInt' });
  }

  readBigInt(name: string): bigint {
    return BigInt(`0b0${this.bitsOf(name).join('')}`);
  }

  readMemory(name: string, address: number): bigint {
    const { array, width } = this.settle().word(name, address);
    const word = new Uint8Array(array.wordBytes);
    array.read(address, word);
    return BigInt.asUintN(
      width,
      word.reduceRight((value, byte) => 256n * value + BigInt(byte), 0n),
    );
  }

  /** Changes a word of a RAM or a ROM, until the next `reset`. */
  writeMemory(name: string, address: number, value: SignalValue): this {
    const { array, width } = this.word(name, address);
    const bits = checkedValue(name, width, value);
    const word = Uint8Array.from({ length: array.wordBytes }, (_, i) =>
      Number(BigInt.asUintN(8, bits >> BigInt(8 * i))),
    );
    array.write(
      address,
      word,
      word.map(() => 0xff),
    );
    return this.changed();
  }

  /** The shared nets whose enabled drivers disagree now. Such a net reads 1. */
  contention(): string[] {
    const { conflicts, outputs, netlist } = this.settle().model;
    return conflicts.filter((_, i) => this.result(outputs.length + i)).map(({ net }) => describeNet(netlist, net));
  }

  /** Returns the inputs, the state and the memories to how they started. */
  reset(): this {
    this.engine.reset();
    this.cycles = 0;
    this.fresh = true;
    return this.changed();
  }

  private changed(): this {
    this.settled = false;
    this.nodeValues = undefined;
    return this;
  }

  private checkRest(): void {
    const { address } = this.kernel.pins.oscillating;
    if (this.bytes[address] === 0) return;
    this.bytes.fill(0, address, address + ROW_BYTES);
    throw oscillation(`after ${counted(this.cycles, 'cycle')}`);
  }

  private inputPositions(name: string): readonly number[] {
    const positions = this.inputs.table.find(name);
    if (positions) return positions;
    if (this.model.clocks.some((clock) => clock.name === name)) {
      throw new GatefoldError(`'${name}' is a clock`, {
        hint: 'call clock(), or pass `clocks: []` to drive it yourself',
      });
    }
    const hint = didYouMean(name, this.inputs.table.names());
    throw new GatefoldError(`${this.model.netlist.name} has no input named '${name}'`, { hint });
  }

  private word(name: string, address: number): { array: WordArray; width: number } {
    const { memories, name: circuit } = this.model.netlist;
    const index = memories.findIndex((memory) => memory.name === name);
    const array = this.engine.ports?.lanes[0][index];
    if (!array) {
      const known = memories.map((memory) => memory.name);
      throw new GatefoldError(`${circuit} has no memory named '${name}'`, { hint: didYouMean(name, known) });
    }
    const { words, width } = memories[index];
    if (Number.isInteger(address) && address >= 0 && address < words) return { array, width };
    throw new GatefoldError(`memory '${name}', of ${counted(words, 'word')}, has no address ${address}`);
  }

  private result(position: number): number {
    return this.bytes[this.kernel.pins.results.address + position * ROW_BYTES] & 1;
  }

  /** Highest bit first. */
  private bitsOf(name: string): number[] {
    const positions = this.settle().outputs.table.find(name);
    if (positions) return positions.map((position) => this.result(position));
    const { aig, literals } = this.model;
    // The engines keep no internal nets, so these are computed again from the inputs, the state and the words read.
    this.nodeValues ??= evaluateWords(
      aig,
      aig.inputs.map((input) => this.bytes[this.kernel.sourceRows[input >> 1]]),
    );
    const values = this.nodeValues;
    return this.names.nets(name).map((net) => (values[literals[net] >> 1] ^ literals[net]) & 1);
  }
}
