import type { Engine } from '../engine.js';

/** Few proofs get as far as BDDs, so their code is loaded on first use. */
export const bddEngine: Engine = {
  name: 'bdd',
  share: () => 1,
  run: async (goals, turn) => (await import('./by-bdd.js')).decideByBdd(goals, turn),
};
