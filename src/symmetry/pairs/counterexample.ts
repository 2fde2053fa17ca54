import type { Literal } from '../../logic/aig.js';
import type { Batch } from './batch.js';
import { type Output, placeOf } from './output.js';
import type { Query } from './queries.js';
import { FREE, HELD, LOOSE, type Seed } from './simulate/patterns.js';
import { COMPARISONS } from './types.js';

/** The codes of a seed that holds these literals of inputs, and leaves the output's other inputs free. */
export function codesOfModel(output: Output, model: ArrayLike<Literal>): Uint8Array {
  const codes = new Uint8Array(output.inputs.length).fill(FREE);
  for (let i = 0; i < model.length; i++) {
    const a = placeOf(output, model[i] >> 1);
    if (a >= 0) codes[a] = HELD + (~model[i] & 1);
  }
  return codes;
}

/** The codes of a seed near a whole pattern, which has a value for each input of the batch. */
export function codesOfPattern({ inputs }: Output, pattern: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(inputs, (node) => LOOSE + pattern[node - 1]);
}

/** Makes a seed of a counterexample, placed so that single flips show what is wrong. */
export function seedOf(batch: Batch, output: Output, query: Query, codes: Uint8Array): Seed {
  if (query.kind === 'pair') {
    const { first, second } = COMPARISONS[query.type];
    const corner = (first ^ second) === 3 ? first ^ 1 : first;
    codes[query.a] = HELD + (corner >> 1);
    codes[query.b] = HELD + (corner & 1);
  } else if (query.kind !== 'bundle') {
    if (query.kind === 'condition') codes[query.b] = HELD + (COMPARISONS[query.type].first & 1);
    if (query.inputs.length > 1) narrow(batch, output, query.inputs, codes);
  }
  return { inputs: output.inputs, codes };
}

/**
 * A counterexample to the idleness of several inputs differs in many of them from a pattern with another outcome.
 * Clearing them in turn, 32 stages at once, finds two such patterns that are neighbours, and leaves one in `codes`.
 */
function narrow(batch: Batch, output: Output, suspects: readonly number[], codes: Uint8Array): void {
  const { select, high, low } = batch.gates;
  const gates = batch.gatesUnder(output);
  const rows = new Int32Array(1 + (Math.max(output.value, output.care) >> 1));
  const row = (literal: Literal): number => rows[literal >> 1] ^ -(literal & 1);
  for (const a of suspects) codes[a] = HELD + (codes[a] & 1);
  for (let raised = suspects.filter((a) => codes[a] & 1); raised.length > 1; ) {
    const step = Math.ceil(raised.length / 31);
    for (let a = 0; a < codes.length; a++) rows[output.inputs[a]] = -(codes[a] & 1);
    // Lane k has the first k steps cleared.
    for (const [i, a] of raised.entries()) rows[output.inputs[a]] = ~(-2 << Math.floor(i / step));
    for (const gate of gates)
      rows[gate] = (row(select[gate]) & row(high[gate])) | (~row(select[gate]) & row(low[gate]));
    const [care, value] = [row(output.care), row(output.value) & row(output.care)];
    const changes = ((care ^ (care >>> 1)) | (value ^ (value >>> 1))) & 0x7fffffff;
    const lane = Math.max(0, 31 - Math.clz32(changes & -changes));
    for (const a of raised.slice(0, lane * step)) codes[a] = HELD;
    raised = raised.slice(lane * step, (lane + 1) * step);
  }
}
