import type { PortMapping } from '../automorphism/port-names.js';

/** A pattern on which an output has different values in two circuits whose ports pair off by name. */
interface Difference {
  /** A 0 or 1 for each input. */
  readonly counterexample: Record<string, number>;
  readonly output: string;
  /** That output's value in the first circuit and in the second. */
  readonly values: { readonly a: number; readonly b: number };
}

/** `inputs` and `outputs` take the first circuit's names to the second's. */
export type Match =
  | ({ readonly verdict: 'equivalent' } & PortMapping)
  | ({ readonly verdict: 'different'; readonly reason: string } & Partial<Difference>)
  | { readonly verdict: 'undecided'; readonly reason: string };
