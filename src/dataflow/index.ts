export { type ComparedRun, type Comparison, compareMachines } from './compare/compare.js';
export type { SweepOptions } from './compare/sweep.js';
export { type InferredTypes, inferTypes } from './compiler/lower-program.js';
export { type LoadOptions, loadProgram, type Program } from './program.js';
export type { Json } from './runtime/json.js';
export type { Activity, Panel } from './runtime/machine.js';
export type { RunResult, RunStatistics } from './runtime/result.js';
export type { MachineOptions } from './runtime/settings.js';
export type { FinishOptions, Simulation } from './runtime/simulation.js';
