import type { Aig, Literal } from '../aig.js';
import type { Circuit } from '../circuit.js';
import { ConeWalker, copyGraph } from '../cone.js';
import { Fraig, type FraigCounts, type FraigOptions } from './fraig.js';

export const SWEEP_PATIENCE = 0.15;

export interface Swept {
  /** It has all the inputs of the given graph, in their order, and only the ANDs that the roots need. */
  readonly aig: Aig;
  readonly roots: Literal[];
  readonly counts: FraigCounts;
}

/** A new fraig with all the inputs of a graph, and the image in it of each root. */
export function toFraig(
  aig: Aig,
  roots: readonly Literal[],
  options: FraigOptions,
): { fraig: Fraig; images: Literal[] } {
  const fraig = new Fraig({ capacity: aig.size, patience: SWEEP_PATIENCE, ...options });
  for (let i = 0; i < aig.inputs.length; i++) fraig.addInput();
  return { fraig, images: new ConeWalker(aig).copy(roots, fraig, (position) => fraig.inputs[position]) };
}

/**
 * SAT sweeping: rebuilds the logic under some roots with the nodes merged that are proved equal. The functions stay
 * the same wherever the budget ends.
 */
export function sweep(aig: Aig, roots: readonly Literal[], options: FraigOptions = {}): Swept {
  const { fraig, images } = toFraig(aig, roots, options);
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
