export { findSymmetries, type SymmetryOptions } from './pairs/find-symmetries.js';
export type { OutputSymmetries, PairCounts, PairTypes, PhasedGroup, Symmetries } from './pairs/result.js';
export { PAIR_TYPES, type PairType } from './pairs/types.js';
export { type CellPins, findSwappablePins, type LibraryPins, type PinOptions } from './pins/find-pins.js';
