import { sinkNets } from '../../../netlist/cones.js';
import { type Fault, faninsOf, GateKind, type Module, type Net, NO_NET } from '../../../netlist/model.js';
import { quote } from '../../../rom/syntax/scanner.js';
import { gateCover } from '../../gate-covers.js';
import type { BlockWriter } from './blocks.js';
import type { CircuitText } from './circuit-text.js';
import { attributeOperands } from './names.js';

const OPCODES: ReadonlyMap<number, string> = new Map([
  [GateKind.Buffer, 'buff'],
  [GateKind.Not, 'not'],
  [GateKind.And, 'and'],
  [GateKind.Nand, 'nand'],
  [GateKind.Or, 'or'],
  [GateKind.Nor, 'nor'],
  [GateKind.Xor, 'xor'],
  [GateKind.Xnor, 'xnor'],
  [GateKind.Mux, 'mux'],
  [GateKind.Tristate, 'tbuf'],
]);

/** Memories are written whole, and the drivers that a Resolve joins share their net again. */
const UNWRITTEN: readonly number[] = [GateKind.MemoryRead, GateKind.MemoryBit, GateKind.Resolve];

/** Marks the gates to write: all but the implied ones that nothing reads, such as the logic of don't-cares. */
function neededGates(module: Module): Uint8Array {
  const { gates, instances, faults } = module;
  const needed = gates.implied.map((implied, gate) => Number(!implied || gates.kind[gate] === GateKind.Tristate));
  for (const { gate } of faults) needed[gate] = 1;
  const driver = new Int32Array(module.netCount).fill(-1);
  const pending: Net[] = sinkNets({
    ...module,
    ports: module.ports.map((port) => ({ ...port, dontCares: undefined })),
  });
  for (const { connections } of instances)
    for (const { nets } of connections) for (const net of nets) pending.push(net);
  const readFanins = (gate: number): void => faninsOf(gates, gate).forEach((net) => void pending.push(net));
  for (let gate = 0; gate < gates.count; gate++) {
    driver[gates.output[gate]] = gate;
    if (needed[gate]) readFanins(gate);
  }
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (net === NO_NET || driver[net] < 0 || needed[driver[net]]) continue;
    needed[driver[net]] = 1;
    readFanins(driver[net]);
  }
  return needed;
}

function writeGate(
  module: Module,
  gate: number,
  name: string | undefined,
  text: CircuitText,
  blocks: BlockWriter,
): string | undefined {
  const { gates } = module;
  const output = text.names.of(gates.output[gate]);
  const inputs = Array.from(faninsOf(gates, gate), (net) => text.names.of(net));
  if (inputs.length === 0) {
    const { cubes, value } = gateCover(module, gate);
    const isOne = cubes.length > 0 === (value === 1);
    // Only a whole net can be declared constant.
    if (output.endsWith(']')) text.gate('buff', [text.names.constant(isOne ? 1 : 0)], [output]);
    else text.out.statement(isOne ? 'one' : 'zero', [output]);
    return undefined;
  }
  const opcode = OPCODES.get(gates.kind[gate]) ?? blocks.cover(gateCover(module, gate), inputs.length);
  if (opcode === 'mux') inputs.reverse();
  return text.gate(opcode, inputs, [output], attributeOperands(module.gateAttributes.get(gate)), name);
}

function writeFault(
  { gates }: Module,
  { name, gate, pin, type, detail }: Fault,
  label: string,
  text: CircuitText,
): void {
  const position = gates.kind[gate] === GateKind.Mux ? 2 - Number(pin) : pin;
  const operands = [quote(label), pin === 'output' ? 'O0' : `I${position}`, type];
  text.out.statement('fault', detail === undefined ? operands : [...operands, quote(detail)], name);
}

/** Writes a module's gates, and then its faults. */
export function writeGates(module: Module, text: CircuitText, blocks: BlockWriter): void {
  const { gates, faults } = module;
  for (const [gate, kind] of gates.kind.entries()) {
    if (kind === GateKind.Resolve) for (const net of faninsOf(gates, gate)) text.names.share(net, gates.output[gate]);
  }
  const labels = new Map<number, string | undefined>(faults.map(({ gate }) => [gate, undefined]));
  for (const [gate, needed] of neededGates(module).entries()) {
    if (!needed || UNWRITTEN.includes(gates.kind[gate])) continue;
    const name = module.gateName(gate) ?? (labels.has(gate) ? `g${gate}` : undefined);
    const label = writeGate(module, gate, name, text, blocks);
    if (labels.has(gate)) labels.set(gate, label);
  }
  for (const fault of faults) {
    const label = labels.get(fault.gate);
    if (label !== undefined) writeFault(module, fault, label, text);
  }
}
