// Boolean functions as graphs and truth tables, and proofs of equivalence.
export { Aig, FALSE, type Literal, not, TRUE } from './aig.js';
export { type Circuit, type CircuitOutput, selectOutputs, withoutDontCares } from './circuit.js';
export { evaluate } from './evaluate.js';
export { checkEquivalence, type Equivalence, type EquivalenceOptions } from './prove/equivalence.js';
export type { ProofParameters } from './prove/parameters.js';
export { circuitTables, tableToAig } from './tabulate.js';
export { flipInput, type PartialTable, swapInputs, type TruthTable, tableFromHex, tableToHex } from './truth-table.js';
