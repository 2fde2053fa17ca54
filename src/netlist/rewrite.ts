import { GateList } from './gate-list.js';
import type { GateKind, Module, Net } from './model.js';

/** Makes a new version of a module, gate by gate. Old nets keep their numbers, and copied gates their names. */
export class Rewrite {
  private readonly gates: GateList;
  private readonly copies: Int32Array;
  private readonly newNames: (string | undefined)[] = [];

  constructor(private readonly module: Module) {
    this.gates = new GateList(module.gates.count, module.gates.fanins.length);
    this.copies = new Int32Array(module.gates.count).fill(-1);
  }

  newNet(name?: string): Net {
    return this.module.netCount + this.newNames.push(name) - 1;
  }

  copy(gate: number, output: Net = this.module.gates.output[gate]): void {
    const { kind, faninStart, fanins, parameter, implied } = this.module.gates;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) this.gates.addFanin(fanins[pin]);
    this.copies[gate] = this.gates.close(kind[gate], output, parameter[gate], implied[gate], gate);
  }

  /** Adds an implied gate, and returns its net. */
  add(kind: GateKind, inputs: ArrayLike<Net>, output: Net = this.newNet(), parameter: number = 0): Net {
    for (let i = 0; i < inputs.length; i++) this.gates.addFanin(inputs[i]);
    this.gates.close(kind, output, parameter, 1, -1);
    return output;
  }

  /** The faults and attributes of gates that were not copied are dropped. */
  finish(): Module {
    const { module, copies, newNames } = this;
    const { origin } = this.gates;
    const attributed = [...module.gateAttributes].filter(([gate]) => copies[gate] >= 0);
    return {
      ...module,
      netCount: module.netCount + newNames.length,
      gates: this.gates.view(),
      faults: module.faults.filter(({ gate }) => copies[gate] >= 0).map((f) => ({ ...f, gate: copies[f.gate] })),
      gateAttributes: new Map(attributed.map(([gate, attributes]) => [copies[gate], attributes])),
      netName: (net) => (net < module.netCount ? module.netName(net) : newNames[net - module.netCount]),
      gateName: (gate) => (origin[gate] < 0 ? undefined : module.gateName(origin[gate])),
      gateSpan: (gate) => (origin[gate] < 0 ? undefined : module.gateSpan(origin[gate])),
    };
  }
}
