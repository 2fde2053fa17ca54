import type { Source } from '../../base/source.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import { type CubeTable, type Design, designOf, GateKind, type Net } from '../../netlist/model.js';

/** The cubes that give an output each of its values. */
function cubesOf({ rows }: CubeTable, output: number): Record<'on' | 'off' | 'free', string[]> {
  const cubes: ReturnType<typeof cubesOf> = { on: [], off: [], free: [] };
  for (let row = 0; row < rows.length; row++) {
    const value = rows[row].outputs[output];
    if (value === '1') cubes.on.push(rows[row].inputs);
    else if (value === '0') cubes.off.push(rows[row].inputs);
    else if (value === '-') cubes.free.push(rows[row].inputs);
  }
  return cubes;
}

/**
 * Adds the cover of one output over the nets `inputs`, and the logic that tells where it does not matter, if there is
 * such a place. Where a don't-care cube meets another, the don't-care wins.
 */
export function addOutput(
  builder: ModuleBuilder,
  table: CubeTable,
  index: number,
  inputs: readonly Net[],
): { net: Net; dontCare: [Net] | undefined } {
  const sum = (cubes: readonly string[], value: 0 | 1, net: Net = builder.newNet()): Net => {
    if (cubes.length > 0) builder.cover({ cubes, value }, inputs, net);
    else builder.gate(value ? GateKind.Zero : GateKind.One, [], net);
    return net;
  };
  const { on, off, free } = cubesOf(table, index);
  const net = builder.newNet(table.outputs[index]);
  builder.implied = false;
  if (table.unlisted === '1') sum(off, 0, net);
  else sum(on, 1, net);
  builder.implied = true;
  const parts = free.length > 0 ? [sum(free, 1)] : [];
  if (table.unlisted === '-') parts.push(builder.compute(GateKind.Nor, [net, sum(off, 1)]));
  if (parts.length === 0) return { net, dontCare: undefined };
  return { net, dontCare: [parts.length > 1 ? builder.compute(GateKind.Or, parts) : parts[0]] };
}

/** A design with one cover for each output. */
export function designFromTable(name: string, table: CubeTable, source: Source): Design {
  const builder = new ModuleBuilder(name, source);
  const inputs = table.inputs.map((input) => builder.port('input', input)[0]);
  for (const [index, output] of table.outputs.entries()) {
    const { net, dontCare } = addOutput(builder, table, index, inputs);
    builder.addPort({ name: output, direction: 'output', nets: [net], dontCares: dontCare });
  }
  return { ...designOf(builder.finish()), table };
}
