// Sequential equivalence: whether two designs behave alike from their initial state.
export { checkSequentialEquivalence, type SequentialOptions } from './equivalence.js';
export type { Difference, Divergence, SequentialEquivalence, Vectors } from './result.js';
