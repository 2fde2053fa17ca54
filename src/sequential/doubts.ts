import { faninsOf, GateKind, type Netlist } from '../netlist/model.js';
import { assignsX, isAssignedX } from '../netlist/specified.js';

const [REACHED, DOUBTFUL] = [1, 2];

/**
 * For each output, whether three-valued simulation might give it x where its value is the same for every x. That takes
 * a gate, in any earlier cycle, at which two unknowns meet or one enters a table.
 */
export function doubtfulOutputs(netlist: Netlist): boolean[] {
  const { gates, registers, outputs } = netlist;
  const marks = new Uint8Array(netlist.netCount);
  for (let changed = assignsX(netlist); changed; ) {
    for (let gate = 0; gate < gates.count; gate++) {
      let [mark, reached] = [isAssignedX(netlist, gate) ? REACHED : 0, 0];
      for (const net of faninsOf(gates, gate)) {
        mark |= marks[net];
        reached += marks[net] & REACHED;
      }
      const isTable = gates.kind[gate] === GateKind.Cover || gates.kind[gate] === GateKind.Lut;
      marks[gates.output[gate]] = reached > (isTable ? 0 : 1) ? mark | DOUBTFUL : mark;
    }
    changed = registers.some(({ d, q }) => marks[d] & ~marks[q]);
    for (const { d, q } of registers) marks[q] |= marks[d];
  }
  return outputs.map(({ net }) => (marks[net] & DOUBTFUL) !== 0);
}
