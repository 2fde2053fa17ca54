// Disjoint-support decomposition and two-level minimisation.
export { type DecomposeOptions, decompose } from './decompose/decompose.js';
export { type DecomposedDesign, decomposeToDesign } from './decompose/design.js';
export type { Block, Decomposition, Operand, OutputDecomposition } from './decompose/result.js';
export { coverToDesign } from './minimize/design.js';
export { type MinimizeOptions, minimize } from './minimize/minimize.js';
export type { CoverRow, Minimization, OutputCover, TwoLevel } from './minimize/result.js';
