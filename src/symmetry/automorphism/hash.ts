import { HALF, reduce } from '../../logic/bdd/modular.js';

/**
 * Hashes an ordered pair. Searches tell inputs apart by sums of these, so a collision only hides a difference and
 * costs time: it never changes an answer.
 */
export function mix(a: number, b: number): number {
  let hash = (Math.imul(a, 0x2c1b3c6d) + Math.imul(b ^ 0x5bd1e995, 0x297a2d39)) | 0;
  hash = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b5);
  hash = Math.imul(hash ^ (hash >>> 15), 0x6b43a9b5);
  return hash ^ (hash >>> 16);
}

/** A signal probability for an input, from labels for it and its inverse. Exchanging the labels gives the opposite one. */
export function probabilityOf(label: number, inverseLabel: number): number {
  return reduce(HALF + (mix(label, 1) >> 6) - (mix(inverseLabel, 1) >> 6));
}
