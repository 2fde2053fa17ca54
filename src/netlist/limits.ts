import { GatefoldError } from '../base/errors.js';
import type { Span } from '../base/source.js';
import { withCommas } from '../base/text.js';

/** The most of each thing that a circuit may hold, once flattened. */
export const LIMITS = {
  gates: 16_000_000,
  nets: 32_000_000,
  'named nets': 16_000_000,
  'gate inputs': 128_000_000,
  instances: 8_000_000,
  'flip-flops': 4_000_000,
  ports: 4_000_000,
} as const;

/** Refuses a count that is past its limit. */
export function checkLimit(what: keyof typeof LIMITS, count: number, span?: Span): void {
  if (count <= LIMITS[what]) return;
  throw new GatefoldError(`the circuit has more ${what} than the limit of ${withCommas(LIMITS[what])}`, {
    span,
    hint: 'work on one part of it at a time',
  });
}
