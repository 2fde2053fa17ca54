import { ESSENTIAL, type Ledger } from './ledger.js';
import { E, N, SINGLE_VARIABLE, type TypeMask } from './types.js';

export interface Member {
  readonly input: number;
  /** Whether its phase differs from that of its group's first member. */
  readonly inverted: boolean;
}

/** Says whether a newcomer, symmetric to each member, may join them all at once; and if so, takes it as joined. */
export type Admission = (group: readonly Member[], newcomer: Member) => boolean;

/**
 * Disjoint maximal groups of inputs whose pairs all have a type in `swaps`, formed greedily in declared order.
 * Without don't-cares symmetry is transitive, so the groups are unique and need no `admit`.
 */
export function formGroups(ledger: Ledger, swaps: TypeMask, admit?: Admission): Member[][] {
  const { inputs, proved, dependence } = ledger;
  const taken = new Uint8Array(inputs);
  const groups: Member[][] = [];
  const joins = (group: readonly Member[], newcomer: Member): boolean => {
    const fits = ({ input, inverted }: Member): boolean =>
      (ledger.provedOf(input, newcomer.input) & swaps & (inverted === newcomer.inverted ? N : E)) !== 0;
    return admit ? group.every(fits) && admit(group, newcomer) : fits(group[0]);
  };
  for (let first = 0; first < inputs; first++) {
    if (taken[first] || dependence[first] !== ESSENTIAL) continue;
    const group: Member[] = [{ input: first, inverted: false }];
    const partnerAfter = (input: number): number => ledger.next(proved, first, input, swaps);
    for (let input = partnerAfter(first); input < inputs; input = partnerAfter(input)) {
      if (taken[input] || dependence[input] !== ESSENTIAL) continue;
      const member = [false, true].map((inverted) => ({ input, inverted })).find((phase) => joins(group, phase));
      if (!member) continue;
      group.push(member);
      taken[input] = 1;
    }
    if (group.length > 1) groups.push(group);
  }
  return groups;
}

/** The two special kinds of group in Sawada, Yamashita and Nagoya's terms. */
export function kindOf(ledger: Ledger, group: readonly Member[]): { multiform: boolean; singleVariable: boolean } {
  const everyPair = (test: (types: TypeMask) => boolean): boolean =>
    group.every((a, i) => group.every((b, j) => j <= i || test(ledger.provedOf(a.input, b.input))));
  return {
    multiform: everyPair((types) => (types & N) !== 0 && (types & E) !== 0),
    singleVariable: everyPair((types) => (types & SINGLE_VARIABLE) !== 0),
  };
}
