// Permutations, matrices over GF(2), and their groups.
export { formatCycles, parseCycles } from './cycle-notation.js';
export * as gf2 from './gf2/index.js';
export { type GroupKind, type GroupName, nameGroup } from './group-name.js';
export type { Permutation } from './permutation.js';
export { PermutationGroup } from './permutation-group.js';
export { dihedralGroup, partialGroup, rotationalGroup, totalGroup } from './standard-groups.js';
