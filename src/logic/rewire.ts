import { Aig, FALSE } from './aig.js';
import type { Circuit } from './circuit.js';
import { ConeWalker } from './cone.js';

/** The circuit over the inputs at these positions, in this order. Any others are held at 0. */
export function withInputs(circuit: Circuit, positions: readonly number[]): Circuit {
  const aig = new Aig();
  const literals = new Map(positions.map((position) => [position, aig.addInput()]));
  const roots = circuit.outputs.flatMap(({ literal, care }) => [literal, care]);
  const copies = new ConeWalker(circuit.aig).copy(roots, aig, (position) => literals.get(position) ?? FALSE);
  const outputs = circuit.outputs.map(({ name }, k) => ({ name, literal: copies[2 * k], care: copies[2 * k + 1] }));
  return { name: circuit.name, aig, inputs: positions.map((position) => circuit.inputs[position]), outputs };
}
