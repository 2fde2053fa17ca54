// Permutations and their groups.
export { formatCycles, parseCycles } from './cycle-notation.js';
export { type GroupKind, type GroupName, nameGroup } from './group-name.js';
export type { Permutation } from './permutation.js';
export { PermutationGroup } from './permutation-group.js';
export { dihedralGroup, partialGroup, rotationalGroup, totalGroup } from './standard-groups.js';
