import { ESSENTIAL, type Ledger } from './ledger.js';
import { E, N, SINGLE_VARIABLE, type TypeMask } from './types.js';

export interface Member {
  readonly input: number;
  /** Whether its phase differs from that of its group's first member. */
  readonly inverted: boolean;
}

/** Says what holds of a function with don't-cares together with all that it has accepted so far. */
export interface Judge {
  /** Whether a newcomer, symmetric to each member, may join them all at once. */
  admits(group: readonly Member[], newcomer: Member): boolean;
  isXorBlock(group: readonly Member[]): boolean;
  isAndBlock(group: readonly Member[], isXorBlock: boolean): boolean;
}

/**
 * Disjoint maximal groups of inputs whose pairs all have a type in `swaps`, formed greedily in declared order.
 * Without don't-cares symmetry is transitive, so the groups are unique and need no `judge`.
 */
export function formGroups(ledger: Ledger, swaps: TypeMask, judge?: Judge): Member[][] {
  const { inputs, dependence } = ledger;
  const taken = new Uint8Array(inputs);
  const groups: Member[][] = [];
  const joins = (group: readonly Member[], newcomer: Member): boolean => {
    const fits = ({ input, inverted }: Member): boolean =>
      (ledger.provedOf(input, newcomer.input) & swaps & (inverted === newcomer.inverted ? N : E)) !== 0;
    return judge ? group.every(fits) && judge.admits(group, newcomer) : fits(group[0]);
  };
  for (let first = 0; first < inputs; first++) {
    if (taken[first] || dependence[first] !== ESSENTIAL) continue;
    const group: Member[] = [{ input: first, inverted: false }];
    const partnerAfter = (input: number): number => ledger.nextProved(first, input);
    for (let input = partnerAfter(first); input < inputs; input = partnerAfter(input)) {
      if (taken[input] || dependence[input] !== ESSENTIAL || (ledger.provedOf(first, input) & swaps) === 0) continue;
      const member = [false, true].map((inverted) => ({ input, inverted })).find((phase) => joins(group, phase));
      if (!member) continue;
      group.push(member);
      taken[input] = 1;
    }
    if (group.length > 1) groups.push(group);
  }
  return groups;
}

/**
 * The two special kinds of group in Sawada, Yamashita and Nagoya's terms. Without don't-cares any one pair speaks for
 * the group. With them, even all the pairs do not: 0000 and 1111 may differ while no pair shows it.
 */
export function kindOf(
  ledger: Ledger,
  group: readonly Member[],
  judge?: Judge,
): { multiform: boolean; singleVariable: boolean } {
  const holds = (test: (types: TypeMask) => boolean): boolean => {
    const withFirst = ({ input }: Member): boolean => test(ledger.provedOf(group[0].input, input));
    return judge ? group.slice(1).every(withFirst) : group.slice(1).some(withFirst);
  };
  const multiform = holds((types) => (types & N) !== 0 && (types & E) !== 0) && (judge?.isXorBlock(group) ?? true);
  const singleVariable =
    holds((types) => (types & SINGLE_VARIABLE) !== 0) && (judge?.isAndBlock(group, multiform) ?? true);
  return { multiform, singleVariable };
}
