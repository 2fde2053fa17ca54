export { type CircuitGroup, findGroup, type GroupOptions } from './groups/find-group.js';
export { tableGroup } from './groups/table-group.js';
export { type MatchOptions, matchCircuits } from './match/match-circuits.js';
export type { Match } from './match/result.js';
export { findSymmetries, type SymmetryOptions } from './pairs/find-symmetries.js';
export type { OutputSymmetries, PairCounts, PairTypes, PhasedGroup, Symmetries } from './pairs/result.js';
export { PAIR_TYPES, type PairType } from './pairs/types.js';
export { type CellPins, findSwappablePins, type LibraryPins, type PinOptions } from './pins/find-pins.js';
export type { PortMapping } from './search/subject.js';
