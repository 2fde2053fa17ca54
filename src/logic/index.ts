// Boolean functions as graphs, truth tables and covers, and proofs of equivalence.
export { Aig, FALSE, type Literal, not, TRUE } from './aig.js';
export { type Circuit, type CircuitOutput, selectOutputs, withoutDontCares } from './circuit.js';
export type { Cover, Cube } from './cover.js';
export { checkEquivalence, type Equivalence, type EquivalenceOptions } from './equivalence/circuits.js';
export { evaluate } from './evaluate.js';
export { circuitTables } from './tabulate.js';
export { type PartialTable, type TruthTable, tableFromHex, tableToHex } from './truth-table.js';
