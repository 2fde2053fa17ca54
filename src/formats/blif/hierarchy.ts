import { findDrivers } from '../../netlist/audit.js';
import { checkHierarchy, type Definition, isSelfContained } from '../../netlist/hierarchy.js';
import { type Design, GateKind, type Module, type Net, NO_NET } from '../../netlist/model.js';
import { topologicalOrder } from '../../netlist/order.js';
import { Problems } from '../../netlist/problems.js';
import { Rewrite } from '../../netlist/rewrite.js';
import { hasAsynchronousPin } from '../../netlist/synchronous.js';
import { signalsOf } from '../legal-names.js';

/** Whether BLIF can hold a module as it stands. */
function fitsAsModel(module: Module): boolean {
  const bits = [...signalsOf(module, 'input'), ...signalsOf(module, 'output')];
  return (
    module.memories.length === 0 &&
    !module.gates.kind.includes(GateKind.Tristate) &&
    !module.registers.some(hasAsynchronousPin) &&
    module.ports.every((port) => port.direction !== 'inout' && !port.dontCares) &&
    new Set(bits.map(({ name }) => name)).size === bits.length
  );
}

/** ABC takes every output of an instance to depend on all its inputs, and refuses the loops that it then sees. */
function loopsThroughInstances(module: Module, definitions: ReadonlyMap<string, Definition>): boolean {
  const boxed = new Rewrite(module);
  for (let gate = 0; gate < module.gates.count; gate++) boxed.copy(gate);
  for (const instance of module.instances) {
    const { ports } = definitions.get(instance.module) as Definition;
    const side = (direction: string): Net[] =>
      instance.connections
        .flatMap(({ port, nets }) => (ports.get(port)?.direction === direction ? nets : []))
        .filter((net) => net !== NO_NET);
    const box = boxed.add(GateKind.And, side('input'));
    for (const net of side('output')) boxed.add(GateKind.Buffer, [box], net);
  }
  const problems = new Problems();
  const graph = boxed.finish();
  topologicalOrder(graph, findDrivers(graph, problems), problems);
  return problems.errorCount > 0;
}

/** The modules to write as models, the top one first; or none, if the design has to be written flat. */
export function hierarchyToKeep(design: Design): Module[] {
  if (design.top.instances.length === 0 || !isSelfContained(design)) return [];
  const definitions = checkHierarchy(design);
  const modules = Array.from(definitions.values(), ({ module }) => module).reverse();
  return modules.every((module) => fitsAsModel(module) && !loopsThroughInstances(module, definitions)) ? modules : [];
}
