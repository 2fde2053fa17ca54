import { faninsOf, GateKind, type Memory, type Module, type Net, NO_NET } from '../../../netlist/model.js';
import { addressBits } from '../../../rom/bits.js';
import type { CircuitText } from './circuit-text.js';

/** One read of a memory. Both lists have the most significant bit first. */
interface Read {
  readonly address: readonly Net[];
  readonly data: Net[];
}

/** The reads of each memory. A bit of a word that drives a second net gets a buffer. */
function gatherReads(module: Module, text: CircuitText): Read[][] {
  const { gates, memories } = module;
  const reads = memories.map((): Read[] => []);
  const byWord = new Map<Net, Read>();
  const all = (kind: GateKind): number[] => [...gates.kind.keys()].filter((gate) => gates.kind[gate] === kind);
  for (const gate of all(GateKind.MemoryRead)) {
    const memory = gates.parameter[gate];
    const read = {
      address: [...faninsOf(gates, gate)].reverse(),
      data: new Array(memories[memory].width).fill(NO_NET),
    };
    reads[memory].push(read);
    byWord.set(gates.output[gate], read);
  }
  for (const gate of all(GateKind.MemoryBit)) {
    const { data } = byWord.get(faninsOf(gates, gate)[0]) as Read;
    const position = data.length - 1 - gates.parameter[gate];
    if (data[position] === NO_NET) data[position] = gates.output[gate];
    else text.gate('buff', [text.names.of(data[position])], [text.names.of(gates.output[gate])]);
  }
  return reads;
}

function writeRam(
  { name, words, writePorts }: Memory,
  opcode: string,
  reads: readonly Read[],
  text: CircuitText,
): void {
  const { names } = text;
  const inputs = writePorts.flatMap(({ address, data, enable, clock, invertedClock }) => [
    names.pin(address.toReversed(), 'input'),
    names.pin(data.toReversed()),
    names.pin(new Set(enable).size === 1 ? [enable[0]] : enable.toReversed()),
    text.clock(clock, invertedClock),
  ]);
  const first = reads.find(({ address }) => names.pin(address, 'input') === inputs[0]);
  const others = reads.filter((read) => read !== first);
  const addresses = others.map(({ address }) => names.pin(address, 'input'));
  const outputs = [first, ...others].map((read) => names.pin(read?.data ?? []));
  const attributes = [`words=${words}`, ...(writePorts.length > 1 ? [`writes=${writePorts.length}`] : [])];
  text.gate(opcode, [...inputs, ...addresses], outputs, attributes, name);
}

/** Writes the gates that stand for a module's memories. `opcodeOf` writes the contents, and names them. */
export function writeMemories(module: Module, text: CircuitText, opcodeOf: (memory: Memory) => string): void {
  if (module.memories.length === 0) return;
  for (const [index, reads] of gatherReads(module, text).entries()) {
    const memory = module.memories[index];
    const opcode = opcodeOf(memory);
    if (memory.writePorts.length > 0) {
      writeRam(memory, opcode, reads, text);
      continue;
    }
    for (const { address, data } of reads) {
      const padding = new Array<Net>(Math.max(0, addressBits(memory.words) - address.length)).fill(NO_NET);
      const pins = padding.length > 0 ? [...padding, ...address].map((net) => [net]) : [address];
      text.gate(
        opcode,
        pins.map((nets) => text.names.pin(nets, 'input')),
        [text.names.pin(data)],
        [],
        memory.name,
      );
    }
  }
}
