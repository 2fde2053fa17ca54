import type { Budget } from '../../base/budget.js';
import { buildBdd } from '../../logic/bdd/from-aig.js';
import { ModularBdd } from '../../logic/bdd/modular.js';
import { BddOverflow } from '../../logic/bdd/node-store.js';
import type { Ports } from './ports.js';

/** The BDDs of an output's two roots. There is no `zero` when it is just the inverse of `one`. */
export interface OutputBdds {
  readonly one: ModularBdd;
  readonly zero?: ModularBdd;
}

/** The work of evaluating a stored node and its slope. */
export const WORK_PER_BDD_NODE = 0.03;
const WORK_PER_CONE_NODE = 0.3;
/** About 200 MB for one circuit. */
const MAX_STORED_NODES: number = 2 ** 24;
/** One call stops after this many outputs in a row have proved too large. */
const PATIENCE = 3;
/** Under this limit a BDD is given up rather than sifted. */
const LEAST_SIFTED_LIMIT = 50_000;

/** A BDD, in an order of its own, for each output that has a small one. */
export class BddStore {
  readonly outputs: (OutputBdds | undefined)[] = [];
  private stored = 0;

  constructor(private readonly ports: Ports) {}

  /** Tries the outputs that have none yet, shallowest first. */
  extend(wanted: readonly number[], nodeLimit: number, budget: Budget): void {
    const { aig, roots } = this.ports;
    const depths = aig.depths();
    const missing = wanted.filter((output) => !this.outputs[output]);
    let misses = 0;
    for (const output of missing.sort((a, b) => depths[roots[2 * a] >> 1] - depths[roots[2 * b] >> 1])) {
      if (misses > PATIENCE + (missing.length >> 3) || this.stored > MAX_STORED_NODES || budget.spent) return;
      this.outputs[output] = this.build(output, nodeLimit, budget);
      misses = this.outputs[output] ? 0 : misses + 1;
    }
  }

  private build(output: number, nodeLimit: number, budget: Budget): OutputBdds | undefined {
    const cone = this.ports.cones.extract(this.ports.rootsOf(output));
    budget.charge(WORK_PER_CONE_NODE * cone.aig.size);
    try {
      const sifting = nodeLimit >= LEAST_SIFTED_LIMIT;
      const { bdd, roots } = buildBdd(cone.aig, cone.roots, { nodeLimit, budget, sifting });
      const one = new ModularBdd(bdd, [roots[0]], cone.support);
      const zero = roots[1] === (roots[0] ^ 1) ? undefined : new ModularBdd(bdd, [roots[1]], cone.support);
      this.stored += one.size + (zero?.size ?? 0);
      return { one, zero };
    } catch (error) {
      if (error instanceof BddOverflow) return undefined;
      throw error;
    }
  }
}
