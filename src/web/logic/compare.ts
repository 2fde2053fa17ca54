// Two circuits, or two outputs of one, brought to a form in which `match` can take them.

import type { SearchOptions } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import type { Circuit } from '../../logic/circuit.js';
import { evaluate } from '../../logic/evaluate.js';
import { withInputs } from '../../logic/rewire.js';
import type { Netlist } from '../../netlist/model.js';
import { matchCircuits } from '../../symmetry/match/match-circuits.js';
import { matchNetlists } from '../../symmetry/match/match-netlists.js';
import type { Match } from '../../symmetry/match/result.js';

export type Pairing = 'names' | 'order' | 'negations';

export interface Comparison {
  readonly match: Match;
  /** Why the ports could not be paired by name, so that any pairing was sought instead. */
  readonly unpaired?: string;
  /** The outputs that differ on the counterexample. */
  readonly differences: readonly { readonly name: string; readonly first: number; readonly second: number }[];
}

/** A circuit over the inputs of another that has all of its own and more, as an expression that was simplified. */
function widened(circuit: Circuit, { inputs }: Circuit): Circuit {
  const known = new Set(inputs);
  if (inputs.length === circuit.inputs.length || !circuit.inputs.every((name) => known.has(name))) return circuit;
  const positions = new Map(circuit.inputs.map((name, position) => [name, position]));
  // A position that the circuit does not have becomes an input that nothing reads.
  return {
    ...withInputs(
      circuit,
      inputs.map((name, i) => positions.get(name) ?? -1 - i),
    ),
    inputs,
  };
}

/** The value of each output that is specified on a pattern. */
function valuesOn({ aig, inputs, outputs }: Circuit, pattern: Readonly<Record<string, number>>): Map<string, number> {
  const roots = outputs.flatMap(({ literal, care }) => [literal, care]);
  const values = evaluate(
    aig,
    roots,
    inputs.map((name) => pattern[name]),
  );
  return new Map(outputs.flatMap(({ name }, k) => (values[2 * k + 1] ? [[name, values[2 * k]] as const] : [])));
}

/** Two designs as the command compares them: registers must pair off too, and an assigned x is a don't-care. */
export async function compareNetlists(
  first: Netlist,
  second: Netlist,
  pairing: Pairing,
  options: SearchOptions,
): Promise<Comparison> {
  const search = (): Promise<Match> => matchNetlists(first, second, { ...options, negations: pairing === 'negations' });
  if (pairing !== 'names') return { match: await search(), differences: [] };
  try {
    const match = await matchNetlists(first, second, { ...options, byName: true });
    if (match.verdict !== 'different' || match.output === undefined || !match.values) return { match, differences: [] };
    return { match, differences: [{ name: match.output, first: match.values.a, second: match.values.b }] };
  } catch (error) {
    if (!(error instanceof GatefoldError)) throw error;
    return { match: await search(), unpaired: error.diagnostics[0].message, differences: [] };
  }
}

/** Two functions, of which one may lack inputs that the other has. Two lone outputs pair whatever their names. */
export async function compareCircuits(
  first: Circuit,
  second: Circuit,
  pairing: Pairing,
  options: SearchOptions,
): Promise<Comparison> {
  const search = (): Promise<Match> => matchCircuits(first, second, { ...options, negations: pairing === 'negations' });
  if (pairing !== 'names') return { match: await search(), differences: [] };
  const a = widened(first, second);
  let b = widened(second, first);
  if (a.outputs.length === 1 && b.outputs.length === 1)
    b = { ...b, outputs: [{ ...b.outputs[0], name: a.outputs[0].name }] };
  let match: Match;
  try {
    match = await matchCircuits(a, b, { ...options, byName: true });
  } catch (error) {
    if (!(error instanceof GatefoldError)) throw error;
    return { match: await search(), unpaired: error.diagnostics[0].message, differences: [] };
  }
  if (match.verdict !== 'different' || !match.counterexample) return { match, differences: [] };
  const [ours, theirs] = [valuesOn(a, match.counterexample), valuesOn(b, match.counterexample)];
  const differences = [...ours].flatMap(([name, value]) =>
    theirs.get(name) === 1 - value ? { name, first: value, second: 1 - value } : [],
  );
  return { match, differences };
}
