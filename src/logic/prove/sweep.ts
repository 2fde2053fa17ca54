import type { Aig, Literal } from '../aig.js';
import type { Circuit } from '../circuit.js';
import { ConeWalker, copyGraph } from '../cone.js';
import { Fraig, type FraigCounts, type FraigOptions } from './fraig.js';

export interface Swept {
  /** It has all the inputs of the given graph, in their order, and only the ANDs that the roots need. */
  readonly aig: Aig;
  readonly roots: Literal[];
  readonly counts: FraigCounts;
}

/**
 * SAT sweeping: rebuilds the logic under some roots with the nodes merged that are proved equal. The functions stay
 * the same wherever the budget ends.
 */
export function sweep(aig: Aig, roots: readonly Literal[], options: FraigOptions = {}): Swept {
  const fraig = new Fraig({ capacity: aig.size, ...options });
  for (let i = 0; i < aig.inputs.length; i++) fraig.addInput();
  const images = new ConeWalker(aig).copy(roots, fraig, (position) => fraig.inputs[position]);
  const counts = fraig.counts();
  fraig.dispose();
  return { ...copyGraph(fraig, images), counts };
}

/** The circuit with its outputs and their care sets swept. */
export function sweepCircuit(circuit: Circuit, options: FraigOptions = {}): Circuit {
  const literals = circuit.outputs.flatMap(({ literal, care }) => [literal, care]);
  const { aig, roots } = sweep(circuit.aig, literals, options);
  const outputs = circuit.outputs.map((output, k) => ({ ...output, literal: roots[2 * k], care: roots[2 * k + 1] }));
  return { ...circuit, aig, outputs };
}
