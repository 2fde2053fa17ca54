export type { Progress, SearchOptions } from './base/budget.js';
export { type Diagnostic, formatDiagnostic, GatefoldError } from './base/errors.js';
export type { Source, Span } from './base/source.js';
export { type EngineStatistics, Statistics, type StatisticsTable } from './base/statistics.js';
