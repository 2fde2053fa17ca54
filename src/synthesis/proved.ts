import { type SearchOptions, WORK_PER_SECOND } from '../base/budget.js';
import type { Circuit } from '../logic/circuit.js';
import { checkEquivalence } from '../logic/prove/equivalence.js';
import { flatten } from '../netlist/flatten.js';
import { toCircuit } from '../netlist/lower.js';
import { type Design, designOf } from '../netlist/model.js';

/** A proof may take this long, or as much work, even when the search before it was given less. */
const LEAST_PROOF_SECONDS = 60;

/**
 * The design made flat, once it is proved to agree with the circuit wherever that is specified.
 * Undefined if the budget runs out first.
 */
export async function provedDesign(
  design: Design,
  circuit: Circuit,
  { timeout = Infinity, work = Infinity, seed, stats }: SearchOptions,
): Promise<Design | undefined> {
  const flat = flatten(design);
  const result = await checkEquivalence(circuit, toCircuit(flat), {
    timeout: Math.max(timeout, LEAST_PROOF_SECONDS),
    work: Math.max(work, LEAST_PROOF_SECONDS * WORK_PER_SECOND),
    seed,
    stats,
  });
  if (result.verdict === 'different') {
    throw new Error(`the new ${circuit.outputs[result.output].name} differs on ${result.pattern.join('')}`);
  }
  return result.verdict === 'equivalent' ? { ...designOf(flat), table: design.table } : undefined;
}
