import { type Literal, TRUE } from '../logic/aig.js';
import type { Circuit } from '../logic/circuit.js';
import { ConeWalker } from '../logic/cone.js';
import { ModuleBuilder } from './builder.js';
import { type Design, designOf, GateKind, type Net, NO_NET } from './model.js';

/** A design of two-input gates and inverters that computes a circuit's outputs, with their don't-cares. */
export function designFromCircuit({ name, aig, inputs, outputs }: Circuit): Design {
  const builder = new ModuleBuilder(name);
  const nets = new Int32Array(2 * aig.size).fill(NO_NET);
  const netOf = (literal: Literal): Net => {
    if (literal <= TRUE) return builder.constant(literal === TRUE ? 1 : 0);
    if (nets[literal] === NO_NET) nets[literal] = builder.compute(GateKind.Not, [nets[literal ^ 1]]);
    return nets[literal];
  };
  const addCones = (roots: readonly Literal[]): void => {
    for (const node of new ConeWalker(aig).nodes(roots)) {
      if (nets[2 * node] !== NO_NET) continue;
      const a = aig.fanin0[node];
      const b = aig.fanin1[node];
      const nor = a & b & 1;
      nets[2 * node] = builder.compute(nor ? GateKind.Nor : GateKind.And, [netOf(a ^ nor), netOf(b ^ nor)]);
    }
  };
  for (const [position, input] of inputs.entries()) [nets[aig.inputs[position]]] = builder.port('input', input);
  addCones(outputs.map(({ literal }) => literal));
  const values = outputs.map(({ literal }) => netOf(literal));
  builder.implied = true;
  addCones(outputs.map(({ care }) => care));
  for (const [index, { name, care }] of outputs.entries()) {
    const dontCares = care === TRUE ? undefined : [netOf(care ^ 1)];
    builder.addPort({ name, direction: 'output', nets: [values[index]], dontCares });
  }
  return designOf(builder.finish());
}
