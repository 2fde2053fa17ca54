import { coverFromTable, cubeToText } from '../logic/cover.js';
import { tableFromWords } from '../logic/truth-table.js';
import { coneOf, sinkNets } from '../netlist/cones.js';
import { type Cover, GateKind, type Module, type Netlist } from '../netlist/model.js';

/** A gate as cubes. An XOR or XNOR must have at most two inputs. */
export function gateCover({ gates, covers, luts }: Module, gate: number): Cover {
  const width = gates.faninStart[gate + 1] - gates.faninStart[gate];
  const kind = gates.kind[gate];
  switch (kind) {
    case GateKind.Cover:
      return covers[gates.parameter[gate]];
    case GateKind.Lut: {
      const table = tableFromWords(width, (index) => luts[gates.parameter[gate]][index]);
      return { cubes: coverFromTable(table).map((cube) => cubeToText(cube, width)), value: 1 };
    }
    case GateKind.Mux:
      return { cubes: ['11-', '0-1'], value: 1 };
    case GateKind.Xor:
    case GateKind.Xnor:
      return { cubes: [[], ['1'], ['01', '10']][width], value: kind === GateKind.Xor ? 1 : 0 };
    case GateKind.Not:
    case GateKind.Nor:
      return { cubes: ['0'.repeat(width)], value: 1 };
    case GateKind.Or:
    case GateKind.Resolve:
      return { cubes: ['0'.repeat(width)], value: 0 };
    default:
      return { cubes: ['1'.repeat(width)], value: kind === GateKind.Nand || kind === GateKind.Zero ? 0 : 1 };
  }
}

/** Pairs off the inputs of a wide XOR until two are left, since ABC reads no wider one. `xor` makes one gate. */
export function pairOff(inputs: readonly string[], xor: (a: string, b: string) => string): string[] {
  const queue = [...inputs];
  let next = 0;
  for (; queue.length - next > 2; next += 2) queue.push(xor(queue[next], queue[next + 1]));
  return queue.slice(next);
}

/**
 * For each net, 1 if a writer needs its gate: all that the user wrote, and what they need. The logic of don't-cares
 * is left out, and so is that of a clock which has become implicit.
 */
export function netsToWrite(netlist: Netlist): Uint8Array {
  const { count, output, implied, faninStart, fanins } = netlist.gates;
  const ports = netlist.ports.map((port) => ({ ...port, dontCares: undefined }));
  const roots = sinkNets({ ...netlist, ports });
  const available = new Uint8Array(netlist.netCount);
  for (const { net } of netlist.inputs) available[net] = 1;
  for (const { q } of netlist.registers) available[q] = 1;
  for (let gate = 0; gate < count; gate++) {
    let ready = 1;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) ready &= available[fanins[pin]];
    available[output[gate]] = ready;
    if (ready && !implied[gate]) roots.push(output[gate]);
  }
  return coneOf(netlist, netlist.driver, roots);
}
