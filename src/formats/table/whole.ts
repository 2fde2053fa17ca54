import { GatefoldError } from '../../base/errors.js';
import type { Circuit } from '../../logic/circuit.js';
import type { Target } from '../simplify.js';

/** Refuses a circuit with too many inputs for a format that lists every row. */
export function checkTabulable({ inputs }: Circuit, most: number, { format }: Target): void {
  if (inputs.length <= most) return;
  throw new GatefoldError(`${format} lists every row, so it holds at most ${most} inputs, not ${inputs.length}`, {
    hint: 'write PLA or BLIF',
  });
}
