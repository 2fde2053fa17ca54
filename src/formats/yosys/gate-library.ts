import type { Module } from '../../netlist/model.js';
import type { CellLibrary } from '../format.js';
import { JsonObject } from './json.js';
import { gateInputs } from './logic-cells.js';
import { ModuleReader } from './module.js';
import { stateGateInputs } from './state-cells.js';

const nowhere = (): undefined => undefined;

/** One of Yosys's one-bit cells as a module, built from the netlist that holds it alone. */
function gateModule(type: string): Module | undefined {
  const logicInputs = gateInputs(type);
  const inputs = logicInputs ?? stateGateInputs(type);
  if (!inputs) return undefined;
  const pins = [...inputs, logicInputs ? 'Y' : 'Q'];
  const ports = pins.map((pin, i) => [pin, { direction: i < inputs.length ? 'input' : 'output', bits: [i] }]);
  const connections = Object.fromEntries(pins.map((pin, i) => [pin, [i]]));
  const json = { ports: Object.fromEntries(ports), cells: { [type]: { type, connections } } };
  return new ModuleReader(type, new JsonObject(json, type, nowhere), nowhere, nowhere).read();
}

/** A library that also holds `$_AND_`, `$_SDFFE_PP0P_` and the rest, which Yosys uses in BLIF and Verilog undefined. */
export function withYosysGates(library: CellLibrary | undefined): CellLibrary {
  return {
    cellNames: () => library?.cellNames() ?? [],
    cell(name: string): ReturnType<CellLibrary['cell']> {
      const module = gateModule(name);
      return module ? { module, powerPins: [] } : library?.cell(name);
    },
  };
}
