import { lowestBit } from '../../base/bits.js';
import type { Completion } from './completion.js';
import { formGroups, kindOf, type Member } from './groups.js';
import { ESSENTIAL, type Ledger, pairCount, UNKNOWN, VACUOUS } from './ledger.js';
import type { OutputSymmetries, PairTypes } from './result.js';
import { E, N, PAIR_TYPES, SINGLE_VARIABLE, type TypeMask, typesIn } from './types.js';

const FOR_GROUPS: TypeMask = N | E | SINGLE_VARIABLE;

/** What to tell of each output. */
export interface Request {
  readonly types: TypeMask;
  readonly pairs: boolean;
}

/** Calls `visit` with the proved and the undecided types of each pair that has a proof, or if asked an open type. */
function eachPair(
  ledger: Ledger,
  types: TypeMask,
  withOpen: boolean,
  visit: (a: number, b: number, proved: TypeMask, undecided: TypeMask) => void,
): void {
  const { dependence } = ledger;
  const among = ledger.inputSet(() => withOpen);
  ledger.eachStanding(among, (a, b) => {
    if (dependence[a] === VACUOUS || dependence[b] === VACUOUS) return;
    // A type counts only between inputs known to be in the support. N is always wanted, for the classes.
    const proved = ledger.provedOf(a, b);
    const counted = dependence[a] === ESSENTIAL && dependence[b] === ESSENTIAL ? proved : 0;
    visit(a, b, counted & types, (ledger.openOf(a, b) | (proved & ~counted)) & (types | N));
  });
}

function tally(ledger: Ledger, types: TypeMask): Pick<OutputSymmetries, 'counts' | 'undecided'> {
  const counts = new Float64Array(PAIR_TYPES.length);
  // The ledger has counted its open pairs already, unless it holds types that were not asked for.
  const counted = (types | N) === ledger.types;
  let undecided = counted ? ledger.openPairs : 0;
  eachPair(ledger, types, !counted, (a, b, proved, open) => {
    for (let left = proved; left !== 0; left &= left - 1) counts[lowestBit(left)]++;
    if (open !== 0 && !(counted && ledger.openOf(a, b) !== 0)) undecided++;
  });
  return {
    counts: Object.fromEntries(typesIn(types).map((type) => [type, counts[PAIR_TYPES.indexOf(type)]])),
    undecided,
  };
}

function listPairs(ledger: Ledger, types: TypeMask, names: readonly string[]): Partial<OutputSymmetries> {
  const pairs: PairTypes[] = [];
  const undecidedPairs: PairTypes[] = [];
  eachPair(ledger, types, true, (a, b, proved, open) => {
    if (proved !== 0) pairs.push({ a: names[a], b: names[b], types: typesIn(proved) });
    if (open !== 0) undecidedPairs.push({ a: names[a], b: names[b], types: typesIn(open) });
  });
  return undecidedPairs.length > 0 ? { pairs, undecidedPairs } : { pairs };
}

/** What `describeOutput` makes of a ledger in which nothing is settled, without its pairs. */
export function describeUntouched(name: string, names: readonly string[], { types }: Request): OutputSymmetries {
  return {
    name,
    support: [],
    classes: [],
    ...((types & FOR_GROUPS) === FOR_GROUPS && { groups: [] }),
    counts: Object.fromEntries(typesIn(types).map((type) => [type, 0])),
    undecided: pairCount(names.length) + names.length,
    ...(names.length > 0 && { undecidedSupport: [...names] }),
  };
}

/** Puts a finished ledger into names. */
export function describeOutput(
  name: string,
  names: readonly string[],
  ledger: Ledger,
  { types, pairs }: Request,
  completion?: Completion,
): OutputSymmetries {
  const namesOf = (members: readonly Member[]): string[] => members.map(({ input }) => names[input]);
  const classes = formGroups(ledger, N, completion?.begin()).map(namesOf);
  const judge = completion?.begin();
  const groups =
    (types & FOR_GROUPS) === FOR_GROUPS &&
    formGroups(ledger, N | E, judge).map((group) => ({
      inputs: namesOf(group),
      inverted: namesOf(group.filter(({ inverted }) => inverted)),
      ...kindOf(ledger, group, judge),
    }));
  const undecidedSupport = names.filter((_, input) => ledger.dependence[input] === UNKNOWN);
  const { counts, undecided } = tally(ledger, types);
  return {
    name,
    support: names.filter((_, input) => ledger.dependence[input] === ESSENTIAL),
    classes,
    ...(groups && { groups }),
    counts,
    undecided: undecided + undecidedSupport.length + (completion?.undecided ?? 0),
    ...(undecidedSupport.length > 0 && { undecidedSupport }),
    ...(pairs && listPairs(ledger, types, names)),
  };
}
