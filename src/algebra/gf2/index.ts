// Matrices over GF(2), published as the namespace `gf2`. A vector is an integer with coordinate 0 as its lowest bit.
export { MatrixGroup } from './group.js';
export {
  applyToVector,
  conjugate,
  formatMatrix,
  identity,
  inverse,
  kernel,
  type Matrix,
  multiply,
  parseMatrix,
  rank,
  transpose,
} from './matrix.js';
export { type RepresentationClass, representationClasses } from './representations.js';
export { factorSingleBits, type SingleBit, shortenProduct, singleBitProduct } from './single-bit.js';
