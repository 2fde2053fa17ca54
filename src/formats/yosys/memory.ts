import { type Net, NO_NET, type WritePort } from '../../netlist/model.js';
import { and, type Bit, mux, not, ONE, ZERO } from '../rtl/bits.js';
import type { Emitter } from '../rtl/emitter.js';
import { equal, resized, subtract, type Word, wordOf } from '../rtl/words.js';
import type { JsonObject } from './json.js';

export interface MemoryPort {
  /** It acts on the rising edge of this; without one, at all times. */
  readonly clock?: Bit;
  readonly address: Word;
  readonly data: Word;
  /** One bit for a read port; one for each bit of the data for a write port. */
  readonly enable: Word;
}

export interface ReadPort extends MemoryPort {
  /** Whether it gives the new data when this write port writes its address on the same edge. */
  seesWrite(write: number): boolean;
  readonly initial: Word;
  readonly asynchronousReset: { readonly when: Bit; readonly value: Word };
  readonly synchronousReset: { readonly when: Bit; readonly value: Word };
  readonly resetNeedsEnable: boolean;
}

/** A memory as Yosys has it. */
export interface MemoryDescription {
  readonly origin: JsonObject;
  readonly name: string;
  readonly width: number;
  readonly words: number;
  /** The address of its first word. */
  readonly offset: number;
  /** Runs of initial words, of which a later one wins. `enable` masks each word. */
  readonly contents: readonly { readonly address: number; readonly data: Word; readonly enable?: Word }[];
  readonly reads: readonly ReadPort[];
  readonly writes: readonly MemoryPort[];
}

const MAX_BITS: number = 2 ** 30;

function initialBytes({ width, words, offset, contents }: MemoryDescription): Uint8Array {
  const size = Math.ceil(width / 8);
  const bytes = new Uint8Array(words * size);
  for (const { address, data, enable } of contents) {
    for (let i = 0; i < data.length; i++) {
      const bit = i % width;
      if (enable && enable[bit] !== ONE) continue;
      const at = (address - offset + Math.floor(i / width)) * size + (bit >> 3);
      bytes[at] = (bytes[at] & ~(1 << (bit & 7))) | (Number(data[i] === ONE) << (bit & 7));
    }
  }
  return bytes;
}

/** A clocked read port is an unclocked one with a register behind it. */
function addReadRegister(emitter: Emitter, memory: MemoryDescription, port: ReadPort, stored: Word): void {
  const { asynchronousReset, synchronousReset, enable } = port;
  const fresh = memory.writes.reduce((value: Word, write, index) => {
    if (!port.seesWrite(index)) return value;
    const width = Math.max(port.address.length, write.address.length);
    const hit = equal(resized(port.address, width, ZERO), resized(write.address, width, ZERO));
    return value.map((bit, i) => mux(and(hit, write.enable[i]), write.data[i], bit));
  }, stored);
  const resets = port.resetNeedsEnable ? and(synchronousReset.when, enable[0]) : synchronousReset.when;
  for (const [i, q] of outputNets(port).entries()) {
    if (q === NO_NET) continue;
    const setTo = asynchronousReset.value[i] ?? ZERO;
    emitter.register({
      kind: 'flipFlop',
      q,
      d: mux(resets, synchronousReset.value[i] ?? ZERO, mux(enable[0], fresh[i], q)),
      clock: port.clock,
      set: and(asynchronousReset.when, setTo),
      reset: and(asynchronousReset.when, not(setTo)),
      initial: port.initial[i] === ONE ? 1 : undefined,
    });
  }
}

function outputNets({ data }: ReadPort): Net[] {
  return data.map((bit) => (typeof bit === 'number' && bit >= 0 ? bit : NO_NET));
}

export function addMemory(emitter: Emitter, memory: MemoryDescription): void {
  const { origin, width, words, offset } = memory;
  const { builder } = emitter;
  if (width < 1 || words < 1 || width * words > MAX_BITS) {
    throw origin.error('is empty, or holds more than the limit of 2^30 bits', 'change its size');
  }
  const nets = (word: Word): Net[] => word.map((bit) => emitter.net(bit));
  const addressOf = ({ address }: MemoryPort): Net[] =>
    nets(offset === 0 ? address : subtract(address, wordOf(BigInt(offset), address.length)));
  const writePorts = memory.writes.map((port): WritePort => {
    if (port.clock === undefined)
      throw origin.error('is written without a clock', 'write it in an always @(posedge …) block');
    return { address: addressOf(port), data: nets(port.data), enable: nets(port.enable), ...emitter.clock(port.clock) };
  });
  const name = memory.name.replace(/^\\/, '');
  const number = builder.memory({ name, width, words, contents: initialBytes(memory), writePorts });
  for (const port of memory.reads) {
    const data = port.clock === undefined ? outputNets(port) : port.data.map(() => builder.newNet());
    builder.readMemory(number, addressOf(port), data);
    if (port.clock !== undefined) addReadRegister(emitter, memory, port, data);
  }
}
