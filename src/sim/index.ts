export type { EngineName, SimulationOptions } from './compile.js';
export { type FaultOptions, type FaultResult, type StuckAtFault, simulateFaults } from './faults/fault-run.js';
export type { Contention } from './hazards.js';
export { type RandomOptions, type RandomResult, simulateRandom } from './random.js';
export { type SignalInfo, type SignalValue, Simulator } from './simulator.js';
export { type Mismatch, simulateVectors, type VectorResult } from './vector-run.js';
