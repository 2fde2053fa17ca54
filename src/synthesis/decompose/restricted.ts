// Sawada, Yamashita and Nagoya, "Restricted Simple Disjunctive Decompositions Based on Grouping Symmetric Variables".
import type { Bdd } from '../../logic/bdd/bdd.js';
import { bddSupport } from '../../logic/bdd/inspect.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import { type SymmetryGroup, symmetryGroups } from '../../logic/bdd/symmetry.js';
import type { Shape } from './shape.js';

/**
 * Makes a block of every maximal symmetry group that is a bound set, and repeats on the image until none is left.
 * In the image, a group's first variable stands for its block. `f` must be retained and not constant.
 */
export function restrictedShape(bdd: Bdd, f: Edge): Shape {
  const shapes = new Map<number, Shape>(bddSupport(bdd, [f]).map((variable) => [variable, variable]));
  let image = bdd.retain(f);
  for (let before = 0; before !== shapes.size; ) {
    before = shapes.size;
    for (const group of symmetryGroups(bdd, image)) {
      const weight = decidingWeight(bdd, image, group);
      if (weight === undefined) continue;
      const smaller = bdd.retain(atWeight(bdd, image, group.literals.slice(1), weight));
      bdd.release(image);
      image = smaller;
      bdd.tidy();
      const variables = group.literals.map((literal) => literal >> 1);
      const block = variables.map((variable) => shapes.get(variable) ?? variable);
      for (const variable of variables) shapes.delete(variable);
      shapes.set(variables[0], block);
    }
  }
  bdd.release(image);
  const rest = [...shapes.values()];
  return rest.length === 1 ? rest[0] : rest;
}

/** If the group is a bound set: a number of its other literals to make true, so that the first decides the block. */
function decidingWeight(bdd: Bdd, f: Edge, { literals, multiform, controlling }: SymmetryGroup): number | undefined {
  if (multiform || controlling === 1) return 0;
  if (controlling === 0) return literals.length - 1;
  // Were the group moved to the top, the cut set under it would be these cofactors, one for each weight.
  const cutSet = new Map<Edge, number>();
  for (let weight = 0; weight <= literals.length && cutSet.size <= 2; weight++) {
    const cofactor = atWeight(bdd, f, literals, weight);
    if (cutSet.has(cofactor)) continue;
    cutSet.set(bdd.retain(cofactor), weight);
    bdd.tidy();
  }
  for (const cofactor of cutSet.keys()) bdd.release(cofactor);
  return cutSet.size === 2 ? [...cutSet.values()][1] - 1 : undefined;
}

/** The cofactor in which the first `weight` of these literals are true and the others false. */
function atWeight(bdd: Bdd, f: Edge, literals: readonly number[], weight: number): Edge {
  return bdd.restrict(f, bdd.cube(literals.map((literal, i) => (i < weight ? literal : literal ^ 1))));
}
