import type { PairType } from '../symmetry/pairs/types.js';

/** What a type of symmetry says of inputs `a` and `b` of output `f`. */
export function pairSentence(type: PairType, a: string, b: string, f: string): string {
  const single = /^(C?)S\((a|b)\|.('?)\)$/.exec(type);
  if (single) {
    const [changed, held] = single[2] === 'a' ? [a, b] : [b, a];
    return `While ${held} is ${single[3] ? 0 : 1}, changing ${changed} ${single[1] ? 'always inverts' : 'never changes'} ${f}.`;
  }
  if (type === 'N') return `Swapping ${a} and ${b} never changes ${f}.`;
  if (type === 'CN') return `When ${a} and ${b} differ, swapping them always inverts ${f}.`;
  return `When ${a} and ${b} are equal, changing both ${type === 'E' ? 'never changes' : 'always inverts'} ${f}.`;
}
