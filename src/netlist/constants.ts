import { faninsOf, GateKind, type Module, type Net } from './model.js';
import { topologicalOrder } from './order.js';
import { Problems } from './problems.js';

/** The level of a net that is not known to be constant. */
export const VARIES = -1;

const inverted = (level: number): number => (level === VARIES ? VARIES : 1 - level);

/** The level of an AND, for a `controlling` level of 0, or of an OR. */
function junction(inputs: readonly number[], controlling: 0 | 1): number {
  if (inputs.includes(controlling)) return controlling;
  return inputs.includes(VARIES) ? VARIES : 1 - controlling;
}

function levelOf(module: Module, gate: number, inputs: readonly number[]): number {
  const kind = module.gates.kind[gate];
  if (kind === GateKind.Zero || kind === GateKind.One) return Number(kind === GateKind.One);
  if (kind === GateKind.Buffer || kind === GateKind.And || kind === GateKind.Tristate) return junction(inputs, 0);
  if (kind === GateKind.Not || kind === GateKind.Nand) return inverted(junction(inputs, 0));
  if (kind === GateKind.Or || kind === GateKind.Resolve) return junction(inputs, 1);
  if (kind === GateKind.Nor) return inverted(junction(inputs, 1));
  if (kind === GateKind.Mux)
    return inputs[0] !== VARIES ? inputs[2 - inputs[0]] : inputs[1] === inputs[2] ? inputs[1] : VARIES;
  if (kind === GateKind.Cover) {
    const { cubes, value } = module.covers[module.gates.parameter[gate]];
    const product = (cube: string): number =>
      junction(
        inputs.map((level, i) => (cube[i] === '-' ? 1 : cube[i] === '1' ? level : inverted(level))),
        0,
      );
    const inside = junction(cubes.map(product), 1);
    return value ? inside : inverted(inside);
  }
  if (inputs.includes(VARIES) || (kind !== GateKind.Xor && kind !== GateKind.Xnor)) return VARIES;
  return inputs.reduce((parity, level) => parity ^ level, Number(kind === GateKind.Xnor));
}

/** For each net, 0 or 1 if constants alone decide it, and else `VARIES`. Registers and undriven nets vary. */
export function constantLevels(module: Module, driver: Int32Array): Int8Array {
  const levels = new Int8Array(module.netCount).fill(VARIES);
  for (const gate of topologicalOrder(module, driver, new Problems())) {
    const inputs = Array.from(faninsOf(module.gates, gate), (net: Net) => levels[net]);
    levels[module.gates.output[gate]] = levelOf(module, gate, inputs);
  }
  return levels;
}
