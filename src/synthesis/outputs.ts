import type { Circuit } from '../logic/circuit.js';

/** The BDD nodes allowed for one output, unless the caller says otherwise. */
export const DEFAULT_MAX_NODES = 1_000_000;

/** The positions of the outputs, shallowest first, so that a run that is cut short has finished the most. */
export function smallestFirst({ aig, outputs }: Circuit): number[] {
  const depths = aig.depths();
  return [...outputs.keys()].sort((a, b) => depths[outputs[a].literal >> 1] - depths[outputs[b].literal >> 1]);
}
