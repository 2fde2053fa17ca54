import { GatefoldError } from '../../base/errors.js';

/** The most inputs of a function that is analysed whole. */
export const MAX_LINEAR_INPUTS = 20;

export function requireNarrow(inputs: number): void {
  if (inputs <= MAX_LINEAR_INPUTS) return;
  throw new GatefoldError(`a function of ${inputs} inputs is too wide; the limit is ${MAX_LINEAR_INPUTS}`);
}
